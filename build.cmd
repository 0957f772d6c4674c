@echo off
rem Starts build.ps1 through the PowerShell .NET tool. "build help" lists the commands.
setlocal
where /q dotnet || (
    echo VSNR is built with the .NET 10 SDK: install it from https://dotnet.microsoft.com/download 1>&2
    exit /b 1
)
set DOTNET_NOLOGO=1
set DOTNET_CLI_TELEMETRY_OPTOUT=1
set POWERSHELL_TELEMETRY_OPTOUT=1
set "VSNR_CALLER=%CD%"
set "script=%~dp0build.ps1"
pushd "%~dp0"
dotnet tool restore >nul || exit /b 1
dotnet tool run pwsh -- -NoProfile -ExecutionPolicy Bypass -File "%script%" %*
exit /b %ERRORLEVEL%
