// Package glossary explains the terms that the window uses, and finds them in a text.
package glossary

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Term is one entry.
type Term struct {
	Name, Meaning string
	// spellings are what to look for in a text, as plain words.
	spellings []string
}

// Each entry is a line of spellings between bars, the first of them its name, and then its meaning.
//
//go:embed terms.txt
var entries string

// Terms lists the entries in alphabetical order.
var Terms = sync.OnceValue(func() []Term {
	var terms []Term
	for entry := range strings.SplitSeq(strings.TrimSpace(strings.ReplaceAll(entries, "\r", "")), "\n\n") {
		head, meaning, _ := strings.Cut(entry, "\n")
		spellings := strings.Split(head, " | ")
		term := Term{Name: spellings[0], Meaning: strings.ReplaceAll(meaning, "\n", " ")}
		for _, spelling := range spellings {
			term.spellings = append(term.spellings, plain(spelling))
		}
		terms = append(terms, term)
	}
	slices.SortFunc(terms, func(a, b Term) int { return strings.Compare(a.spellings[0], b.spellings[0]) })
	return terms
})

// plain is a text's words in lower case, with a space on each side of each.
func plain(text string) string {
	// Value-at-Risk and the vector autoregression differ only in their capitals.
	text = strings.NewReplacer("VAR", "vector autoregression").Replace(text)
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return " " + strings.Join(words, " ") + " "
}

// In lists the terms that a text uses, in the order in which it first does.
func In(text string) []Term {
	text = plain(text)
	first := func(t Term) int {
		at := len(text)
		for _, spelling := range t.spellings {
			for _, form := range []string{spelling, strings.TrimSuffix(spelling, " ") + "s "} {
				if i := strings.Index(text, form); i >= 0 {
					at = min(at, i)
				}
			}
		}
		return at
	}
	found := slices.DeleteFunc(slices.Clone(Terms()), func(t Term) bool { return first(t) == len(text) })
	slices.SortStableFunc(found, func(a, b Term) int { return first(a) - first(b) })
	return found
}

// Index finds a term by any of its spellings, or returns −1.
func Index(name string) int {
	return slices.IndexFunc(Terms(), func(t Term) bool { return slices.Contains(t.spellings, plain(name)) })
}
