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
    'java'         = @{ Programs = @{ javac = 'default-jdk'; mvn = 'maven' }; Advice = 'install a JDK (17 or later) and Maven' }
    'debian-maven' = @{
        Apt = 'libij-java', 'libjna-java', 'libjna-jni', 'junit5', 'libsurefire-java' +
        ('compiler', 'jar', 'resources', 'shade' | ForEach-Object { "libmaven-$_-plugin-java" })
    }
    'pip'          = @{ Apt = 'python3', 'python3-pip'; Pip = 'pip' }
    'pytest'       = @{ Apt = 'python3-pytest', 'python3-numpy'; Pip = 'pytest', 'numpy' }
    'cmake'        = @{ Programs = @{ cmake = 'cmake' }; Apt = 'make' }
    'test-c'       = @{ Programs = @{ 'qemu-x86_64' = 'qemu-user' }; Apt = 'locales' }
    'test-package' = @{
        Programs = @{
            'c++' = 'g++'; 'pkg-config' = 'pkg-config'; 'qemu-aarch64' = 'qemu-user'
            'x86_64-w64-mingw32-gcc' = 'gcc-mingw-w64-x86-64-win32'
        }
        Apt      = 'python3-tifffile'
        Pip      = 'tifffile'
    }
    'test-python'  = @{
        Programs = @{ git = 'git' }
        Apt      = 'tifffile', 'pil', 'zarr', 'dask', 'distributed', 'scipy', 'matplotlib', 'venv' | ForEach-Object { "python3-$_" }
        Pip      = 'tifffile', 'imagecodecs', 'pillow', 'zarr<3', 'dask[array,distributed]', 'scipy', 'matplotlib'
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

function Install-WithApt([hashtable[]] $Groups) {
    $named = @(Get-Listed $Groups 'Apt')
    $present = $named ? (dpkg-query --show '--showformat=${db:Status-Status} ${Package}\n' @named 2>$null) : @()
    $missing = @($named | Where-Object { "installed $_" -notin $present }) + @(Get-MissingPrograms $Groups | ForEach-Object Value) |
        Sort-Object -Unique
    if (-not $missing) {
        return
    }

    $asRoot = @('env', 'DEBIAN_FRONTEND=noninteractive')
    if ((id -u) -ne '0') {
        if (-not (Test-Program 'sudo')) {
            throw "packages are missing and there is no sudo; as root, run: apt-get install $missing"
        }
        $asRoot = @('sudo') + $asRoot
    }
    Write-Step "Installing with apt: $missing"
    $program, $prefix = $asRoot + 'apt-get' + '-q'
    # One source that is out of order need not stop the others; if it matters, the install says so.
    & $program @prefix update | Out-Null
    Invoke-Quietly $program ($prefix + 'install' + '-y' + '--no-install-recommends' + $missing)
}

function Install-WithPip([string[]] $Packages) {
    if (-not (Test-Path -LiteralPath $Python)) {
        $system = ($IsWindows ? 'python', 'py' : 'python3', 'python') | Where-Object { Test-Program $_ } | Select-Object -First 1
        if (-not $system) {
            throw 'Python was not found; install Python 3, then run this again'
        }
        Invoke-Quietly $system '-m', 'venv', (Join-Path $Artifacts 'venv')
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

# Puts Microsoft's C compiler, which NativeAOT needs too, in this process's environment.
function Enter-VisualStudio {
    if (Test-Program 'cl') {
        return
    }
    $finder = Join-Path ${env:ProgramFiles(x86)} 'Microsoft Visual Studio' 'Installer' 'vswhere.exe'
    $studio = (Test-Path -LiteralPath $finder) ?
        (& $finder -latest -products '*' -requires Microsoft.VisualStudio.Component.VC.Tools.x86.x64 -property installationPath) : $null
    if (-not $studio) {
        throw 'the C compiler was not found; install Visual Studio or its Build Tools with "Desktop development with C++"'
    }
    # The script also sets Platform, which MSBuild would take for the platform to build.
    cmd /c call (Join-Path $studio 'VC' 'Auxiliary' 'Build' 'vcvars64.bat') '>nul' '&&' set |
        Where-Object { $_ -match '^([^=]+)=(.*)$' -and $Matches[1] -ne 'Platform' } |
        ForEach-Object { [Environment]::SetEnvironmentVariable($Matches[1], $Matches[2]) }
}
