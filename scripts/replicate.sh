#!/usr/bin/env bash
# Runs the five studies on a folder of data, prints their tables, and reports time and peak memory.
# Usage: scripts/replicate.sh [DATA [RUN...]]
set -euo pipefail
data=${1:-../shared/data}
root=$(cd "$(dirname "$0")/.." && pwd)
CGO_ENABLED=0 go build -C "$root" -o bin/replicate ./app/tools/replicate
"$root/bin/replicate" "$data" "$root/bin/replication" "${@:2}"
