# Writing into jars and wheels, and making the archives of the C package.

function Use-Zip([string] $Path, [IO.Compression.ZipArchiveMode] $Mode, [scriptblock] $Action) {
    $zip = [IO.Compression.ZipFile]::Open($Path, $Mode)
    try {
        & $Action $zip
    }
    finally {
        $zip.Dispose()
    }
}

function Read-ZipEntry([IO.Compression.ZipArchiveEntry] $Entry) {
    $bytes = [IO.MemoryStream]::new()
    $stream = $Entry.Open()
    $stream.CopyTo($bytes)
    $stream.Dispose()
    , $bytes.ToArray()
}

# Adds or replaces an entry. Its time is fixed, so that the same files give the same archive.
function Set-ZipEntry([IO.Compression.ZipArchive] $Zip, [string] $Name, [byte[]] $Bytes) {
    ($Zip.GetEntry($Name))?.Delete()
    $entry = $Zip.CreateEntry($Name)
    $entry.LastWriteTime = [datetime]'1980-01-01'
    $stream = $entry.Open()
    $stream.Write($Bytes)
    $stream.Dispose()
}

# Adds or replaces a file in a wheel's dist-info folder, and its line in the record of the wheel's files.
function Set-WheelInfo([IO.Compression.ZipArchive] $Wheel, [string] $Name, [byte[]] $Bytes) {
    $info = "vsnr-$Version.dist-info"
    $digest = [Convert]::ToBase64String([Security.Cryptography.SHA256]::HashData($Bytes)).TrimEnd('=').Replace('+', '-').Replace('/', '_')
    $others = [Text.Encoding]::UTF8.GetString((Read-ZipEntry $Wheel.GetEntry("$info/RECORD"))) -split '\r?\n' |
        Where-Object { $_ -and -not $_.StartsWith("$info/$Name,") }
    Set-ZipEntry $Wheel "$info/$Name" $Bytes
    Set-ZipEntry $Wheel "$info/RECORD" ([Text.Encoding]::UTF8.GetBytes((@($others) + "$info/$Name,sha256=$digest,$($Bytes.Length)`n") -join "`n"))
}

# Writes FOLDER.zip or FOLDER.tar.gz in $Destination, with the folder itself at the top.
function Write-Archive([string] $Folder, [string] $Destination, [bool] $AsZip) {
    $path = Join-Path $Destination (Split-Path $Folder -Leaf)
    if ($AsZip) {
        [IO.Compression.ZipFile]::CreateFromDirectory($Folder, "$path.zip", 'Optimal', $true)
        return
    }
    $stream = [IO.Compression.GZipStream]::new([IO.File]::Create("$path.tar.gz"), [IO.Compression.CompressionMode]::Compress)
    try {
        [Formats.Tar.TarFile]::CreateFromDirectory($Folder, $stream, $true)
    }
    finally {
        $stream.Dispose()
    }
}
