# A Fiji update site: the index db.xml.gz, and each file under its path and timestamp. docs/release.md has the format.

# The updater's checksum of a jar: SHA-1 of each entry's name and contents, in the order of the names.
function Get-UpdaterChecksum([string] $Jar) {
    $hash = [Security.Cryptography.IncrementalHash]::CreateHash('SHA1')
    $latin = [Text.Encoding]::Latin1
    Use-Zip $Jar 'Read' {
        param($zip)
        $names = [string[]]$zip.Entries.FullName
        [Array]::Sort($names, [StringComparer]::Ordinal)
        foreach ($name in $names) {
            $hash.AppendData([Text.Encoding]::ASCII.GetBytes($name))
            $bytes = Read-ZipEntry $zip.GetEntry($name)
            # It empties the comments of properties, but overlooks one that follows an empty line or a bare "#".
            if ($name -clike '*.properties') {
                $bytes = $latin.GetBytes(($latin.GetString($bytes) -replace '\G(?:#+(\n[^\n]*)|#[^\n]*|([\s\S][^\n]*))(\n|\z)', '$1$2$3'))
            }
            # It reads none of the manifest.
            if ($name -cne 'META-INF/MANIFEST.MF') {
                $hash.AppendData($bytes)
            }
        }
    }
    [Convert]::ToHexStringLower($hash.GetHashAndReset())
}

# The versions of the plugin that a site's index lists, each with a checksum and a timestamp.
function Read-SiteVersions([string] $Index) {
    $records = [xml]::new()
    $stream = $null
    try {
        $stream = [IO.Compression.GZipStream]::new([IO.File]::OpenRead($Index), [IO.Compression.CompressionMode]::Decompress)
        $records.Load($stream)
    }
    catch {
        throw "$Index cannot be read as the db.xml.gz of an update site ($($_.Exception.GetBaseException().Message))"
    }
    finally {
        ${stream}?.Dispose()
    }
    $versions = @($records.SelectNodes('/pluginRecords/plugin[@filename="plugins/VSNR_.jar"]/*[@checksum]'))
    if (-not $versions) {
        throw "$Index does not list plugins/VSNR_.jar; name the db.xml.gz of VSNR's update site"
    }
    $versions | ForEach-Object { [pscustomobject]@{ Checksum = $_.checksum; Timestamp = [long]$_.timestamp } }
}

# The updater replaces only a jar that it knows as an earlier version. It takes any other for the user's own.
function Write-UpdateSite([string] $Jar, [string] $Site, [object[]] $Earlier) {
    $checksum = Get-UpdaterChecksum $Jar
    $timestamp = [DateTime]::UtcNow.ToString('yyyyMMddHHmmss', [cultureinfo]::InvariantCulture)
    Copy-Whole $Jar "$Site/plugins/VSNR_.jar-$timestamp"
    $lines = @(
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<pluginRecords>'
        '  <plugin filename="plugins/VSNR_.jar">'
        "    <version checksum=`"$checksum`" timestamp=`"$timestamp`" filesize=`"$([IO.FileInfo]::new($Jar).Length)`">"
        "      <description>VSNR $Version finds and removes stripes.</description>"
        '    </version>'
        $Earlier | Where-Object { $_ -and $_.Checksum -ne $checksum } |
            ForEach-Object { "    <previous-version checksum=`"$([Security.SecurityElement]::Escape($_.Checksum))`" timestamp=`"$($_.Timestamp)`"/>" }
        '  </plugin>'
        '</pluginRecords>'
    )
    $stream = [IO.Compression.GZipStream]::new([IO.File]::Create("$Site/db.xml.gz"), [IO.Compression.CompressionMode]::Compress)
    $stream.Write([Text.Encoding]::UTF8.GetBytes(($lines -join "`n") + "`n"))
    $stream.Dispose()
}
