#!/bin/sh
# Draws the icon's PNG and ICO from assets/icon.svg. Needs Debian's librsvg2-bin and icoutils.
set -eu
cd "$(dirname "$0")/../assets"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
rsvg-convert -w 512 icon.svg -o icon.png
for size in 16 24 32 48 256; do rsvg-convert -w $size icon.svg -o "$work/$size.png"; done
icotool -c -o icon.ico "$work"/??.png --raw="$work/256.png"
