# Runs test suites and linters to the end, whatever fails, and counts what their runners report.

$FailedChecks = 0

# The named checks; with no names, or with "--except" before them, all the others that do not wait to be named.
function Select-Checks([Collections.IDictionary] $Checks, [string[]] $Names) {
    foreach ($name in $Names | Where-Object { $_ -ne '--except' -and -not $Checks.Contains($_) }) {
        throw "there is no '$name'; choose among $($Checks.Keys -join ', ')"
    }
    $excepting = -not $Names -or $Names -contains '--except'
    $Checks.Keys | Where-Object { $excepting ? ($_ -notin $Names -and -not $Checks[$_]['OnRequest']) : ($_ -in $Names) }
}

# The outcome of each test in the JUnit and TRX reports in a folder.
function Get-Outcomes([string] $Folder) {
    foreach ($file in Get-ChildItem -LiteralPath $Folder -File -Recurse | Where-Object Extension -in '.xml', '.trx') {
        $report = [xml]::new()
        $report.Load($file.FullName)
        foreach ($test in $report.GetElementsByTagName('testcase')) {
            $test.SelectSingleNode('failure|error') ? 'failed' : $test.SelectSingleNode('skipped') ? 'skipped' : 'passed'
        }
        foreach ($test in $report.GetElementsByTagName('UnitTestResult')) {
            $test.outcome -eq 'Passed' ? 'passed' : $test.outcome -eq 'NotExecuted' ? 'skipped' : 'failed'
        }
    }
}

# Gives the check a folder for its reports. One that fails without a failed test to show for it counts as one failure.
function Invoke-Check([string] $Title, [scriptblock] $Check) {
    Write-Step $Title
    $reports = New-EmptyFolder (Join-Path $Artifacts 'reports' ($Title -replace '\W+', '-').ToLowerInvariant())
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $broken = 0
    try {
        & $Check $reports
    }
    catch {
        Write-Host $_.Exception.Message -ForegroundColor Red
        $broken = 1
    }
    $outcomes = @(Get-Outcomes $reports)
    [pscustomobject]@{
        Title   = $Title
        Passed  = ($outcomes -eq 'passed').Count
        Failed  = [Math]::Max(($outcomes -eq 'failed').Count, $broken)
        Skipped = ($outcomes -eq 'skipped').Count
        Seconds = $clock.Elapsed.TotalSeconds
    }
}

# Prints a line for each check, and leaves "passed failed skipped" in artifacts/reports/<kind>.totals, or in the file
# that VSNR_TOTALS names, since .ci/run runs several commands at once.
function Complete-Checks([string] $Kind, [object[]] $Results) {
    Write-Host
    foreach ($result in $Results) {
        $counted = $result.Passed ? "$($result.Passed) passed, $($result.Failed) failed, $($result.Skipped) skipped" : ''
        Write-Host ('{0,-20} {1,-6} {2,4:0} s   {3}' -f $result.Title, ($result.Failed ? 'FAILED' : 'ok'), $result.Seconds, $counted)
    }
    $totals = 'Passed', 'Failed', 'Skipped' | ForEach-Object { [int]($Results | Measure-Object $_ -Sum).Sum }
    [IO.File]::WriteAllText(($env:VSNR_TOTALS ?? (Join-Path $Artifacts 'reports' "$Kind.totals")), "$totals`n")
    $script:FailedChecks = $totals[1]
}
