# A kit is a folder that stands in for a system's own libraries when VSNR's are linked. docs/release.md says why.

$KitSources = "$NativeProject/kits"
$OldestGlibc = [version]'2.28'
$MinGW = '/usr/x86_64-w64-mingw32'

# ---- Linux ----

# The symbols of one of glibc's libraries that $OldestGlibc has too, each with its version and its library there.
function Get-OldGlibcSymbols([string] $Path) {
    $library = Split-Path $Path -Leaf
    $table = (readelf --dyn-syms --wide $Path) -join "`n"
    $symbols = [hashtable]::new([StringComparer]::Ordinal)
    $renewed = [Collections.Generic.HashSet[string]]::new()
    $current = [Collections.Generic.HashSet[string]]::new()
    foreach ($match in [regex]::Matches($table, '(?m)(I?FUNC|OBJECT) .* \d+ (\w+)(@@?)GLIBC_([\d.]+)$')) {
        $kind, $name, $marks, $since = $match.Groups.Value[1..4]
        $isOld = [version]$since -le $OldestGlibc
        if ($marks -eq '@@') {
            $null = ($isOld ? $current : $renewed).Add($name)
        }
        if ($isOld -and -not ($symbols.ContainsKey($name) -and [version]$symbols[$name].Version -gt [version]$since)) {
            $symbols[$name] = [pscustomobject]@{ Name = $name; Version = $since; IsData = $kind -eq 'OBJECT'; Library = $library }
        }
    }
    # What moved into libc got a new version there. An old glibc only finds it if its old library is named.
    foreach ($symbol in $symbols.Values) {
        if ($renewed.Contains($symbol.Name) -and $library -eq 'libc.so.6') {
            $symbol.Library = $symbol.Name -cmatch '^(pthread|sem)_' ? 'libpthread.so.0' : $symbol.Name -cmatch '^dl' ? 'libdl.so.2' : $null
        }
        if ($symbol.Library -and ($current.Contains($symbol.Name) -or $renewed.Contains($symbol.Name))) {
            $symbol
        }
    }
}

# Empty libraries with the names and versions of $OldestGlibc, derived from the compiler's own glibc.
function Write-LinuxKit([string] $Rid, [string] $Kit) {
    $compiler = Get-CCompiler $Rid
    $interpreter = $Rid -eq 'linux-x64' ? 'ld-linux-x86-64.so.2' : 'ld-linux-aarch64.so.1'
    $symbols = 'libc.so.6', 'libm.so.6', 'libpthread.so.0', 'libdl.so.2', $interpreter |
        ForEach-Object { Get-OldGlibcSymbols (& $compiler "-print-file-name=$_") }
    foreach ($library in $symbols | Group-Object Library) {
        $stub = Join-Path $Kit $library.Name
        [IO.File]::WriteAllLines("$stub.s", [string[]]$library.Group.ForEach({
                    '{1}; .globl {0}; .type {0}, {2}; .size {0}, 8; {0}: .quad 0' -f $_.Name, ($_.IsData ? '.data' : '.text'), ($_.IsData ? '%object' : '%function')
                }))
        $versions = $library.Group | Group-Object Version | ForEach-Object { "GLIBC_$($_.Name) { $($_.Group.Name -join '; '); };" }
        [IO.File]::WriteAllLines("$stub.map", [string[]]$versions)
        Invoke-Quietly $compiler '-shared', '-nostdlib', "$stub.s", '-Xlinker', "--version-script=$stub.map", "-Wl,-soname,$($library.Name)", '-o', $stub
    }
    Set-Content -LiteralPath "$Kit/libc.so" "GROUP(libc.so.6 -lc_nonshared AS_NEEDED($interpreter))"
    'libm.so.6', 'libpthread.so.0', 'libdl.so.2' | ForEach-Object { Copy-Whole "$Kit/$_" "$Kit/$($_ -replace '\.\d$')" }
}

# ---- Windows ----

function Get-WindowsTarget([string] $Rid, [string] $Environment) {
    '--target={0}-pc-windows-{1}' -f ($Rid -eq 'win-x64' ? 'x86_64' : 'aarch64'), $Environment
}

