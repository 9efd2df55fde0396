name: Set up
description: Provides Node and the caches. The project's scripts install everything else.

inputs:
  cache:
    description: The name of the job's cache. Without a name, the job builds everything afresh.
    default: ""

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v6
      with:
        node-version: 20
        package-manager-cache: false

    # The checkout belongs to the runner's user, whereas a container's steps run as root.
    - if: job.container.id
      run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      shell: bash

    # The tests make virtual environments, and the scripts do not look for this package once the cache has theirs.
    - if: job.container.id
      run: apt-get update -qq && apt-get install -y -qq --no-install-recommends python3-venv
      shell: bash

    - id: tools
      run: |
        {
          echo "PATCHLAB_INSTALL=yes"
          echo "CARGO_INCREMENTAL=0"
          echo "XDG_CACHE_HOME=$RUNNER_TEMP/cache"
          echo "npm_config_cache=$RUNNER_TEMP/cache/npm"
        } >>"$GITHUB_ENV"
        echo "rust=$(rustc --version | cut -d ' ' -f 2)" >>"$GITHUB_OUTPUT"
        echo "cargo=${CARGO_HOME:-$HOME/.cargo}" >>"$GITHUB_OUTPUT"
      shell: bash

    - if: inputs.cache
      uses: actions/cache@v5
      with:
        path: |
          ${{ steps.tools.outputs.cargo }}/registry
          ${{ env.XDG_CACHE_HOME }}/patchlab
          ${{ env.XDG_CACHE_HOME }}/npm
          target
        key: ${{ inputs.cache }}-${{ steps.tools.outputs.rust }}-${{ hashFiles('Cargo.*', 'package-lock.json', 'pyproject.toml', 'scripts/**') }}
        restore-keys: ${{ inputs.cache }}-${{ steps.tools.outputs.rust }}-
