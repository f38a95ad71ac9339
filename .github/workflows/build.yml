name: build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  # Every check, on the system that they are written for.
  suites:
    runs-on: ubuntu-latest
    container: rust:bookworm
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends python3-venv
      - run: rustup component add clippy rustfmt
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run
      - run: tests/hosts/run arm windows small

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest runner, so that the library needs no newer C library than most users have.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu, library: lib/libsketchrig.so }
          - { os: macos-latest, target: universal-apple-darwin, library: lib/libsketchrig.dylib }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, library: bin/sketchrig.dll }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      LIBRARY: ${{ matrix.library }}
      PYTHONUTF8: "1"
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'macOS'
        run: rustup target add aarch64-apple-darwin x86_64-apple-darwin
      - run: cargo test --locked
      - name: Build the SDK
        run: python packaging/install.py --target "$TARGET" --prefix sdk
      - name: Build the wheel, the add-on and the Unity package
        run: |
          export SKETCHRIG_LIB_DIR="$GITHUB_WORKSPACE/sdk/$(dirname "$LIBRARY")"
          python -m pip wheel --no-deps --wheel-dir dist ./bindings/python
          python bindings/blender/build.py "dist/sketchrig_blender-$TARGET.zip"
          python bindings/unity/build_package.py unity "sdk/$LIBRARY"
          tar -czf "dist/sketchrig_unity-$TARGET.tar.gz" unity
      - name: Try the SDK, the wheel and the add-on
        run: |
          cmake -S examples_c -B build -DCMAKE_PREFIX_PATH="$GITHUB_WORKSPACE/sdk"
          cmake --build build --config Release
          PATH="$PWD/sdk/bin:$PATH" "$(find build -type f \( -name first -o -name first.exe \))"
          python -m pip install dist/*.whl 'bpy==5.0.*'
          python -c 'import sketchrig; s = sketchrig.Session(); s.load_file("samples/cat.json"); s.export_file("cat.glb")'
          SKETCHRIG_ADD_ON="dist/sketchrig_blender-$TARGET.zip" python tests/hosts/blender/in_blender.py
      - uses: actions/upload-artifact@v4
        with:
          name: sketchrig-${{ matrix.target }}
          path: |
            dist/*.tar.gz
            dist/*.whl
            dist/*.zip
