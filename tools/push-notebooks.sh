#!/usr/bin/env bash
# Replaces origin's branch for Colab and Binder with one commit of a folder, which `make site` wrote.
# The clone's own files, index and branches are left alone.
set -euo pipefail
folder=${1:?usage: push-notebooks.sh _build/published-notebooks}
[ -f "$folder/runtime.txt" ] || { echo "$folder does not hold the published notebooks" >&2; exit 1; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export GIT_INDEX_FILE=$scratch/index
git --work-tree="$folder" add --all --force
commit=$(git -c user.name="github-actions[bot]" \
    -c user.email="github-actions[bot]@users.noreply.github.com" \
    commit-tree "$(git write-tree)" -m "Notebooks built from $(git rev-parse --short HEAD)")
git push --force origin "$commit:refs/heads/published-notebooks"
