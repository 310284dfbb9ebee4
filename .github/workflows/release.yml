# A tag such as v1.2.3 builds and tries every package, and attaches them to a draft release.
# The logic is in .ci/release/, which .ci/run exercises on Linux.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  tag:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: .ci/release/tag "$GITHUB_REF_NAME"

  native:
    needs: tag
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.os }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: .ci/release/binary dist
      - run: .ci/release/wheel dist ${{ runner.os == 'Linux' && '--zig' || '' }}
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.os }}
          path: dist
          if-no-files-found: error

  portable:
    needs: tag
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - run: rustup toolchain install stable --profile minimal --target wasm32-unknown-unknown && rustup default stable
      - run: .ci/release/sdist dist
      - run: .ci/release/web dist
        env:
          CHROMIUM: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v5
        with:
          name: portable
          path: dist
          if-no-files-found: error

  release:
    needs: [native, portable]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v6
        with:
          path: dist
          merge-multiple: true
      - run: cd dist && sha256sum -- * >../SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
