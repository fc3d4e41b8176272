# Builds the release on Linux, and tries it on each platform's own machine. The logic is in release/.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    # Debian 12, on which the scripts are checked.
    container: buildpack-deps:bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - uses: mamba-org/setup-micromamba@v2
      - name: Install the compilers and R's headers
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends clang lld lld-19 llvm python3 r-base-core \
            gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64-win32
      - run: release/build.sh artifacts/release
      - uses: actions/upload-artifact@v4
        with:
          name: release
          path: artifacts/release
          if-no-files-found: error

  smoke:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - {rid: linux-x64, runner: ubuntu-24.04}
          - {rid: linux-arm64, runner: ubuntu-24.04-arm}
          - {rid: win-x64, runner: windows-2025}
          - {rid: osx-arm64, runner: macos-15}
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: release
          path: artifacts/release
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - uses: r-lib/actions/setup-r@v2
        with:
          # The package must install without a compiler.
          rtools-version: none
      - run: python -m pip install numpy
      - run: PYTHON=python release/smoke.sh artifacts/release ${{ matrix.rid }}
