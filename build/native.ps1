# The engines, the loader, and dist/native.

$NativeProject = 'src/Vsnr.Native'
$CWarnings = '-Wall', '-Wextra', '-Werror'

function Get-NativeFolder([string] $Rid) {
    Join-Path $Artifacts 'native' $Rid
}

function Get-LibraryName([string] $Rid, [string] $Name) {
    switch -Wildcard ($Rid) {
        'win-*' { "$Name.dll" }
        'osx-*' { "lib$Name.dylib" }
        default { "lib$Name.so" }
    }
}

function Get-Engines([string] $Rid) {
    switch ($Rid) {
        'linux-x64' { 'baseline', 'avx2', 'avx512' }
        'win-x64' { 'baseline', 'avx2', 'avx512' }
        # macOS only turns AVX-512 on after a first fault, so it never shows as supported.
        'osx-x64' { 'baseline', 'avx2' }
        'linux-arm64' { 'baseline' }
        'osx-arm64' { 'baseline' }
        default { throw "VSNR has no build for $Rid; there are linux-x64, linux-arm64, win-x64, osx-x64 and osx-arm64" }
    }
}

function Test-ArmCrossBuild([string] $Rid) {
    $Rid -eq 'linux-arm64' -and $HostRid -eq 'linux-x64'
}

# The groups of setup.ps1 that building for a platform needs here.
function Get-NativeNeeds([string] $Rid) {
    $null = Get-Engines $Rid
    if (Test-ArmCrossBuild $Rid) {
        return 'arm64'
    }
    if ($Rid -ne $HostRid -and -not ($IsMacOS -and $Rid -like 'osx-*')) {
        throw "the $Rid libraries cannot be built on $HostRid; build them on that system"
    }
    'c'
}

function Build-Engine([string] $Rid, [string] $Engine) {
    $library = Join-Path (Get-NativeFolder $Rid) (Get-LibraryName $Rid "vsnr-$Engine")
    $inputs = 'Directory.Build.props', 'build/native.ps1', 'src/Vsnr.Core', "$NativeProject/Vsnr.Native.csproj" +
        ('Exports', 'Handles', 'Marshalling', 'runtime' | ForEach-Object { "$NativeProject/$_" })
    Invoke-IfChanged "the $Engine engine for $Rid" $inputs $library {
        $folder = New-EmptyFolder (Join-Path $Root $NativeProject 'bin' 'engines' $Rid $Engine)
        $cross = (Test-ArmCrossBuild $Rid) ? @('-p:LinkerFlavor=lld', '-p:ObjCopyName=aarch64-linux-gnu-objcopy') : @()
        Invoke-Quietly dotnet (@('publish', $NativeProject, '-c', 'Release', '-r', $Rid, "-p:Engine=$Engine") + $cross)
        $built = Get-ChildItem -LiteralPath $folder | Where-Object Extension -eq ([IO.Path]::GetExtension($library))
        Copy-Whole $built.FullName $library
    }
}

function Get-LoaderSources([string] $System) {
    'loader', 'processor', $System | ForEach-Object { Join-Path $Root $NativeProject 'loader' "$_.c" }
}

function Build-Loader([string] $Rid) {
    $name = Get-LibraryName $Rid 'vsnr'
    $library = Join-Path (Get-NativeFolder $Rid) $name
    $inputs = 'Directory.Build.props', 'build/native.ps1', "$NativeProject/loader", "$NativeProject/include", "$NativeProject/runtime"
    Invoke-IfChanged "the loader for $Rid" $inputs $library {
        $folder = New-EmptyFolder (Join-Path $Artifacts 'loader' $Rid)
        $built = Join-Path $folder $name
        if ($IsWindows) {
            Enter-VisualStudio
            $flags = '/nologo', '/std:c11', '/O2', '/W3', '/WX', '/MT', '/LD', '/D_CRT_SECURE_NO_WARNINGS', "/DVSNR_VERSION=$Version"
            Invoke-Quietly cl ($flags + (Get-LoaderSources 'windows') + "/Fo$folder/" + "/Fe$built")
        }
        else {
            $flags = '-std=c11', '-O2', '-fPIC', '-fvisibility=hidden', '-pthread', "-DVSNR_VERSION=$Version" + $CWarnings
            $link = $IsMacOS ?
                @('-dynamiclib', '-install_name', "@rpath/$name", '-mmacosx-version-min=12.0', '-arch', ($Rid -eq 'osx-x64' ? 'x86_64' : 'arm64')) :
                @('-shared', '-s', "-Wl,-soname,$name", '-ldl')
            $compiler = (Test-ArmCrossBuild $Rid) ? 'aarch64-linux-gnu-gcc' : 'cc'
            Invoke-Quietly $compiler ($flags + (Get-LoaderSources 'posix') + $link + '-o' + $built)
        }
        Copy-Whole $built $library
    }
}

# The libraries of one platform, in artifacts/native/<rid>.
function Build-Libraries([string] $Rid = $HostRid) {
    Build-Loader $Rid
    Get-Engines $Rid | ForEach-Object { Build-Engine $Rid $_ }
}

# The jar and the wheels take every platform in artifacts/native, so those that were built here must not go stale.
function Build-PackedLibraries {
    Build-Libraries
    Get-ChildItem -LiteralPath 'artifacts/native' -Directory |
        Where-Object { $_.Name -ne $HostRid -and (Test-Path -LiteralPath "artifacts/loader/$($_.Name)") } |
        ForEach-Object { Build-Libraries $_.Name }
}

function Build-NativePackage {
    Build-Libraries
    $package = Join-Path $Dist 'native'
    $libraries = Get-NativeFolder $HostRid
    Invoke-IfChanged 'dist/native' @($libraries, "$NativeProject/include", "$NativeProject/package", 'LICENSE') $package {
        $null = New-EmptyFolder $package
        Copy-Whole "$NativeProject/include/vsnr.h" "$package/include/vsnr.h"
        Copy-Whole 'LICENSE' "$package/share/doc/vsnr/LICENSE"
        Get-ChildItem -LiteralPath $libraries | ForEach-Object { Copy-Whole $_.FullName "$package/lib/$($_.Name)" }
        if ($IsWindows) {
            Copy-Whole (Join-Path $Artifacts 'loader' $HostRid 'vsnr.lib') "$package/lib/vsnr.lib"
        }
        foreach ($file in 'pkgconfig/vsnr.pc', 'cmake/vsnr/vsnr-config.cmake', 'cmake/vsnr/vsnr-config-version.cmake') {
            $text = [IO.File]::ReadAllText("$NativeProject/package/$(Split-Path $file -Leaf)").Replace('@VERSION@', $Version)
            $null = New-Folder (Split-Path "$package/lib/$file")
            [IO.File]::WriteAllText("$package/lib/$file", $text.Replace('@LIBRARY@', (Get-LibraryName $HostRid 'vsnr')))
        }
    }
}

function Invoke-Native([string[]] $Rids) {
    if (-not $Rids) {
        Install-Needs 'c'
        Build-NativePackage
        Write-Step "The C library is in $(Join-Path $Dist 'native')"
        return
    }
    Install-Needs ($Rids | ForEach-Object { Get-NativeNeeds $_ })
    foreach ($rid in $Rids) {
        Build-Libraries $rid
        Write-Step "The libraries are in $(Get-NativeFolder $rid)"
    }
}
