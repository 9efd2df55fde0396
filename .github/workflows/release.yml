# A tag such as v0.1.0 makes a release on GitHub. Nothing goes to npm or PyPI, and what is released uses no cache.
name: Release

on:
  push:
    tags: ["v*"]

permissions: {}

defaults:
  run:
    shell: bash

jobs:
  prepare:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: read
      pages: read
    outputs:
      manual: ${{ steps.pages.outputs.base_url && format('{0}/manual/', steps.pages.outputs.base_url) || '' }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Compare the tag with the versions of the npm package and the crate
        run: |
          for version in "$(jq -r .version package.json)" "$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)"; do
            if [ "v$version" != "$GITHUB_REF_NAME" ]; then
              echo "::error::The tag is $GITHUB_REF_NAME, but a package has the version $version."
              exit 1
            fi
          done
      # This step fails in a repository without Pages, and the build is then given no address for the manual.
      - id: pages
        uses: actions/configure-pages@v6
        continue-on-error: true

  checks:
    needs: prepare
    permissions:
      contents: read
    uses: ./.github/workflows/checks.yml

  build:
    needs: prepare
    strategy:
      fail-fast: false
      matrix:
        include:
          - system: ubuntu-latest
            container: rust:1.95-bookworm
          - system: macos-latest
          - system: windows-latest
    runs-on: ${{ matrix.system }}
    container: ${{ matrix.container }}
    timeout-minutes: 60
    permissions:
      contents: read
    env:
      PATCHLAB_MANUAL_URL: ${{ needs.prepare.outputs.manual }}
    steps:
      # The lessons and words go into the build as they are, so their line ends must not change.
      - if: runner.os == 'Windows'
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - if: runner.os != 'Linux'
        run: rustup toolchain install 1.95 --profile minimal --no-self-update && rustup default 1.95
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: ./.github/actions/setup
      - run: npm run wheel
      - name: Solve with the wheel in a new environment
        run: |
          python3 -m venv target/trial
          PATH="$PWD/target/trial/bin:$PWD/target/trial/Scripts:$PATH"
          python -m pip install --quiet wheels/*.whl
          python -I -c "import patchlab; assert patchlab.solve(method='uzawa')['iterations'] == 17"
      - if: runner.os != 'Linux'
        run: mkdir release && cp wheels/*.whl release
      # The copy fails unless the wheel has a manylinux tag.
      - if: runner.os == 'Linux'
        run: |
          mkdir release
          npm pack --pack-destination release
          cp wheels/*-manylinux*.whl wheels/widget-only/*.whl dist/index.html dist/patchlab.js samples/*.md release
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.system }}
          path: release
          if-no-files-found: error
          retention-days: 7

  publish:
    needs: [checks, build]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          merge-multiple: true
          path: release
      - run: gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
