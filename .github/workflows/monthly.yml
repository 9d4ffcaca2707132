# This stands alone because GitHub disables a whole workflow that has a schedule: in every fork, and
# after 60 days with no activity.
name: Monthly

on:
  schedule:
    - cron: "17 5 1 * *"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  unpinned:
    name: The newest dependencies
    runs-on: ubuntu-latest
    # Colab's Python.
    container: python:3.13-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: python -m pip install uv
      - name: See that the pins still have their wheels
        run: make test-pins
      - name: Drop the pins, and show what is newer
        run: |
          rm requirements.txt
          make lock
          git diff --unified=0 requirements.txt
      - name: Check everything, whether or not its inputs have changed
        run: |
          : > .ci/checked.txt
          bash .ci/run
