# Runs the tests through real Electron, and builds the installers. This workflow has not been run yet.
name: Desktop

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - name: Keep line endings as they are
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci --no-audit --no-fund
      - run: npm run lint && npm run typecheck
      - run: npm run build
      - name: Fetch Electron and a browser
        run: node --print "require('electron')" && node scripts/find-browser.ts
      - run: node bin/interictal.js doctor
      - run: npx vitest run

      # Naming the project makes a missing Electron a failure, where `npm test` would pass it over.
      - name: Drive the window in Electron and in a browser
        if: ${{ !cancelled() && runner.os != 'Linux' }}
        run: npx playwright test --project electron --project browser
      - name: Drive the window in Electron and in a browser, on a virtual display
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        run: xvfb-run --auto-servernum --server-args='-screen 0 1920x1080x24' npx playwright test --project electron --project browser

      - name: Build the installer
        if: ${{ !cancelled() }}
        run: npm run dist
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: installer-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.exe
            dist/*.dmg
            dist/*.AppImage
      - uses: actions/upload-artifact@v4
        if: ${{ failure() }}
        with:
          name: test-results-${{ runner.os }}
          path: test-results
