name: dist

on:
  push:
    tags: ["*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  dist:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable
      - run: make dist
      - uses: actions/upload-artifact@v5
        with:
          name: dist-${{ matrix.os }}
          if-no-files-found: error
          path: |
            dist/StyleWriter.po
            dist/StyleWriter.2mg
            dist/StyleWriter.shk
            dist/gsprint-*
            dist/SHA256SUMS
