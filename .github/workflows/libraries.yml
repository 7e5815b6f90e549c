# Builds the native library on each platform, and one plugin jar that holds them all.
# This workflow has never been run: only its Linux commands have, by hand.
name: libraries

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  library:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu, platform: linux-x86_64, file: libnlgcheck_bridge.so }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu, platform: linux-aarch64, file: libnlgcheck_bridge.so }
          - { os: macos-latest, target: aarch64-apple-darwin, platform: macos-aarch64, file: libnlgcheck_bridge.dylib }
          - { os: macos-latest, target: x86_64-apple-darwin, platform: macos-x86_64, file: libnlgcheck_bridge.dylib }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, platform: windows-x86_64, file: nlgcheck_bridge.dll }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add ${{ matrix.target }}
      - run: cargo build --locked --release -p nlgcheck-bridge --target ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: target/${{ matrix.target }}/release/${{ matrix.file }}
          if-no-files-found: error

  plugin:
    needs: library
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with: { distribution: temurin, java-version: 17 }
      - uses: gradle/actions/setup-gradle@v4
        with: { gradle-version: "8.11.1" }
      # Each artifact lands in a folder named for its platform.
      - uses: actions/download-artifact@v4
        with: { path: build/libraries }
      - run: scripts/gradle dist -PnativeLibraries=build/libraries
      - uses: actions/upload-artifact@v4
        with: { name: repository, path: build/repo }
