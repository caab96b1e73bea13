name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    # The expected results are those of Debian 12's lavapipe.
    container: rust:1-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      - run: .ci/run

  device:
    name: ${{ matrix.backend }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: macos-15, backend: metal }
          - { system: windows-2025, backend: dx12 }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    env:
      WGPU_BACKEND: ${{ matrix.backend }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: cargo run --locked --features cli --bin glbegin -- check
      - if: ${{ !cancelled() }}
        run: cargo test --locked --test api

  packages:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: ubuntu-24.04, target: x86_64-unknown-linux-gnu, build: cargo xtask dist && cargo xtask wheel }
          - { system: ubuntu-24.04, target: aarch64-unknown-linux-gnu, build: cargo xtask wheel --target aarch64-unknown-linux-gnu }
          - { system: ubuntu-24.04, target: x86_64-pc-windows-gnu i686-pc-windows-gnu, build: cargo xtask wheel --target x86_64-pc-windows-gnu }
          - { system: macos-15, target: aarch64-apple-darwin, build: cargo xtask wheel }
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal && rustup default stable && rustup target add ${{ matrix.target }}
      - run: ${{ matrix.build }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: |
            target/dist/*.whl
            target/dist/*.tar.gz
            target/dist/*.deb
          if-no-files-found: error
