# The engines, the loader, and the C package. $Base is the folder whose "native" receives a folder for each platform.

$NativeProject = 'src/Vsnr.Native'
$CWarnings = '-Wall', '-Wextra', '-Werror'
$NativeRecipe = 'Directory.Build.props', 'build/native.ps1', "$NativeProject/runtime"

function Get-NativeFolder([string] $Rid, [string] $Base = $Artifacts) {
    Join-Path $Base 'native' $Rid
}

# What a platform's libraries embed. .NET's own notices come from the pack that the engine was linked with.
function Write-Notices([string] $Rid, [string] $EngineFolder, [string] $Path) {
    $parts = @('notices/libraries.txt') + ($Rid -like 'win-*' ? @('notices/mingw.txt') : @()) +
        'notices/dotnet.txt' + "$EngineFolder/LICENSE.TXT" + "$EngineFolder/THIRD-PARTY-NOTICES.TXT"
    [IO.File]::WriteAllText($Path, ($parts | ForEach-Object { [IO.File]::ReadAllText($_).ReplaceLineEndings("`n") }) -join "`n")
}

function Build-Engine([string] $Rid, [string] $Engine, [string] $Base, [string] $Kit) {
    $library = Join-Path (Get-NativeFolder $Rid $Base) (Get-LibraryName $Rid "vsnr-$Engine")
    $notices = Join-Path (Get-NativeFolder $Rid $Base) $NoticesName
    $inputs = $NativeRecipe + $Kit + 'notices' + 'src/Vsnr.Core' +
        ('Vsnr.Native.csproj', 'kits/Engine.targets', 'Exports', 'Handles', 'Marshalling' | ForEach-Object { "$NativeProject/$_" })
    Invoke-IfChanged "the $Engine engine for $Rid" $inputs @($library, $notices) {
        $folder = New-EmptyFolder (Join-Path $Root $NativeProject 'bin' 'engines' $Rid $Engine)
        # Left to find Visual Studio, the SDK would run vcvars again, and the doubled PATH can overflow a command line.
        Enter-VisualStudio
        # The path is relative, since MSBuild and the shell would misread some letters that the checkout's may have.
        $options = '-p:IlcUseEnvironmentalTools=true', "-p:Kit=$($Kit ? [IO.Path]::GetRelativePath($NativeProject, $Kit) : '')" +
            ((Test-ArmCrossBuild $Rid) ? @('-p:LinkerFlavor=lld', '-p:ObjCopyName=aarch64-linux-gnu-objcopy') : @())
        Invoke-Quietly dotnet (@('publish', $NativeProject, '-c', 'Release', '-r', $Rid, "-p:Engine=$Engine") + $options)
        $built = Get-ChildItem -LiteralPath $folder | Where-Object Extension -eq ([IO.Path]::GetExtension($library))
        Copy-Whole $built.FullName $library
        Write-Notices $Rid $folder $notices
    }
}

function Get-LoaderSources([string] $System) {
    'loader', 'processor', $System | ForEach-Object { Join-Path $Root $NativeProject 'loader' "$_.c" }
}

# Writes vsnr.dll, and vsnr.lib beside it.
function Write-WindowsLoader([string] $Rid, [string] $Folder, [string] $Kit) {
    if ($IsWindows) {
        Enter-VisualStudio
        $flags = '/nologo', '/std:c11', '/O2', '/W3', '/WX', '/MT', '/LD', '/D_CRT_SECURE_NO_WARNINGS', "/DVSNR_VERSION=$Version"
        Invoke-Quietly cl ($flags + (Get-LoaderSources 'windows') + "/Fo$Folder/" + "/Fe$Folder/vsnr.dll")
        return
    }
    $flags = (Get-WindowsTarget $Rid 'gnu'), '-std=c11', '-O2', '-D_UCRT', '-D__USE_MINGW_ANSI_STDIO=0', "-DVSNR_VERSION=$Version",
    '-mno-incremental-linker-compatible', '-nostdlibinc', '-idirafter', "$MinGW/include" + $CWarnings
    $objects = foreach ($source in Get-LoaderSources 'windows') {
        $object = Join-Path $Folder "$(Split-Path $source -LeafBase).obj"
        Invoke-Quietly clang ($flags + '-c' + $source + '-o' + $object)
        $object
    }
    Invoke-Quietly lld-link (@('/dll', '/noentry', '/nodefaultlib', '/Brepro', "/libpath:$Kit", "/out:$Folder/vsnr.dll") +
        $objects + 'printing.obj' + 'kernel32.lib' + 'ucrt.lib')
}

