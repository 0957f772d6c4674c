# Running the product: on an image, and in the benchmarks.

# Filter options are told from file names by their "name=value"; all that follows them is options too.
function Split-RunArguments([string[]] $Arguments) {
    $files, $options = @(), @()
    foreach ($argument in $Arguments) {
        $path = [IO.Path]::GetFullPath($argument, $Caller)
        $isOption = $argument -match '^(\w+ +)*\w+=' -and $argument -notmatch '\.(tiff?|png)$' -and -not [IO.File]::Exists($path)
        if ($isOption -or $options -or $files.Count -eq 2) {
            $options += $argument
        }
        else {
            $files += $path
        }
    }
    @{ Files = $files; Options = $options -join ' ' }
}

function Invoke-Run([string[]] $Arguments) {
    $given = Split-RunArguments $Arguments
    if ($given.Files -and -not [IO.File]::Exists($given.Files[0])) {
        throw "there is no file $($given.Files[0])"
    }

    Install-Needs 'c', 'java'
    Build-FijiPackage
    $java = '-Djava.awt.headless=true', '-cp', "$Plugin$([IO.Path]::PathSeparator)$ImageJ", 'vsnr.imagej.cli.Main'
    $options = $given.Options ? @('--options', $given.Options) : @()
    $folder = New-Folder (Join-Path $Artifacts 'run')
    # A settings file among the options may be named relative to where the user is.
    Set-Location -LiteralPath $Caller
    Invoke-Program java ($java + $options + '--folder' + $folder + $given.Files)
}

function Invoke-Bench([string[]] $Arguments) {
    $name, $passed = $Arguments ? $Arguments : 'speed'
    $scripts = [ordered]@{
        speed = 'speed/run.py'; scale = 'speed/scale.py'; quality = 'quality/run.py'; calibrate = 'quality/calibrate.py'
        pictures = 'quality/pictures.py'; paper = 'paper/run.py'; accuracy = 'paper/accuracy.py'
    }
    if (-not $scripts.Contains($name)) {
        throw "there is no benchmark '$name'; there are $($scripts.Keys -join ', ')"
    }

    Install-Needs (@('c', 'bench') + ($name -eq 'scale' ? @('test-python') : @()))
    Build-NativePackage
    $env:VSNR_LIBRARY = Join-Path $Dist 'native' 'lib' (Get-LibraryName $HostRid 'vsnr')
    $benchmarks = Join-Path $Root 'benchmarks'
    $env:PYTHONPATH = @((Join-Path $Root 'python'), $benchmarks, $env:PYTHONPATH | Where-Object { $_ }) -join [IO.Path]::PathSeparator
    Set-Location -LiteralPath $Caller
    Invoke-Program $Python (@('-u', (Join-Path $benchmarks $scripts[$name])) + @($passed | Where-Object { $_ }))
}
