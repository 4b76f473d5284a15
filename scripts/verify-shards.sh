#!/usr/bin/env bash
# Runs a campaign as shards under GNU parallel, and prints the merged report.
# Usage: scripts/verify-shards.sh COUNT FOLDER [flags of atbeg verify]
set -euo pipefail
count=${1:?give the number of shards, and a folder for them}
folder=${2:?give a folder for the shards}
shift 2
atbeg=(node "$(dirname "$0")/../dist/cli.cjs")

mkdir -p "$folder"
seq "$count" | parallel --quote --halt now,fail=1 \
  "${atbeg[@]}" verify "$@" --jobs 1 --shard "{}/$count" --output "$folder/shard-{}-of-$count.json"
"${atbeg[@]}" verify --merge "$folder"/shard-*-of-"$count".json