function Write-PosixLoader([string] $Rid, [string] $Folder, [string] $Kit) {
    $name = Get-LibraryName $Rid 'vsnr'
    $compiler, $link = if ($Rid -like 'linux-*') {
        (Get-CCompiler $Rid), '-shared', '-s', "-Wl,-soname,$name,-z,defs", "-L$Kit", '-pthread', '-ldl'
    }
    elseif ($IsMacOS) {
        'cc', '-dynamiclib', '-install_name', "@rpath/$name", '-mmacosx-version-min=12.0', '-arch', ($Rid -eq 'osx-x64' ? 'x86_64' : 'arm64')
    }
    else {
        'clang', '--config', "$Kit/link.cfg", '-install_name', "@rpath/$name", '-nostdlibinc', "-I$Kit/include", "-L$Kit"
    }
    $flags = '-std=c11', '-O2', '-fPIC', '-fvisibility=hidden', "-DVSNR_VERSION=$Version" + $CWarnings
    Invoke-Quietly $compiler ($flags + (Get-LoaderSources 'posix') + $link + '-o' + (Join-Path $Folder $name))
}

function Build-Loader([string] $Rid, [string] $Base = $Artifacts, [string] $Kit = (Build-Kit $Rid)) {
    $forWindows = $Rid -like 'win-*'
    $outputs = @(Get-LibraryName $Rid 'vsnr') + ($forWindows ? @('vsnr.lib') : @()) | ForEach-Object { Join-Path (Get-NativeFolder $Rid $Base) $_ }
    Invoke-IfChanged "the loader for $Rid" ($NativeRecipe + $Kit + "$NativeProject/loader" + "$NativeProject/include") $outputs {
        $folder = New-EmptyFolder (Join-Path $Base 'loader' $Rid)
        $forWindows ? (Write-WindowsLoader $Rid $folder $Kit) : (Write-PosixLoader $Rid $folder $Kit)
        $outputs | ForEach-Object { Copy-Whole (Join-Path $folder (Split-Path $_ -Leaf)) $_ }
    }
}

# The libraries of one platform. The engines come first, so that a pack that cannot be restored leaves no folder.
function Build-Libraries([string] $Rid = $HostRid, [string] $Base = $Artifacts) {
    $kit = Build-Kit $Rid
    Get-Engines $Rid | ForEach-Object { Build-Engine $Rid $_ $Base $kit }
    Build-Loader $Rid $Base $kit
}

# The jar and the wheels take every platform in artifacts/native, so those that were built here must not go stale.
function Build-PackedLibraries {
    Build-Libraries
    Get-ChildItem -LiteralPath 'artifacts/native' -Directory |
        Where-Object { $_.Name -ne $HostRid -and (Test-Path -LiteralPath "artifacts/loader/$($_.Name)") } |
        ForEach-Object { Build-Libraries $_.Name }
}

function Write-NativePackage([string] $Rid, [string] $Libraries, [string] $Package) {
    $null = New-EmptyFolder $Package
    Copy-Whole "$NativeProject/include/vsnr.h" "$Package/include/vsnr.h"
    Copy-Whole 'LICENSE' "$Package/share/doc/vsnr/LICENSE"
    foreach ($name in Get-PlatformFiles $Rid) {
        Copy-Whole "$Libraries/$name" ($name -eq $NoticesName ? "$Package/share/doc/vsnr/$name" : "$Package/lib/$name")
    }
    foreach ($file in 'pkgconfig/vsnr.pc', 'cmake/vsnr/vsnr-config.cmake', 'cmake/vsnr/vsnr-config-version.cmake') {
        $text = [IO.File]::ReadAllText("$NativeProject/package/$(Split-Path $file -Leaf)").Replace('@VERSION@', $Version)
        $null = New-Folder (Split-Path "$Package/lib/$file")
        [IO.File]::WriteAllText("$Package/lib/$file", $text.Replace('@LIBRARY@', (Get-LibraryName $Rid 'vsnr')))
    }
}

function Build-NativePackage {
    Build-Libraries
    $package = Join-Path $Dist 'native'
    $libraries = Get-NativeFolder $HostRid
    Invoke-IfChanged 'dist/native' @($libraries, "$NativeProject/include", "$NativeProject/package", 'LICENSE') $package {
        Write-NativePackage $HostRid $libraries $package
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
