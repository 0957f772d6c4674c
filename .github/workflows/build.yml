# Builds and tests on every platform, then merges the libraries into one jar and a wheel for each platform.
name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  platform:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A library needs the C library that it was built on, or a later one: Debian 12 keeps that at glibc 2.34.
          - { rid: linux-x64, runner: ubuntu-24.04, container: "debian:12", build: ./build.sh }
          - { rid: linux-arm64, runner: ubuntu-24.04-arm, container: "debian:12", build: ./build.sh }
          - { rid: win-x64, runner: windows-2025, build: ./build.cmd }
          - { rid: osx-x64, runner: macos-15-intel, build: ./build.sh }
          - { rid: osx-arm64, runner: macos-15, build: ./build.sh }
    name: ${{ matrix.rid }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    steps:
      - if: matrix.container
        name: Prepare the container
        run: |
          apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72
          git config --system --add safe.directory '*'
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          # The last one is the default.
          java-version: |
            25
            17
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: ${{ matrix.build }} test
      - if: matrix.rid == 'linux-x64'
        run: ./build.sh lint
      - uses: actions/upload-artifact@v4
        with:
          name: libraries-${{ matrix.rid }}
          path: artifacts/native/${{ matrix.rid }}
          if-no-files-found: error
      - uses: actions/upload-artifact@v4
        with:
          name: c-package-${{ matrix.rid }}
          path: dist/native
          if-no-files-found: error

  merge:
    needs: platform
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 20
    steps:
      - name: Prepare the container
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v4
        with:
          pattern: libraries-*
          path: artifacts/native
      - name: Name each folder after its platform
        working-directory: artifacts/native
        run: for folder in libraries-*; do mv "$folder" "${folder#libraries-}"; done
      - run: ./build.sh
      - uses: actions/upload-artifact@v4
        with:
          name: vsnr
          path: |
            dist/fiji
            dist/fiji-old-macros
            dist/python
            dist/nuget
          if-no-files-found: error
