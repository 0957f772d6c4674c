# Builds, runs and tests VSNR. Start it with build.sh or build.cmd; docs/building.md has the details.
Set-StrictMode -Version Latest
$ErrorActionPreference = 'Stop'

$Usage = @'
./build.sh                        build every package into dist/
./build.sh run [IMAGE [RESULT]] ["angle=90 length=60 width=1 level=8"]
                                  clean an image through the ImageJ plugin; with no image, a generated sample
./build.sh install FOLDER         put the plugin in a Fiji or ImageJ folder; --old-macros adds the older plugins' commands
./build.sh native [PLATFORM...]   build only the C library; with platforms (linux-arm64, say), their libraries
./build.sh fiji | python | nuget  build only that package
./build.sh release [DB]           build the packages of every platform, and a Fiji update site, into dist/release;
                                  DB is the db.xml.gz of the site that is now published
./build.sh test [SUITE...]        run the tests: dotnet, c, packages, python, java; source, release and java8 only when named;
                                  --except SUITE leaves one out
./build.sh lint [LANGUAGE...]     run the linters: dotnet, c, shell, python, java
./build.sh bench [NAME [ARGS]]    run the benchmarks of one name: speed (the default), accuracy, quality, paper or scale;
                                  "bench speed --help" lists the rows of speed, which can be run by name;
                                  calibrate refits the detector, and pictures redraws those of docs/instruments.md

--debian takes Java libraries from Debian's packages, without trying Maven Central first.
'@

$Caller = $env:VSNR_CALLER ?? $PWD.Path
$env:VSNR_CALLER = $null
$DebianMaven = $args -contains '--debian'
$Command, $Rest = @($args | Where-Object { $_ -ne '--debian' } | ForEach-Object { "$_" })
$Rest = @($Rest | Where-Object { $_ })

foreach ($part in 'common', 'setup', 'platforms', 'native', 'kits', 'java', 'archives', 'packages', 'update-site', 'release',
    'run', 'checks', 'test', 'test-release', 'lint') {
    . (Join-Path $PSScriptRoot 'build' "$part.ps1")
}

# The compiler server saves time between steps; other build processes would only outlive the command.
$env:MSBUILDDISABLENODEREUSE = '1'
# With no locale, as in most containers, Java cannot open a file whose name has an accent.
if ($IsLinux -and "$env:LC_ALL$env:LC_CTYPE$env:LANG" -match '^(C|POSIX)*$') {
    $env:LC_ALL = 'C.UTF-8'
}
$processFolder = [Environment]::CurrentDirectory
Push-Location -LiteralPath $Root
[Environment]::CurrentDirectory = $Root
try {
    if ($Rest -and $Command -in 'fiji', 'python', 'nuget') {
        throw "$Command takes no arguments"
    }
    switch ("$Command") {
        '' { Install-Needs 'c', 'java', 'pip'; Build-Everything; Write-Step "The packages are in $Dist" }
        'native' { Invoke-Native $Rest }
        'fiji' { Install-Needs 'c', 'java'; Build-FijiPackage }
        'python' { Install-Needs 'c', 'pip'; Build-Wheels }
        'nuget' { Build-NuGetPackage }
        'release' { Invoke-Release $Rest }
        'run' { Invoke-Run $Rest }
        'install' { Invoke-Install $Rest }
        'bench' { Invoke-Bench $Rest }
        'test' { Invoke-Tests $Rest }
        'lint' { Invoke-Linters $Rest }
        { $_ -in 'help', '--help', '-h' } { Write-Host $Usage }
        default { throw "there is no command '$Command'`n`n$Usage" }
    }
}
catch {
    [Console]::Error.WriteLine("error: $($_.Exception.Message)")
    exit 1
}
finally {
    Pop-Location
    [Environment]::CurrentDirectory = $processFolder
}
exit $FailedChecks ? 1 : 0
