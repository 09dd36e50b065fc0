# Runs every check, and builds the release files. A tag that begins with v also makes a draft release of them.
name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    # .ci/run is written for Debian 12, and its fieldbus tests make network namespaces.
    container:
      image: rust:1.95-bookworm
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt
      - run: bash .ci/run

  advisories:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: bash .ci/deny advisories

  files:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    # Built on Debian 12, the Linux binaries run on it and on anything newer.
    container: rust:1.95-bookworm
    env:
      CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER: aarch64-linux-gnu-gcc
      CARGO_PROFILE_RELEASE_STRIP: symbols
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - run: git config --global --add safe.directory '*'
      - name: Install the cross compilers
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64 zip
      - name: Build
        run: |
          for target in x86_64-unknown-linux-gnu aarch64-unknown-linux-gnu x86_64-pc-windows-gnu; do
            rustup target add "$target"
            cargo build --release --locked --bin stadera --target "$target"
          done
      - name: Pack
        run: |
          export STADERA=target/x86_64-unknown-linux-gnu/release/stadera
          arm=target/aarch64-unknown-linux-gnu/release/stadera
          deploy/deb "$STADERA" amd64 target/release-files
          deploy/deb "$arm" arm64 target/release-files
          deploy/archive "$STADERA" x86_64-unknown-linux-gnu target/release-files
          deploy/archive "$arm" aarch64-unknown-linux-gnu target/release-files
          deploy/archive target/x86_64-pc-windows-gnu/release/stadera.exe x86_64-pc-windows-gnu target/release-files
          cd target/release-files
          sha256sum stadera* > SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: release-files
          path: target/release-files
          if-no-files-found: error

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [checks, advisories, files]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: release-files
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" --notes "See docs/upgrading.md." ./*
        env:
          GH_TOKEN: ${{ github.token }}
