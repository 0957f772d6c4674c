# Tests on every platform, makes dist/release whatever the tests say, and publishes it for a tag.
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
          - { rid: linux-x64, runner: ubuntu-24.04, container: "debian:12", build: ./build.sh }
          - { rid: linux-arm64, runner: ubuntu-24.04-arm, container: "debian:12", build: ./build.sh }
          - { rid: win-x64, runner: windows-2025, build: ./build.cmd }
          # The other suites need a Java and Python packages that few offer for this platform.
          - { rid: win-arm64, runner: windows-11-arm, build: ./build.cmd, suites: c }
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
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - run: ${{ matrix.build }} native ${{ matrix.rid }}
      # Before the tests, so that the release has these libraries even if one fails. It builds Linux's itself.
      - if: ${{ !matrix.container }}
        uses: actions/upload-artifact@v6
        with:
          name: libraries-${{ matrix.rid }}
          # The wildcard keeps the platform's folder in the artifact.
          path: artifacts/native/${{ matrix.rid }}*
          if-no-files-found: error
      - if: ${{ !matrix.suites }}
        uses: actions/setup-java@v5
        with:
          distribution: temurin
          # The last one is the default.
          java-version: |
            25
            17
      - if: ${{ !matrix.container }}
        uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: ${{ matrix.build }} test ${{ matrix.suites }}
      - if: ${{ !cancelled() && matrix.rid == 'linux-x64' }}
        run: ./build.sh test source release java8
      - if: ${{ !cancelled() && matrix.rid == 'linux-x64' }}
        run: ./build.sh lint

  release:
    needs: platform
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 30
    steps:
      - name: Prepare the container
        run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v6
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v7
        with:
          pattern: libraries-*
          merge-multiple: true
          path: artifacts/native
      - name: Make the release, with the history of the last one's update site
        run: |
          index="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/latest/download/db.xml.gz"
          case $(curl --silent --location --retry 3 --output artifacts/db.xml.gz --write-out '%{http_code}' "$index") in
            200) ./build.sh release artifacts/db.xml.gz ;;
            404) ./build.sh release ;;
            *) echo "$index cannot be read" >&2; exit 1 ;;
          esac
      - uses: actions/upload-artifact@v6
        with:
          name: release
          path: dist/release
          if-no-files-found: error

  publish:
    needs: [platform, release]
    if: ${{ !cancelled() && needs.release.result == 'success' && startsWith(github.ref, 'refs/tags/') }}
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: release
      - name: Publish it, as a pre-release if a test failed
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          FAILED: ${{ needs.platform.result != 'success' }}
        # A release on GitHub has no folders.
        run: |
          test -f "Vsnr.Core.${GITHUB_REF_NAME#v}.nupkg" || { echo "The tag is not the version in Directory.Build.props" >&2; exit 1; }
          zip -r update-site.zip update-site
          mv update-site/db.xml.gz . && rm -r update-site
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes --prerelease="$FAILED" ./*
