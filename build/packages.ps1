# The wheels, the NuGet package, and everything together.

# Writes the wheel of a platform in $Folder, with the notices of its libraries.
function Write-Wheel([string] $Rid, [string] $Libraries, [string] $Folder) {
    $scratch = New-EmptyFolder (Join-Path $Artifacts 'wheel' $Rid)
    try {
        $env:VSNR_NATIVE_DIR = $Libraries
        Invoke-Quietly $Python '-m', 'pip', 'wheel', '--no-deps', '--no-build-isolation', '--no-index', '-w', $scratch, '.'
    }
    finally {
        $env:VSNR_NATIVE_DIR = $null
    }
    $wheel = Get-ChildItem -LiteralPath $scratch -Filter '*.whl'
    Use-Zip $wheel.FullName 'Update' {
        param($zip)
        Set-WheelInfo $zip $NoticesName ([IO.File]::ReadAllBytes("$Libraries/$NoticesName"))
    }
    # Hatchling's file is a temporary one, which only its owner may read. A copy would keep that, and a new file does not.
    [IO.File]::WriteAllBytes("$scratch/readable", [IO.File]::ReadAllBytes($wheel.FullName))
    Copy-Whole "$scratch/readable" (Join-Path $Folder $wheel.Name)
}

function Build-Wheels {
    Build-PackedLibraries
    $wheels = Join-Path $Dist 'python'
    Invoke-IfChanged 'dist/python' @('pyproject.toml', 'python', 'README.md', 'LICENSE', 'artifacts/native') $wheels {
        $null = New-EmptyFolder $wheels
        Get-ChildItem -LiteralPath 'artifacts/native' -Directory | ForEach-Object { Write-Wheel $_.Name $_.FullName $wheels }
    }
}

function Build-NuGetPackage {
    $packages = Join-Path $Dist 'nuget'
    Invoke-IfChanged 'dist/nuget' @('Directory.Build.props', 'src/Vsnr.Core', 'docs/dotnet.md') $packages {
        Invoke-Quietly dotnet 'pack', 'src/Vsnr.Core', '-c', 'Release', '-o', (New-EmptyFolder $packages)
    }
}

function Build-Everything {
    Build-NativePackage
    Build-NuGetPackage
    Build-Wheels
    Build-FijiPackage
}
