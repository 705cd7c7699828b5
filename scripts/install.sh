#!/bin/sh
# sh scripts/install.sh install|uninstall PREFIX [DESTDIR]: the programs in bin/, and on Linux the menu entry,
# the icon and the .downside file type. With DESTDIR the files are only staged there, for a package.
set -eu
action=$1 prefix=$2 stage=${3:-}
case $prefix in
[~]/*) prefix=$HOME/${prefix#??} ;;
/*) ;;
*) prefix=$PWD/$prefix ;;
esac
root=$stage$prefix
id=org.downside.Downside
exe=
if [ "${OS:-}" = Windows_NT ]; then exe=.exe; fi

# place MODE SOURCE TARGET
place() {
	if [ "$action" = uninstall ]; then
		rm -f "$root/$3"
	elif ! { install -d "$(dirname "$root/$3")" && install -m "$1" "$2" "$root/$3"; }; then
		echo "Cannot write under $root. Install for yourself alone with: make install PREFIX=\$HOME/.local" >&2
		exit 1
	fi
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
if [ "$action" = install ]; then
	sh scripts/notices.sh >"$work/notices"
	# The menu may not have the prefix on its PATH, so the entry names the program in full.
	while IFS= read -r line; do
		case $line in
		Exec=*) printf 'Exec="%s/bin/downside" %%f\n' "$prefix" ;;
		*) printf '%s\n' "$line" ;;
		esac
	done <"scripts/linux/$id.desktop" >"$work/entry"
fi

place 755 "bin/downside$exe" "bin/downside$exe"
place 755 "bin/downside-cli$exe" "bin/downside-cli$exe"
place 644 "$work/notices" share/doc/downside/copyright
if [ "$(uname -s)" = Linux ]; then
	place 644 "$work/entry" "share/applications/$id.desktop"
	place 644 "scripts/linux/$id.xml" "share/mime/packages/$id.xml"
	place 644 assets/icon.png "share/icons/hicolor/512x512/apps/$id.png"
	place 644 assets/icon.svg "share/icons/hicolor/scalable/apps/$id.svg"
fi
[ -z "$stage" ] || exit 0

# A machine without a desktop lacks these commands, and has no use for them.
update-mime-database "$root/share/mime" >/dev/null 2>&1 || true
update-desktop-database "$root/share/applications" >/dev/null 2>&1 || true
touch -c "$root/share/icons/hicolor"
if [ "$action" = uninstall ]; then
	rmdir "$root/share/doc/downside" 2>/dev/null || true
	echo "Removed Downside from $prefix. Your projects and settings were left alone."
	exit 0
fi
echo "Installed downside and downside-cli in $prefix/bin."
case :$PATH: in
*:"$prefix/bin":*) ;;
*) echo "That folder is not on your PATH; add it to start them by name." ;;
esac
