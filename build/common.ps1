# Paths, running programs, and skipping work that is up to date. Commands run in the repository's root.

$Root = Split-Path $PSScriptRoot
$Artifacts = Join-Path $Root 'artifacts'
$Dist = Join-Path $Root 'dist'
$Version = ([xml](Get-Content -LiteralPath (Join-Path $Root 'Directory.Build.props'))).Project.PropertyGroup.Version
$HostRid = '{0}-{1}' -f ($IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux'),
    [Runtime.InteropServices.RuntimeInformation]::ProcessArchitecture.ToString().ToLowerInvariant()

function Write-Step([string] $Text) {
    Write-Host "==> $Text" -ForegroundColor Cyan
}

# Runs a program, and throws if it fails.
function Invoke-Program([string] $Program, [string[]] $Arguments) {
    & $Program @Arguments | Out-Host
    if ($LASTEXITCODE -ne 0) {
        throw "$Program failed with exit code $LASTEXITCODE"
    }
}

# The same, showing its output only if it fails.
function Invoke-Quietly([string] $Program, [string[]] $Arguments) {
    $output = & $Program @Arguments 2>&1
    if ($LASTEXITCODE -ne 0) {
        $output | ForEach-Object { Write-Host "$_" }
        throw "$Program failed with exit code $LASTEXITCODE"
    }
}

function Test-Program([string] $Name) {
    [bool](Get-Command $Name -CommandType Application -ErrorAction Ignore)
}

function New-Folder([string] $Path) {
    [IO.Directory]::CreateDirectory($Path).FullName
}

function New-EmptyFolder([string] $Path) {
    if (Test-Path -LiteralPath $Path) {
        Remove-Item -LiteralPath $Path -Recurse -Force
    }
    New-Folder $Path
}

# Replaces a file whole, so that a process that has the old one loaded is not disturbed.
function Copy-Whole([string] $Source, [string] $Destination) {
    $null = New-Folder (Split-Path $Destination)
    try {
        [IO.File]::Copy($Source, "$Destination.part", $true)
        [IO.File]::Move("$Destination.part", $Destination, $true)
    }
    finally {
        [IO.File]::Delete("$Destination.part")
    }
}

# The files under these paths, in a fixed order, leaving out what tools generate.
function Get-SourceFiles([string[]] $Paths) {
    foreach ($path in $Paths) {
        if ([IO.File]::Exists($path)) {
            $path
        }
        elseif ([IO.Directory]::Exists($path) -and (Split-Path $path -Leaf) -notmatch '^(bin|obj|target|__pycache__|.*\.egg-info)$') {
            Get-SourceFiles ([IO.Directory]::GetFileSystemEntries($path) | Sort-Object)
        }
    }
}

function Get-Fingerprint([string[]] $Paths) {
    $lines = Get-SourceFiles $Paths | ForEach-Object {
        "$_ " + [Convert]::ToHexString([Security.Cryptography.SHA256]::HashData([IO.File]::ReadAllBytes($_)))
    }
    $lines -join "`n"
}

# Runs the action unless the inputs and the outputs still have the contents that they had after its last run.
function Invoke-IfChanged([string] $Title, [string[]] $Inputs, [string[]] $Outputs, [scriptblock] $Action) {
    $stamp = Join-Path (New-Folder (Join-Path $Artifacts 'stamps')) ($Title -replace '\W+', '-')
    $before = Get-Fingerprint $Inputs
    if ([IO.File]::Exists($stamp) -and [IO.File]::ReadAllText($stamp) -ceq "$before`n$(Get-Fingerprint $Outputs)") {
        return
    }
    Write-Step "Building $Title"
    [IO.File]::Delete($stamp)
    & $Action
    [IO.File]::WriteAllText($stamp, "$before`n$(Get-Fingerprint $Outputs)")
}
