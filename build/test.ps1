# The test suites, and what each needs installed and built.

. (Join-Path $PSScriptRoot 'today.ps1')

function Get-PytestArguments([string] $Report, [string[]] $Selection) {
    @('-m', 'pytest', '-q', '-rfEs', "--junitxml=$Report.xml") + $Selection
}

function Invoke-Pytest([string] $Folder, [string] $Reports) {
    Invoke-Program $Python (Get-PytestArguments "$Reports/pytest" $Folder)
}

# Most tests run in a process of their own. Beside it run those on today's libraries.
function Invoke-PythonTests([string] $Reports) {
    $start = [Diagnostics.ProcessStartInfo]::new(
        $Python, [string[]](Get-PytestArguments "$Reports/pytest" 'tests/python', '-m', 'not build'))
    $start.RedirectStandardOutput = $true
    $process = [Diagnostics.Process]::Start($start)
    $printed = $process.StandardOutput.ReadToEndAsync()
    try {
        if ($HasToday) {
            Invoke-Program (Install-TodaysPython) (Get-PytestArguments "$Reports/today" $TodaysTests)
        }
    }
    finally {
        $process.WaitForExit()
        Write-Host $printed.Result
    }
    if ($process.ExitCode -ne 0) {
        throw "$Python failed with exit code $($process.ExitCode)"
    }
}

# The newest Java from 25 on, on which the ImageJ tests are repeated.
function Find-SecondJava {
    $homes = @($env:JAVA_HOME_25_X64, $env:JAVA_HOME_25_ARM64) + @(Get-ChildItem '/usr/lib/jvm' -Directory -ErrorAction Ignore)
    $homes | Where-Object { $_ -and (Get-Content -LiteralPath "$_/release" -ErrorAction Ignore) -match '^JAVA_VERSION="(2[5-9]|[3-9]\d)' } |
        Select-Object -Last 1 | ForEach-Object { Join-Path $_ 'bin' 'java' }
}

function Get-MavenReports {
    Get-ChildItem 'java-bridge', 'fiji-plugin', 'tests/imagej' -Recurse -Filter 'TEST-*.xml'
}

# $Javas are the arguments that tell Maven which Java runs the tests.
function Invoke-JavaTests([string] $Reports, [string[]] $Javas = @(Find-SecondJava | ForEach-Object { "-Dvsnr.secondJava=$_" })) {
    # Without a window manager AWT can only guess where its windows are, and the tests' clicks miss. It ends with Xvfb.
    $desktop = 'xvfb-run', '-a', '-s', '-screen 0 1400x1000x24', 'sh', '-c', 'openbox >/dev/null 2>&1 & exec "$@"', 'sh'
    $display = (Test-Program 'xvfb-run') ? $desktop : @()
    $program, $arguments = @($display) + 'mvn' + (Get-MavenArguments) + $Javas + 'verify'
    Get-MavenReports | Remove-Item
    try {
        Invoke-Program $program $arguments
    }
    finally {
        $index = 0
        Get-MavenReports | ForEach-Object { Copy-Whole $_.FullName "$Reports/$((++$index))-$($_.Name)" }
    }
}

# Where apt can bring the cross compiler and the emulator.
$TestsArm = $HasApt -and $HostRid -eq 'linux-x64'

$Needs['test-formats'] = @{
    Apt = 'python3-h5py', 'python3-mrcfile', 'python3-xarray', 'python3-hatchling'
    Pip = 'h5py', 'mrcfile', 'xarray', 'hatchling'
}

$Suites = [ordered]@{
    dotnet   = @{
        Needs = @()
        Build = { }
        Run   = { Invoke-Program dotnet 'test', 'Vsnr.sln', '-c', 'Release', '--logger', 'trx', '--results-directory', $args[0] }
    }
    c        = @{
        Needs = 'c', 'cmake', 'pytest', 'test-c'
        Build = { Build-NativePackage }
        Run   = { Invoke-Pytest 'tests/c' $args[0] }
    }
    packages = @{
        Needs = @('c', 'cmake', 'pytest', 'java', 'pip', 'test-package') + ($TestsArm ? @('arm64') : @())
        Build = { if ($TestsArm) { Build-Libraries 'linux-arm64' }; Build-Everything }
        Run   = { Invoke-Pytest 'tests/packages' $args[0] }
    }
    python   = @{
        Needs = 'c', 'pip', 'pytest', 'test-python', 'test-formats'
        Build = { Build-NativePackage; Build-Wheels }
        Run   = { Invoke-PythonTests $args[0] }
    }
    source   = @{
        OnRequest = $true
        Needs     = 'c', 'pip', 'pytest', 'test-python', 'test-formats'
        Build     = { Build-NativePackage; Build-Wheels }
        Run       = { Invoke-Program $Python (Get-PytestArguments "$($args[0])/pytest" 'tests/python', '-m', 'build') }
    }
    java     = @{
        Needs = 'c', 'java', 'test-java'
        Build = { Build-FijiPackage }
        Run   = { Invoke-JavaTests $args[0] }
    }
}

function Invoke-Tests([string[]] $Names) {
    $chosen = @(Select-Checks $Suites $Names)
    Install-Needs ($chosen | ForEach-Object { $Suites[$_].Needs })
    $chosen | ForEach-Object { & $Suites[$_].Build }
    if ($IsWindows) {
        Enter-VisualStudio
    }
    if ($env:VSNR_TEST_DATA) {
        $env:VSNR_TEST_DATA = [IO.Path]::GetFullPath($env:VSNR_TEST_DATA, $Caller)
    }
    # The suites test what was just built, whatever the user has chosen for other work.
    $env:VSNR_LIBRARY = $env:VSNR_ENGINE = $null
    Complete-Checks 'test' ($chosen | ForEach-Object { Invoke-Check "Testing $_" $Suites[$_].Run })
}
