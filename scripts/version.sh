#!/bin/sh
# Prints the version in FyneApp.toml, followed by the commit unless that commit is the release's tag.
set -eu
cd "$(dirname "$0")/.."
version=$(sed -n 's/^ *Version = "\([^"]*\)".*/\1/p' FyneApp.toml)
if [ -e .git ] && commit=$(git rev-parse --short HEAD 2>/dev/null) && ! git tag --points-at HEAD | grep -qx "v$version"; then
	version="$version+g$commit"
fi
echo "$version"
