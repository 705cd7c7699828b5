// Package decode turns the bytes of a text file into text.
package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"downside/app/importer/internal/note"
)

// Text decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else the given code page
// (Windows-1252 when ""). Every line of the result ends in a line feed alone.
func Text(data []byte, codePage string, log *note.Log) (string, error) {
	from := wide(data)
	if from == nil {
		data = bytes.TrimPrefix(data, []byte("\ufeff"))
	}
	legacy := from == nil && !utf8.Valid(data)
	var err error
	if legacy {
		codePage = cmp.Or(codePage, "windows-1252")
		if from, err = htmlindex.Get(codePage); err != nil {
			return "", fmt.Errorf("%q is not an encoding; try windows-1252", codePage)
		}
	}
	if from != nil {
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the text cannot be decoded (%w); save it as CSV UTF-8", err)
		}
	}
	text := strings.TrimRight(strings.TrimPrefix(string(data), "\ufeff"), "\x00\x1a")
	if strings.IndexByte(text, 0) >= 0 {
		return "", errors.New("this is neither text nor an Excel workbook; save the data as .csv or .xlsx")
	}
	if legacy {
		log.Assume(note.Fixed("encoding", codePage), "The file is not Unicode, and was read as %s. If names look wrong, choose another encoding.", codePage)
	}
	if strings.IndexByte(text, '\r') >= 0 {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

// wide recognises UTF-16 and UTF-32 by their marks, and UTF-16 also by the zero byte that goes with every digit.
func wide(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	sample := data[:min(len(data), 4096)]
	var zeros [2]int
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	onlyAt := func(side int) bool { return zeros[side] > len(sample)/8 && zeros[side] > 8*zeros[1-side] }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), onlyAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), onlyAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	default:
		return nil
	}
}
