package analysis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// unknown is the error for a word that is not one of the valid ones. It offers the nearest.
func unknown(what, word string, valid []string) error {
	if len(valid) == 0 {
		return fmt.Errorf("unknown %s %q; there are none to choose from", what, word)
	}
	nearest := slices.MinFunc(valid, func(a, b string) int {
		return levenshtein.ComputeDistance(plain(word), plain(a)) - levenshtein.ComputeDistance(plain(word), plain(b))
	})
	const listed = 16
	choices := strings.Join(valid[:min(len(valid), listed)], ", ")
	if len(valid) > listed {
		choices += ", …"
	}
	return fmt.Errorf("unknown %s %q; did you mean %q? The choices are %s", what, word, nearest, choices)
}
