# dist/release: the packages of every platform. What only a release needs is built apart, so other commands stay quick.

$Release = Join-Path $Dist 'release'
$ReleaseWork = Join-Path $Artifacts 'release'

function Test-InPackedLibraries([string] $Rid) {
    $Rid -eq $HostRid -or (Test-Path -LiteralPath (Get-NativeFolder $Rid))
}

# Builds a platform's libraries unless artifacts/native has them, and returns their folder.
function Get-ReleaseLibraries([string] $Rid) {
    if (-not (Test-InPackedLibraries $Rid)) {
        Install-Needs (Get-NativeNeeds $Rid)
        Build-Libraries $Rid $ReleaseWork
        return Get-NativeFolder $Rid $ReleaseWork
    }
    $folder = Get-NativeFolder $Rid
    if ($missing = Get-PlatformFiles $Rid | Where-Object { -not [IO.File]::Exists("$folder/$_") }) {
        throw "$folder lacks $($missing -join ', '); give all that `"./build.sh native $Rid`" makes, or remove the folder"
    }
    if (-not [IO.File]::ReadAllText("$folder/$(Get-LibraryName $Rid 'vsnr')", [Text.Encoding]::Latin1).Contains("$Version`0")) {
        throw "the libraries in $folder are not of version $Version; build them again, or remove the folder"
    }
    $folder
}

# The folder of libraries of each platform that the release takes.
function Select-ReleasePlatforms {
    $platforms = [ordered]@{}
    foreach ($rid in $RequiredPlatforms + $OptionalPlatforms) {
        try {
            $platforms[$rid] = Get-ReleaseLibraries $rid
        }
        catch {
            if ($rid -in $RequiredPlatforms -or (Test-InPackedLibraries $rid)) {
                throw
            }
            Write-Warning "$rid is left out, since it could not be built here. To add it, put its libraries in $(Get-NativeFolder $rid)."
        }
    }
    $platforms
}

function Write-ReleaseJar([Collections.IDictionary] $Platforms, [string] $Jar) {
    Copy-Whole $Plugin $Jar
    Use-Zip $Jar 'Update' {
        param($zip)
        @($zip.Entries | Where-Object FullName -like 'vsnr/natives/?*') | ForEach-Object { $_.Delete() }
        foreach ($rid in $Platforms.Keys) {
            foreach ($name in @(Get-PlatformFiles $rid) -ne 'vsnr.lib') {
                Set-ZipEntry $zip "vsnr/natives/$rid/$name" ([IO.File]::ReadAllBytes("$($Platforms[$rid])/$name"))
            }
        }
        if ($zip.Entries.FullName -like '*/libjnidispatch.system.so') {
            Write-Warning "The jar has Debian's JNA, so on other systems plain ImageJ needs a jna.jar of its own; Fiji has one. See docs/platforms.md."
        }
    }
}

# In the form that "sha256sum --check" reads.
function Write-Checksums([string] $Folder) {
    $lines = Get-SourceFiles $Folder | ForEach-Object {
        '{0}  {1}' -f (Get-FileHash -LiteralPath $_).Hash.ToLowerInvariant(), [IO.Path]::GetRelativePath($Folder, $_).Replace('\', '/')
    }
    [IO.File]::WriteAllText("$Folder/SHA256SUMS", ($lines -join "`n") + "`n")
}

# $Earlier is what the update site that is now published lists. dist/release is replaced only once all is made.
function Build-Release([object[]] $Earlier = @()) {
    Build-PackedLibraries
    $platforms = Select-ReleasePlatforms
    Build-FijiPackage
    Build-NuGetPackage

    Write-Step "Packing the release for $($platforms.Keys -join ', ')"
    $made = New-EmptyFolder (Join-Path $ReleaseWork 'packages')
    foreach ($rid in $platforms.Keys) {
        Write-Wheel $rid $platforms[$rid] $made
        $package = Join-Path $ReleaseWork 'c' "vsnr-$Version-$rid"
        Write-NativePackage $rid $platforms[$rid] $package
        Write-Archive $package $made ($rid -like 'win-*')
    }
    Write-ReleaseJar $platforms "$made/VSNR_.jar"
    Write-UpdateSite "$made/VSNR_.jar" "$made/update-site" $Earlier
    $OldMacrosPlugin, (Join-Path $Dist 'nuget' "Vsnr.Core.$Version.nupkg") | ForEach-Object { Copy-Whole $_ "$made/$(Split-Path $_ -Leaf)" }
    Write-Checksums $made
    [IO.Directory]::Delete((New-EmptyFolder $Release))
    [IO.Directory]::Move($made, $Release)
}

function Invoke-Release([string[]] $Arguments) {
    if ($Arguments.Count -gt 1) {
        throw 'release takes at most one file: the db.xml.gz of the update site that is now published'
    }
    $earlier = @($Arguments | ForEach-Object { Read-SiteVersions ([IO.Path]::GetFullPath($_, $Caller)) })
    Install-Needs (@('c', 'java', 'pip') + @($RequiredPlatforms | Where-Object { -not (Test-InPackedLibraries $_) } | ForEach-Object { Get-NativeNeeds $_ }))
    Build-Release $earlier
    Write-Step "The release is in $Release"
}
