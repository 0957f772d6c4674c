# Today's Python and its libraries, for the tests: Debian unstable's packages, unpacked in artifacts/today.
# Nothing on the system changes. Where there is no apt, pip already gives the tests the newest versions.

$HasToday = $HasApt -and [bool]((Get-Content '/etc/os-release' -ErrorAction Ignore) -match '^ID=debian$')

$TodaysPackages = 'pytest', 'numpy', 'tifffile', 'pil', 'zarr', 'xarray', 'h5py', 'mrcfile', 'dask', 'distributed' |
    ForEach-Object { "python3-$_" }

# The tests that meet NumPy's types, or a library of files or arrays. The others test numbers that no version changes.
$TodaysTests = 'axes', 'batch', 'cluster', 'command', 'compat', 'dask', 'denoise', 'examples', 'formats', 'hdf5', 'interface',
'layouts', 'noise_model', 'provenance', 'public_files', 'sets', 'surroundings', 'zarr' | ForEach-Object { "tests/python/test_$_.py" }

# The archive from which the system takes its own release.
function Get-DebianArchive {
    $release = (Get-Content '/etc/os-release') -match '^VERSION_CODENAME=' -replace '.*='
    foreach ($line in apt-get update --print-uris) {
        if ($line -match "^'(.+)/dists/$release/InRelease'") {
            return $Matches[1]
        }
    }
    throw "apt has no source for Debian $release, from whose archive today's Python libraries would come"
}

# Downloads the packages and all that they need, with an apt that has its own state and takes nothing as installed.
function Save-TodaysPackages([string] $Folder) {
    $null = 'lists/partial', 'archives/partial', 'empty' | ForEach-Object { New-Folder "$Folder/$_" }
    [IO.File]::WriteAllText("$Folder/status", '')
    [IO.File]::WriteAllText("$Folder/sources.list",
        "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg target=Packages] $(Get-DebianArchive) unstable main`n")
    $options = "Dir::State=$Folder", "Dir::State::status=$Folder/status", "Dir::Cache=$Folder",
    "Dir::Etc::sourcelist=$Folder/sources.list", "Dir::Etc::sourceparts=$Folder/empty", "Dir::Etc::preferences=$Folder/status",
    "Dir::Etc::preferencesparts=$Folder/empty", 'APT::Default-Release=', "APT::Sandbox::User=$(id -un)", 'Acquire::Retries=3' |
        ForEach-Object { '-o', $_ }
    Invoke-Quietly apt-get ($options + 'update' + '--error-on=any')
    Invoke-Quietly apt-get ($options + 'install' + '--download-only' + '-y' + '--no-install-recommends' + $TodaysPackages)
}

# Returns a program that starts that Python with its own C library. Removing artifacts/today has it fetched anew.
function Install-TodaysPython {
    $folder = Join-Path $Artifacts 'today'
    $starter = "$folder/usr/bin/python-today"
    Invoke-IfChanged "today's Python libraries" $PSCommandPath $starter {
        $downloads = New-Folder "$(New-EmptyFolder $folder)/apt"
        Save-TodaysPackages $downloads
        Get-ChildItem -LiteralPath "$downloads/archives" -Filter '*.deb' | ForEach-Object { Invoke-Quietly dpkg-deb '-x', $_.FullName, $folder }
        Remove-Item -LiteralPath $downloads -Recurse -Force
        [IO.File]::WriteAllText($starter, @'
#!/bin/sh
bin=$(dirname "$0")
lib=$(echo "$bin"/../lib/*-linux-gnu)
# The packages come uncompiled, and each child process would spend seconds on compiling them again.
unset PYTHONDONTWRITEBYTECODE
export PYTHONPYCACHEPREFIX="$bin/../../bytecode"
exec "$lib"/ld-linux-*.so.? --argv0 "$0" --library-path "$lib:$lib/blas:$lib/lapack:$lib/hdf5/serial" "$bin/python3" "$@"

'@.ReplaceLineEndings("`n"))
        Invoke-Quietly chmod '+x', $starter
    }
    $starter
}
