name: CI
"on":
  pull_request:
    branches:
      - main
  push:
    branches:
      - main
jobs:
  test:
    runs-on: "${{ matrix.os }}"
    continue-on-error: "${{ matrix.experimental }}"
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            rust: "1.90"
            flags: "--all-features"
            experimental: false
          - os: ubuntu-latest
            rust: "1.90"
            flags: "--no-default-features"
            experimental: false
          - os: ubuntu-latest
            rust: stable
            flags: "--all-features"
            experimental: false
          - os: ubuntu-latest
            rust: stable
            flags: "--no-default-features"
            experimental: false
          - os: ubuntu-latest
            rust: nightly
            flags: "--all-features"
            experimental: true
          - os: ubuntu-latest
            rust: nightly
            flags: "--no-default-features"
            experimental: true
          - os: macos-latest
            rust: stable
            flags: "--all-features"
            experimental: false
          - os: windows-latest
            rust: stable
            flags: "--all-features"
            experimental: false
    steps:
      - uses: actions/checkout@v4
      - run: |-
          rustup toolchain install ${{ matrix.rust }} --profile minimal
          cargo +${{ matrix.rust }} test ${{ matrix.flags }}
