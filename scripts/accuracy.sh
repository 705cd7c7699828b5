#!/bin/sh
# Renews the tables of docs/accuracy.md. The argument is the folder of the panels that are not bundled.
set -eu
CGO_ENABLED=0 go run ./tools/accuracy -data "$1" -page docs/accuracy.md
