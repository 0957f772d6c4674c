# The platforms: their engines, their files' names, and what building for one needs here.

# A release needs the first four. It takes the others where it can.
$RequiredPlatforms = 'linux-x64', 'linux-arm64', 'win-x64', 'osx-arm64'
$OptionalPlatforms = 'osx-x64', 'win-arm64'
$NoticesName = 'THIRD-PARTY-NOTICES.txt'

function Get-LibraryName([string] $Rid, [string] $Name) {
    switch -Wildcard ($Rid) {
        'win-*' { "$Name.dll" }
        'osx-*' { "lib$Name.dylib" }
        default { "lib$Name.so" }
    }
}

function Get-Engines([string] $Rid) {
    $known = $RequiredPlatforms + $OptionalPlatforms
    if ($Rid -cnotin $known) {
        throw "VSNR has no build for $Rid; there are $($known -join ', ')"
    }
    'baseline'
    if ($Rid -like '*-x64') {
        'avx2'
    }
    # macOS only turns AVX-512 on after a first fault, so it never shows as supported.
    if ($Rid -in 'linux-x64', 'win-x64') {
        'avx512'
    }
}

# The files in a platform's folder of libraries.
function Get-PlatformFiles([string] $Rid) {
    Get-LibraryName $Rid 'vsnr'
    Get-Engines $Rid | ForEach-Object { Get-LibraryName $Rid "vsnr-$_" }
    $NoticesName
    if ($Rid -like 'win-*') {
        'vsnr.lib'
    }
}

function Test-ArmCrossBuild([string] $Rid) {
    $Rid -eq 'linux-arm64' -and $HostRid -eq 'linux-x64'
}

# Whether this is a build for Windows or macOS on Linux.
function Test-ForeignBuild([string] $Rid) {
    $IsLinux -and $Rid -notlike 'linux-*'
}

# The groups of setup.ps1 that building for a platform needs here.
function Get-NativeNeeds([string] $Rid) {
    $null = Get-Engines $Rid
    if (Test-ArmCrossBuild $Rid) {
        return 'arm64'
    }
    if ($HasApt -and (Test-ForeignBuild $Rid)) {
        return $Rid -like 'win-*' ? 'windows' : 'macos'
    }
    if ($Rid -ne $HostRid -and -not ($IsMacOS -and $Rid -like 'osx-*')) {
        throw "the $Rid libraries cannot be built on this system; build them on $Rid, or on Debian for x86-64"
    }
    'c'
}

function Get-CCompiler([string] $Rid) {
    (Test-ArmCrossBuild $Rid) ? 'aarch64-linux-gnu-gcc' : 'cc'
}
