#!/usr/bin/env bash
# Runs a campaign as shards under GNU parallel, and gives the merged report.
# Usage: scripts/verify-shards.sh COUNT FOLDER [flags of atbeg verify]
set -euo pipefail
refuse() {
  echo "verify-shards: $1" >&2
  exit 2
}
[[ $# -ge 2 && $1 =~ ^[1-9][0-9]*$ ]] || refuse "give the number of shards and a folder for them, as in: 4 build/shards"
command -v parallel >/dev/null || refuse "it needs GNU parallel; install that, or run atbeg verify --shard I/N yourself"
count=$1 folder=$2
shift 2
atbeg=(node "$(dirname "$0")/../dist/cli.cjs")

# The flags about the report are the merge's, and all others each shard's.
report=() campaign=()
while (($#)); do
  case $1 in
    -o | --output | --format | --save)
      (($# > 1)) || refuse "$1 needs a value"
      report+=("$1" "$2")
      shift
      ;;
    -o?* | --output=* | --format=* | --save=*) report+=("$1") ;;
    *) campaign+=("$1") ;;
  esac
  shift
done

mkdir -p "$folder"
shards=()
for index in $(seq "$count"); do shards+=("$folder/shard-$index-of-$count.json"); done
# Exit 1 is for the verdict alone.
seq "$count" | parallel --quote --halt now,fail=1 \
  "${atbeg[@]}" verify ${campaign[@]+"${campaign[@]}"} --jobs 1 --shard "{}/$count" --output "$folder/shard-{}-of-$count.json" ||
  exit 2
"${atbeg[@]}" verify --merge "${shards[@]}" ${report[@]+"${report[@]}"}
