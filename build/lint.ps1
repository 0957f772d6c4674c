# The linters. The .NET analyzers and javac -Xlint run in every build, with warnings as errors.

function Invoke-CLint {
    $flags = '-fsyntax-only', '-std=c11', '-Wshadow', "-DVSNR_VERSION=$Version", "-I$NativeProject/include" + $CWarnings
    $folders = @('examples/c') + ($IsLinux ? @("$NativeProject/runtime", 'tests/c') : @())
    Invoke-Program cc ($flags + (Get-LoaderSources 'posix') + (Get-ChildItem $folders -Filter '*.c').FullName)
}

$Linters = [ordered]@{
    dotnet = @{
        Needs = @()
        Run   = {
            Invoke-Program dotnet 'format', 'Vsnr.sln', '--verify-no-changes'
            Invoke-Program dotnet 'format', 'whitespace', 'examples/dotnet', '--folder', '--verify-no-changes'
        }
    }
    c      = @{ Needs = 'c'; Run = { $IsWindows ? (Build-Loader $HostRid) : (Invoke-CLint) } }
    shell  = @{ Needs = 'lint-shell'; Run = { Invoke-Program shellcheck 'build.sh', '.ci/run' } }
    python = @{
        Needs = 'lint-python', 'pytest', 'test-python'
        Run   = {
            Invoke-Program $Python '-m', 'flake8'
            Invoke-Program $Python '-m', 'mypy'
        }
    }
    java   = @{
        Needs = 'lint-java'
        Run   = { Invoke-Program checkstyle '-c', 'checkstyle.xml', 'java-bridge/src', 'fiji-plugin/src', 'tests/imagej/src' }
    }
}

function Invoke-Linters([string[]] $Names) {
    $chosen = @(Select-Checks $Linters $Names)
    Install-Needs ($chosen | ForEach-Object { $Linters[$_].Needs })
    Complete-Checks 'lint' ($chosen | ForEach-Object { Invoke-Check "Linting $_" $Linters[$_].Run })
}
