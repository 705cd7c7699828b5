#!/bin/sh
# Prints the licences that go with the programs: ours, the data's, and those of each module built into them.
# GOOS chooses the system, since each has modules of its own.
set -eu
cat LICENSE
echo
cat NOTICE.md

show() {
	printf '\n\n======== %s ========\n\n' "$1"
	cat "$2"
}

# Debian keeps Go's licence elsewhere.
for file in "$(go env GOROOT)/LICENSE" "$(go env GOROOT)/../LICENSE" /usr/share/doc/golang-*-go/copyright; do
	if [ -f "$file" ]; then
		show Go "$file"
		break
	fi
done

modules=$(CGO_ENABLED=1 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' . ./app/cmd/downside-cli)
printf '%s\n' "$modules" | sort -u | while read -r module dir; do
	# Below a module's top are the licences of its fonts and of the C code that it carries.
	files=$(cd "$dir" && find . -type f \( -iname 'licen[cs]e*' -o -iname '*-licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \
		-o -iname 'ofl*' -o -name FTL.txt -o -name ftl.txt \) ! -name '*.go' ! -path '*/testdata/*' | sort)
	if [ -z "$files" ]; then
		echo "$module has no licence file; see to that before shipping it." >&2
		exit 1
	fi
	printf '%s\n' "$files" | while read -r file; do show "$module: ${file#./}" "$dir/$file"; done
done
