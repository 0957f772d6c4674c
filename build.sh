#!/bin/sh
# Starts build.ps1 through the PowerShell .NET tool. `./build.sh help` lists the commands.
set -eu
if ! command -v dotnet >/dev/null; then
    echo "VSNR is built with the .NET 10 SDK: install it from https://dotnet.microsoft.com/download" >&2
    exit 1
fi
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 POWERSHELL_TELEMETRY_OPTOUT=1
export VSNR_CALLER="$PWD"
cd "$(dirname "$0")"
if ! cmp -s .config/dotnet-tools.json artifacts/stamps/dotnet-tools.json; then
    echo "Installing the PowerShell .NET tool, for this folder only"
    dotnet tool restore >/dev/null
    mkdir -p artifacts/stamps
    cp .config/dotnet-tools.json artifacts/stamps/
fi
exec dotnet tool run pwsh -- -NoProfile -File "$PWD/build.ps1" "$@"
