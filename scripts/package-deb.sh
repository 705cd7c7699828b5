#!/bin/sh
# sh scripts/package-deb.sh VERSION: packs the programs in bin/ as dist/downside_VERSION_ARCH.deb.
set -eu
umask 022
version=$1
arch=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/downside

sh scripts/install.sh install /usr "$root"
size=$(du -sk "$root" | cut -f 1)
mkdir -p "$root/DEBIAN" dist
# dpkg-shlibdeps insists on a source package's control file.
echo 'Source: downside' >"$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O --warnings=0 "$root/usr/bin/downside")

# The menu, icon and file type caches are renewed by their own packages' triggers, so there are no scripts.
# GLFW loads the last four libraries while it runs, where dpkg-shlibdeps cannot see them.
cat >"$root/DEBIAN/control" <<END
Package: downside
Version: $version
Architecture: $arch
Maintainer: ${MAINTAINER:-The Downside authors}
Installed-Size: $size
Depends: ${linked#shlibs:Depends=}, libxcursor1, libxi6, libxinerama1, libxrandr2
Recommends: shared-mime-info, hicolor-icon-theme, libgl1-mesa-dri
Section: science
Priority: optional
Description: Growth-at-Risk and value at risk, with backtests
 Downside reads a table of growth rates or returns, says how bad the coming
 periods could be, and shows by backtest how far that can be trusted. It has a
 window and a command line, and writes Excel workbooks and slides.
END
(cd "$root" && find usr -type f | sort | xargs md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "dist/downside_${version}_$arch.deb"
