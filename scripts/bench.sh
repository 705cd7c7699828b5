#!/usr/bin/env bash
# Times Downside beside its peers in R, on the files in a folder (default ../shared/data). docs/performance.md has the method.
set -euo pipefail
cd "$(dirname "$0")/.."
exec go run ./tools/bench "${1:-../shared/data}" bin/downside-cli
