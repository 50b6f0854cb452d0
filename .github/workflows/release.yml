# Builds gsh with deno compile on each architecture, tests that very file, and publishes it for a tag.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { arch: x86_64, runner: ubuntu-24.04 }
          - { arch: aarch64, runner: ubuntu-24.04-arm }
    runs-on: ${{ matrix.runner }}
    env:
      GSH_BIN: ${{ github.workspace }}/dist/gsh
    steps:
      - uses: actions/checkout@v4
      - run: GSH_BUILD=compile scripts/build
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: dist/gsh --version | grep -wF "${GITHUB_REF_NAME#v}"
      - run: scripts/test
      - run: scripts/package
      - run: cp dist/gsh dist/release/gsh-linux-${{ matrix.arch }} && rm dist/release/SHA256SUMS
      - uses: actions/upload-artifact@v4
        with:
          name: gsh-${{ matrix.arch }}
          path: dist/release/

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum -- gsh* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --generate-notes gsh* SHA256SUMS
