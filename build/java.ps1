# Maven, and the Fiji packages.

$Plugin = Join-Path $Dist 'fiji' 'plugins' 'VSNR_.jar'
$OldMacrosPlugin = Join-Path $Dist 'fiji-old-macros' 'plugins' 'VSNR_Old_Macros.jar'
$ImageJ = Join-Path $Artifacts 'imagej' 'ij.jar'
$MavenSource = $null

# Asks Maven itself, so that the user's mirrors and proxies count.
function Test-MavenCentral {
    $output = mvn -B -q -N org.apache.maven.plugins:maven-resources-plugin:help 2>&1
    $LASTEXITCODE -eq 0 -or "$output" -notmatch 'Could not transfer|could not be resolved|Error resolving version'
}

# Maven's arguments for where libraries come from: none for Central, or Debian's repository.
function Select-MavenSource {
    if (-not $DebianMaven) {
        if (-not $HasApt -or (Test-MavenCentral)) {
            return
        }
        Write-Step "Maven Central cannot be reached, so the Java libraries come from Debian's packages"
    }
    if (-not $HasApt) {
        throw '--debian needs a system with apt'
    }
    Install-Needs 'debian-maven'
    # Maven writes in its repository, so it gets a tree of links.
    $repository = New-EmptyFolder (Join-Path $Artifacts 'maven')
    Invoke-Quietly cp '-rs', '/usr/share/maven-repo/.', $repository
    '-o', '-Pdebian', "-Dmaven.repo.local=$repository"
}

function Get-MavenArguments {
    $script:MavenSource ??= @(Select-MavenSource)
    @('-B', "-Dvsnr.natives=$(Join-Path $Artifacts 'native')") + $MavenSource
}

function Build-FijiPackage {
    Build-PackedLibraries
    $inputs = 'pom.xml', 'java-bridge', 'fiji-plugin', 'LICENSE', 'notices', 'artifacts/native' +
        @(Get-ChildItem 'docs' -Recurse -Filter 'fiji*' | ForEach-Object FullName)
    Invoke-IfChanged 'dist/fiji' $inputs @($Plugin, $OldMacrosPlugin, $ImageJ) {
        Invoke-Quietly mvn ((Get-MavenArguments) + '-q' + '-Dmaven.test.skip=true' + 'package')
        $Plugin, $OldMacrosPlugin, $ImageJ | ForEach-Object { Copy-Whole "fiji-plugin/target/$(Split-Path $_ -Leaf)" $_ }
    }
}

function Invoke-Install([string[]] $Arguments) {
    $folders = @($Arguments | Where-Object { $_ -ne '--old-macros' })
    if ($folders.Count -ne 1) {
        throw 'install takes one folder: the one that holds Fiji or ImageJ, with plugins inside it'
    }
    $plugins = Join-Path ([IO.Path]::GetFullPath($folders[0], $Caller)) 'plugins'
    if (-not [IO.Directory]::Exists($plugins)) {
        throw "$plugins does not exist; name the folder that holds Fiji or ImageJ, with plugins inside it"
    }

    Install-Needs 'c', 'java'
    Build-FijiPackage
    foreach ($jar in @($Plugin) + ($Arguments -contains '--old-macros' ? @($OldMacrosPlugin) : @())) {
        $destination = Join-Path $plugins (Split-Path $jar -Leaf)
        try {
            Copy-Whole $jar $destination
        }
        catch {
            throw "$destination cannot be written; close Fiji and check that you may write there ($($_.Exception.GetBaseException().Message))"
        }
        Write-Step "Installed $destination"
    }
    Write-Host 'Restart Fiji, then choose Plugins > VSNR > VSNR Denoise...'
}
