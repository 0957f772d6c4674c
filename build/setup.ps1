# Installs what a command needs: with apt on Debian and Ubuntu, and elsewhere with pip or by asking.

$HasApt = $IsLinux -and (Test-Program 'apt-get') -and (Test-Program 'dpkg-query')

# Debian's Python packages serve Debian's interpreter, which need not be the first on the PATH.
$Python = $HasApt ? '/usr/bin/python3' : (Join-Path $Artifacts 'venv' ($IsWindows ? 'Scripts/python.exe' : 'bin/python'))

$CompilerAdvice = $IsMacOS ? 'run xcode-select --install' : 'install gcc or clang'

# Programs: each program, and the apt package that brings it. Apt, Pip: packages that are looked for by name.
# Advice: what to do where there is no apt. A group without advice is optional there: its tests skip.
$Needs = @{
    'c'            = @{ Programs = $IsWindows ? @{} : @{ cc = 'gcc' }; Apt = 'libc6-dev', 'binutils'; Advice = $CompilerAdvice }
    'arm64'        = @{
        Programs = @{ clang = 'clang'; 'ld.lld' = 'lld'; 'aarch64-linux-gnu-gcc' = 'gcc-aarch64-linux-gnu' }
        Apt      = 'libc6-dev-arm64-cross'
        Advice   = 'install clang, lld and a cross compiler for aarch64-linux-gnu'
    }
    'windows'      = @{
        Programs = @{ clang = 'clang'; 'lld-link' = 'lld'; 'llvm-dlltool' = 'llvm' }
        Apt      = 'mingw-w64-x86-64-dev'
    }
    'macos'        = @{ Programs = @{ clang = 'clang'; 'ld64.lld-19' = 'lld-19' } }
    'java'         = @{ Programs = @{ javac = 'default-jdk'; mvn = 'maven' }; Advice = 'install a JDK (17 or later) and Maven' }
    'debian-maven' = @{
        Apt = 'libij-java', 'libjna-java', 'libjna-jni', 'junit5', 'libsurefire-java' +
        ('compiler', 'jar', 'resources', 'shade' | ForEach-Object { "libmaven-$_-plugin-java" })
    }
    'pip'          = @{ Apt = 'python3', 'python3-pip', 'python3-hatchling'; Pip = 'pip', 'hatchling' }
    'pytest'       = @{ Apt = 'python3-pytest', 'python3-numpy'; Pip = 'pytest', 'numpy' }
    'cmake'        = @{ Programs = @{ cmake = 'cmake' }; Apt = 'make' }
    'test-c'       = @{ Programs = @{ 'qemu-x86_64' = 'qemu-user' }; Apt = 'locales' }
    'test-package' = @{
        Programs = @{ 'c++' = 'g++'; 'pkg-config' = 'pkg-config'; 'qemu-aarch64' = 'qemu-user' }
        Apt      = 'python3-tifffile'
        Pip      = 'tifffile'
    }
    'test-release' = @{
        Programs = @{ wine = 'wine'; 'llvm-objdump' = 'llvm'; 'x86_64-w64-mingw32-gcc' = 'gcc-mingw-w64-x86-64-win32' }
        Apt      = 'wine64'
    }
    'test-python'  = @{
        Programs = @{ git = 'git' }
        Apt      = 'tifffile', 'pil', 'zarr', 'dask', 'distributed', 'scipy', 'matplotlib', 'venv' | ForEach-Object { "python3-$_" }
        Pip      = 'tifffile', 'imagecodecs', 'pillow', 'zarr', 'dask[array,distributed]', 'scipy', 'matplotlib'
    }
    # A JDK that was installed without a display's libraries cannot open ImageJ's windows.
    'test-java'    = @{ Apt = 'default-jre', 'xvfb', 'xauth', 'openbox', 'fonts-dejavu-core', 'groovy', 'jython' }
    'lint-python'  = @{ Apt = 'python3-flake8', 'python3-mypy'; Pip = 'flake8', 'mypy' }
    'lint-java'    = @{ Programs = @{ checkstyle = 'checkstyle' }; Advice = 'install Checkstyle' }
    'lint-shell'   = @{ Programs = @{ shellcheck = 'shellcheck' }; Advice = 'install ShellCheck' }
    'bench'        = @{
        Apt = 'libfftw3-dev', 'python3-numpy', 'python3-scipy', 'python3-pyfftw', 'python3-matplotlib', 'python3-tifffile', 'python3-pil'
        Pip = 'numpy', 'scipy', 'pyfftw', 'matplotlib', 'tifffile', 'pillow'
    }
}

function Get-Listed([hashtable[]] $Groups, [string] $Key) {
    $Groups | Where-Object { $_.ContainsKey($Key) } | ForEach-Object { $_[$Key] }
}

function Get-MissingPrograms([hashtable[]] $Groups) {
    Get-Listed $Groups 'Programs' | ForEach-Object { $_.GetEnumerator() } | Where-Object { -not (Test-Program $_.Key) }
}

