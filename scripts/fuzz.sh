#!/bin/sh
# Runs every fuzz target in turn for the given time, since go test takes only one at once.
set -eu
grep -rE --include='*_test.go' '^func Fuzz' app charts models | while IFS=: read -r file line; do
	target=${line#func }
	target=${target%%(*}
	echo "== $target in $(dirname "$file")"
	go test "./$(dirname "$file")" -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 1s
done

echo "== property tests, on new cases"
unset RAPID_SEED RAPID_NOFAILFILE
grep -rl --include='*_test.go' '"pgregory.net/rapid"' app charts models | sed 's|^|./|; s|/[^/]*$||' | sort -u |
	RAPID_CHECKS=${RAPID_CHECKS:-2000} xargs go test -count 1 -timeout 2h
