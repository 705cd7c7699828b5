// Package numbers reads numbers as they are typed in different countries, and the marks for a missing value.
package numbers

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Marks is a set of decimal marks.
type Marks uint8

// The decimal marks.
const (
	Point Marks = 1 << iota
	Comma
	Either = Point | Comma
)

// Number is a text that has been recognised as a number, whose value may still depend on the decimal mark.
type Number struct {
	// Marks has the decimal marks under which the text is a number.
	Marks Marks
	// Percent and Flagged report a percent sign, and a footnote such as the p of "1.2 p".
	Percent, Flagged bool

	negative bool
	// digits has the separators as written, and exponent its e.
	digits, exponent string
	// separators counts the characters of digits that are not digits.
	separators int
}

// Ambiguous reports whether the value depends on a decimal mark that the text does not show, as in 1,234.
func (n Number) Ambiguous() bool {
	return n.Marks == Either && n.separators > 0 && strings.ContainsAny(n.digits, ".,")
}

// Scan recognises a number: with a sign or brackets, thousands separators, an exponent, a currency or percent sign, and a flag.
func Scan(text string) (Number, bool) {
	var n Number
	rest := strings.TrimPrefix(text, "'")
	if rest == "" {
		return n, false
	}
	if !isDigit(rest[len(rest)-1]) {
		rest = n.cutSuffixes(rest)
	}
	rest = n.cutPrefixes(rest)
	if rest == "" || (!isDigit(rest[0]) && rest[0] != '.' && rest[0] != ',') {
		return n, false
	}
	n.digits = rest
	for i := range len(rest) {
		if rest[i]|0x20 == 'e' {
			n.digits, n.exponent = rest[:i], rest[i:]
			break
		}
		if !isDigit(rest[i]) {
			n.separators++
		}
	}
	if n.exponent != "" && !n.checkExponent() {
		return n, false
	}
	if wellFormed(n.digits, '.') {
		n.Marks |= Point
	}
	if wellFormed(n.digits, ',') {
		n.Marks |= Comma
	}
	return n, n.Marks != 0
}

// Value gives the number under one decimal mark. It fails if the text does not allow the mark, or overflows.
func (n Number) Value(mark Marks) (float64, bool) {
	if n.Marks&mark == 0 {
		return 0, false
	}
	plain := n.digits
	if n.separators > 1 || (n.separators == 1 && (mark == Comma || strings.IndexByte(plain, '.') < 0)) {
		decimal := map[Marks]rune{Point: '.', Comma: ','}[mark]
		plain = strings.Map(func(r rune) rune {
			switch {
			case r == decimal:
				return '.'
			case r >= '0' && r <= '9':
				return r
			default:
				return -1
			}
		}, plain)
	}
	x, err := strconv.ParseFloat(plain+n.exponent, 64)
	if n.negative && x != 0 {
		x = -x
	}
	return x, err == nil
}

const (
	spaces     = " \u00a0\u202f\u2009"
	minuses    = "-−–‐‑﹣－"
	currencies = "$€£¥₹₩₽₺"
)

func (n *Number) cutSuffixes(text string) string {
	if inner, ok := strings.CutPrefix(text, `="`); ok {
		text = strings.TrimSuffix(inner, `"`)
	}
	text, n.Flagged = cutFlag(text)
	text = n.cutUnit(text)
	if open := strings.IndexByte(text, '('); open >= 0 && strings.HasSuffix(text, ")") && strings.Trim(text[:open], currencies+spaces) == "" {
		n.negative = true
		return n.cutUnit(strings.Trim(text[open+1:len(text)-1], spaces))
	}
	if last, size := utf8.DecodeLastRuneInString(text); strings.ContainsRune(minuses, last) {
		n.negative = true
		return text[:len(text)-size]
	}
	return text
}

func (n *Number) cutUnit(text string) string {
	text, percent := strings.CutSuffix(text, "%")
	n.Percent = n.Percent || percent
	return strings.TrimRight(text, currencies+spaces)
}

func (n *Number) cutPrefixes(text string) string {
	signed := n.negative
	for text != "" && !isDigit(text[0]) {
		first, size := utf8.DecodeRuneInString(text)
		switch {
		case !signed && (first == '+' || strings.ContainsRune(minuses, first)):
			signed, n.negative = true, first != '+'
		case !strings.ContainsRune(currencies+spaces, first):
			return text
		}
		text = text[size:]
	}
	return text
}

// cutFlag cuts off a footnote: asterisks, or the letters that statistical offices use for provisional, estimated
// and the like. Letters that could be a magnitude (k, m, bn) are not among them.
func cutFlag(text string) (string, bool) {
	if rest := strings.TrimRight(text, "*†‡"); rest != text {
		return strings.TrimRight(rest, spaces), true
	}
	rest, letters := text, ""
	if open := strings.LastIndexAny(text, "(["); open > 0 && strings.ContainsAny(text[len(text)-1:], ")]") {
		rest, letters = text[:open], strings.ToLower(text[open+1:len(text)-1])
	} else if space := strings.LastIndexByte(text, ' '); space > 0 {
		rest, letters = text[:space], text[space+1:]
	} else if strings.HasSuffix(text, "p") || strings.HasSuffix(text, "r") {
		rest, letters = text[:len(text)-1], "p"
	}
	if letters == "" || len(letters) > 3 || letters == "bn" || strings.Trim(letters, "bcdefnprsuzEPR") != "" {
		return text, false
	}
	return strings.TrimRight(rest, spaces), true
}

func (n *Number) checkExponent() bool {
	n.exponent = strings.Replace(n.exponent, "−", "-", 1)
	_, err := strconv.Atoi(n.exponent[1:])
	return err == nil
}

// wellFormed reports whether digits is a whole part, perhaps in groups, and then perhaps the mark and a fraction.
func wellFormed(digits string, mark byte) bool {
	whole, fraction := digits, ""
	if at := strings.IndexByte(digits, mark); at >= 0 {
		whole, fraction = digits[:at], digits[at+1:]
	}
	if leadingDigits(fraction) < len(fraction) {
		return false
	}
	first := leadingDigits(whole)
	if first == len(whole) {
		return whole != "" || fraction != ""
	}
	separator, size := utf8.DecodeRuneInString(whole[first:])
	if first == 0 || first > 3 || whole[0] == '0' || !strings.ContainsRune(".,'’"+spaces, separator) {
		return false
	}
	for rest := whole[first:]; rest != ""; {
		group, ok := strings.CutPrefix(rest, whole[first:first+size])
		length := leadingDigits(group)
		rest = group[length:]
		// India groups by two before the last three.
		if indian := length == 2 && rest != "" && separator == ','; !ok || (length != 3 && !indian) {
			return false
		}
	}
	return true
}

func leadingDigits(text string) int {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return n
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