# Runs apt-get as root and returns its output. It waits for another process that holds any of apt's locks, as the
# automatic updates of a new machine do; apt's own option for that covers only dpkg's.
function Invoke-Apt([string[]] $Arguments, [int] $PatienceSeconds = 900) {
    $program, $prefix = @('sudo' | Where-Object { (id -u) -ne '0' }) + 'env' + 'DEBIAN_FRONTEND=noninteractive' + 'LC_ALL=C' + 'apt-get' + '-q'
    $clock = [Diagnostics.Stopwatch]::StartNew()
    for ($first = $true; ; $first = $false) {
        $output = & $program @prefix @Arguments 2>&1
        if ($LASTEXITCODE -eq 0 -or "$output" -notmatch 'Could not get lock' -or $clock.Elapsed.TotalSeconds -ge $PatienceSeconds) {
            return $output
        }
        if ($first) {
            Write-Step 'Waiting for another process to finish with apt'
        }
        Start-Sleep -Seconds 2
    }
}

function Install-WithApt([hashtable[]] $Groups) {
    $named = @(Get-Listed $Groups 'Apt')
    $present = $named ? (dpkg-query --show '--showformat=${db:Status-Status} ${Package}\n' @named 2>$null) : @()
    $missing = @($named | Where-Object { "installed $_" -notin $present }) + @(Get-MissingPrograms $Groups | ForEach-Object Value) |
        Sort-Object -Unique
    if (-not $missing) {
        return
    }

    if ((id -u) -ne '0' -and -not (Test-Program 'sudo')) {
        throw "packages are missing and there is no sudo; as root, run: apt-get install $missing"
    }
    Write-Step "Installing with apt: $missing"
    # One source that is out of order need not stop the others; if it matters, the install says so.
    $null = Invoke-Apt 'update'
    $output = Invoke-Apt (@('install', '-y', '--no-install-recommends') + $missing)
    if ($LASTEXITCODE -ne 0) {
        $output | ForEach-Object { Write-Host "$_" }
        throw "apt-get could not install $missing"
    }
}

# The first Python that runs. On Windows "python" may be a stub that opens the Store, so the launcher comes first.
function Find-Python([bool] $OnWindows = $IsWindows) {
    foreach ($name in ($OnWindows ? 'py' : 'python3'), 'python' | Where-Object { Test-Program $_ }) {
        $null = & $name -c 'import venv' 2>&1
        if ($LASTEXITCODE -eq 0) {
            return $name
        }
    }
    throw 'Python was not found; install Python 3, then run this again'
}

function Install-WithPip([string[]] $Packages) {
    if (-not (Test-Path -LiteralPath $Python)) {
        Invoke-Quietly (Find-Python) '-m', 'venv', (Join-Path $Artifacts 'venv')
    }
    $record = Join-Path $Artifacts 'venv' 'installed.txt'
    $present = Get-Content -LiteralPath $record -ErrorAction Ignore
    $missing = @($Packages | Where-Object { $_ -notin $present })
    if ($missing) {
        Write-Step "Installing into artifacts/venv: $missing"
        Invoke-Quietly $Python (@('-m', 'pip', 'install') + $missing)
        Add-Content -LiteralPath $record $missing
    }
}

function Install-Needs([string[]] $Names) {
    $groups = @($Names | Select-Object -Unique | ForEach-Object { $Needs[$_] })
    if ($HasApt) {
        Install-WithApt $groups
        return
    }
    foreach ($group in $groups | Where-Object { $_.ContainsKey('Advice') }) {
        if ($missing = Get-MissingPrograms $group) {
            throw "$($missing.Key -join ' and ') not found on the PATH; $($group.Advice), then run this again"
        }
    }
    if ($packages = Get-Listed $groups 'Pip') {
        Install-WithPip $packages
    }
}

# Puts Microsoft's C compiler, which NativeAOT needs too, in this process's environment, once.
function Enter-VisualStudio {
    if (-not $IsWindows -or (Test-Program 'cl')) {
        return
    }
    $tools, $setUp = $HostRid -eq 'win-arm64' ? @('ARM64', 'vcvarsarm64.bat') : @('x86.x64', 'vcvars64.bat')
    $finder = Join-Path ${env:ProgramFiles(x86)} 'Microsoft Visual Studio' 'Installer' 'vswhere.exe'
    $studio = (Test-Path -LiteralPath $finder) ?
        (& $finder -latest -products '*' -requires "Microsoft.VisualStudio.Component.VC.Tools.$tools" -property installationPath) : $null
    if (-not $studio) {
        throw 'the C compiler was not found; install Visual Studio or its Build Tools with "Desktop development with C++"'
    }
    # The script also sets Platform, which MSBuild would take for the platform to build.
    cmd /c call (Join-Path $studio 'VC' 'Auxiliary' 'Build' $setUp) '>nul' '&&' set |
        Where-Object { $_ -match '^([^=]+)=(.*)$' -and $Matches[1] -ne 'Platform' } |
        ForEach-Object { [Environment]::SetEnvironmentVariable($Matches[1], $Matches[2]) }
}
