name: Test and package

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'
      - name: Install the programs that judge our output
        run: pip install 'moto[server]' boto3 cryptography pydantic
      - name: Install a display and a keychain
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth dbus-x11 gnome-keyring libsecret-1-0 libgtk-3-0t64 libnss3 libasound2t64 libgbm1
          # Chromium's sandbox needs user namespaces, which this image restricts.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Test
        # A throwaway keychain exists only on Linux, so only there is a skipped test a failure.
        run: |
          [ "$RUNNER_OS" = Linux ] || unset CI
          npm test
      - name: Package
        # This fails unless the runtime is the official Electron.
        run: npm run package -- --installers
        env:
          SEALBENCH_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v4
        with:
          name: sealbench-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/release/*.dmg
            dist/release/*.exe
            dist/release/*.AppImage
            dist/release/*.deb