# Import libraries with the names that MinGW lists, its whole maths library among them, and the start-up code.
function Write-WindowsKit([string] $Rid, [string] $Kit) {
    $unlisted = @{ 'ntdll' = '__chkstk'; 'api-ms-win-crt-string-l1-1-0' = 'strnlen' }
    $libraries = 'advapi32', 'bcrypt', 'crypt32', 'iphlpapi', 'kernel32', 'mswsock', 'ncrypt', 'normaliz', 'ntdll', 'ole32',
    'oleaut32', 'secur32', 'ucrt', 'user32', 'version', 'ws2_32'
    foreach ($library in $libraries) {
        $table = (llvm-nm --print-file-name --defined-only "$MinGW/lib/lib$library.a") -join "`n"
        $parts = foreach ($dll in [regex]::Matches($table, '(?m):lib([\w-]+)s\d+\.o: \w+ I __imp_(\w+)$') | Group-Object { $_.Groups[1].Value }) {
            $names = $dll.Group.ForEach({ $_.Groups[2].Value }) + @($unlisted[$dll.Name] | Where-Object { $_ })
            $part = Join-Path $Kit $dll.Name
            [IO.File]::WriteAllLines("$part.def", [string[]](@("LIBRARY $($dll.Name).dll", 'EXPORTS') + $names))
            Invoke-Quietly llvm-dlltool '-m', ($Rid -eq 'win-x64' ? 'i386:x86-64' : 'arm64'), '-d', "$part.def", '-l', "$part.a"
            "$part.a"
        }
        Invoke-Quietly llvm-ar (@('qcL', "$Kit/$library.lib") + $parts)
    }
    foreach ($source in 'startup', 'interlocked', 'printing') {
        Invoke-Quietly clang ($CWarnings + (Get-WindowsTarget $Rid 'msvc') + '-O2', '-ffreestanding', '-fms-extensions', '-fno-stack-protector' +
            '-mno-incremental-linker-compatible', '-c', "$KitSources/windows/$source.c", '-o', "$Kit/$source.obj")
    }
}

# ---- macOS ----

function Write-TextStub([string] $Path, [string] $Target, [string] $InstallName, [int] $Compatibility, [string] $Exports) {
    Set-Content -LiteralPath $Path '--- !tapi-tbd', 'tbd-version: 4', "targets: [ $Target ]", "install-name: '$InstallName'",
    "current-version: $Compatibility", "compatibility-version: $Compatibility", 'exports:', "  - targets: [ $Target ]", "    $Exports", '...'
}

# Text stubs of the system's libraries, headers that all lead to darwin.h, and clang's options.
function Write-MacKit([string] $Rid, [string] $Kit) {
    $processor = $Rid -eq 'osx-x64' ? 'x86_64' : 'arm64'
    $names = -split ((Get-Content -LiteralPath "$KitSources/macos/libSystem.txt") -notmatch '^#') | ForEach-Object { "'_$_'" }
    Write-TextStub "$Kit/libSystem.tbd" "$processor-macos" '/usr/lib/libSystem.B.dylib' 1 "symbols: [ dyld_stub_binder, $($names -join ', ') ]"
    Write-TextStub "$Kit/libFoundation.tbd" "$processor-macos" '/System/Library/Frameworks/Foundation.framework/Versions/C/Foundation' 300 `
        'objc-classes: [ NSProcessInfo ]'

    Copy-Whole "$KitSources/macos/darwin.h" "$Kit/include/darwin.h"
    $null = New-Folder "$Kit/include/sys"
    'dlfcn', 'errno', 'fcntl', 'limits', 'pthread', 'signal', 'stdio', 'stdlib', 'string', 'sys/mman', 'unistd' |
        ForEach-Object { Set-Content -LiteralPath "$Kit/include/$_.h" '#include <darwin.h>' }
    # macOS on arm64 loads nothing unsigned. A signature without a certificate is enough, but for a download in quarantine.
    Set-Content -LiteralPath "$Kit/link.cfg" "--target=$processor-apple-macos12.0 -dynamiclib -fuse-ld=lld-19 -mlinker-version=700",
    '-Wl,-adhoc_codesign,-dead_strip,-x,-S,-headerpad_max_install_names'
}

# The platform's kit, or nothing where its own tools link for it.
function Build-Kit([string] $Rid) {
    if (-not $IsLinux) {
        return
    }
    $kit = Join-Path $Artifacts 'kits' $Rid
    Invoke-IfChanged "the kit for $Rid" @('build/kits.ps1', $KitSources) $kit {
        $null = New-EmptyFolder $kit
        switch -Wildcard ($Rid) {
            'win-*' { Write-WindowsKit $Rid $kit }
            'osx-*' { Write-MacKit $Rid $kit }
            default { Write-LinuxKit $Rid $kit }
        }
    }
    $kit
}
