# The suites that test a release. They need more tools and time than the others, so they run only when they are named.

# Debian's only Java 8 is in its non-free section. It is unpacked in artifacts, and the system's apt stays as it is.
function Get-DebianJava8 {
    $folder = Join-Path $Artifacts 'java8'
    $javaHome = 'usr/lib/jvm/java-8-openjdk-amd64'
    $java = "$folder/$javaHome/bin/java"
    if (-not (Test-Path -LiteralPath $java)) {
        $source = apt-get indextargets --format '$(REPO_URI) $(CODENAME)' 'Origin: Debian' 'Label: Debian' 'Component: main' |
            Where-Object { $_ -match ' [a-z]+$' } | Select-Object -First 1
        if (-not $source) {
            throw "apt knows no source of Debian's packages; run apt-get update, or name a Java 8 in JAVA_HOME_8_X64"
        }
        Write-Step 'Unpacking Java 8 into artifacts/java8'
        $apt = New-EmptyFolder (Join-Path $Artifacts 'java8-apt')
        $null = New-Folder "$apt/lists/partial"
        Set-Content -LiteralPath "$apt/sources.list" "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $source non-free"
        $options = "Dir::Etc::SourceList=$apt/sources.list", "Dir::Etc::SourceParts=$apt/none", "Dir::State::Lists=$apt/lists", "Dir::Cache=$apt" |
            ForEach-Object { '-o', $_ }
        Invoke-Quietly apt-get ($options + 'update')
        Invoke-Quietly env (@('-C', $apt, 'apt-get') + $options + 'download' + 'nvidia-openjdk-8-jre')
        Invoke-Quietly dpkg-deb '-x', (Get-ChildItem -LiteralPath $apt -Filter '*.deb').FullName, "$apt/unpacked"
        # The package lacks its settings. Without these, each start spends seconds on seeding its random numbers.
        $security = "$apt/unpacked/$javaHome/jre/lib/security/java.security"
        [IO.File]::Delete($security)
        Set-Content -LiteralPath $security 'security.provider.1=sun.security.provider.Sun', 'securerandom.source=file:/dev/urandom'
        [IO.Directory]::Delete((New-EmptyFolder $folder))
        [IO.Directory]::Move("$apt/unpacked", $folder)
    }
    $java
}

function Find-Java8 {
    if ($env:JAVA_HOME_8_X64) {
        return Join-Path $env:JAVA_HOME_8_X64 'bin' 'java'
    }
    if (-not $HasApt -or $HostRid -ne 'linux-x64') {
        throw 'Java 8 was not found; name its folder in JAVA_HOME_8_X64'
    }
    Get-DebianJava8
}

function Invoke-Java8Tests([string] $Reports) {
    Invoke-JavaTests $Reports @("-Djvm=$(Find-Java8)")
    $others = Get-ChildItem -LiteralPath $Reports | Where-Object { -not (Select-String -LiteralPath $_ -Quiet '"java.specification.version" value="1.8"') }
    if ($others) {
        throw "$($others.Name -join ', ') did not run on Java 8"
    }
}

$Suites.release = @{
    OnRequest = $true
    Needs     = 'c', 'java', 'pip', 'pytest', 'cmake', 'arm64', 'windows', 'macos', 'test-package', 'test-release'
    # A release that is made again for its tests keeps the history of its update site. It has only the required platforms.
    Build     = { $OptionalPlatforms = @(); Build-Release @("$Release/update-site/db.xml.gz" | Where-Object { [IO.File]::Exists($_) } | ForEach-Object { Read-SiteVersions $_ }) }
    Run       = { Invoke-Pytest 'tests/release' $args[0] }
}
$Suites.java8 = @{
    OnRequest = $true
    Needs     = $Suites.java.Needs
    Build     = { Build-FijiPackage }
    Run       = { Invoke-Java8Tests $args[0] }
}
