# The wheels, the NuGet package, and everything together.

function Build-Wheels {
    Build-PackedLibraries
    $wheels = Join-Path $Dist 'python'
    Invoke-IfChanged 'dist/python' @('pyproject.toml', 'python', 'README.md', 'LICENSE', 'artifacts/native') $wheels {
        $null = New-EmptyFolder $wheels
        try {
            foreach ($platform in Get-ChildItem -LiteralPath 'artifacts/native' -Directory) {
                $env:VSNR_NATIVE_DIR = $platform.FullName
                Invoke-Quietly $Python '-m', 'pip', 'wheel', '--no-deps', '--no-build-isolation', '--no-index', '-w', $wheels, '.'
            }
        }
        finally {
            $env:VSNR_NATIVE_DIR = $null
        }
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
