package charset

import (
	"bytes"
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/transform"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// Encoder converts one XML document from UTF-8 to another set. It works on finished XML, so that
// hooks and signatures can come first. A character that the set lacks becomes a character
// reference where XML allows one, and is an error elsewhere.
type Encoder struct {
	// Name is the preferred name of the set.
	Name string

	encoding encoding.Encoding
	encoder  *encoding.Encoder
	holds    map[rune]bool // whether the set has each character that has been met
	place    place
	started  bool
}

// NewEncoder returns an encoder for a set that IANA lists, or nil if the name is empty or that of UTF-8.
func NewEncoder(name string) (*Encoder, error) {
	if name == "" || plain(name) == "utf8" {
		return nil, nil
	}
	found, err := ianaindex.IANA.Encoding(name)
	if err != nil || found == nil {
		return nil, fmt.Errorf("cannot write the character set %.40q; want a name such as ISO-8859-1, windows-1252 or UTF-16", name)
	}
	if preferred, err := ianaindex.MIME.Name(found); err == nil {
		name = preferred
	}
	return &Encoder{Name: name, encoding: found, encoder: found.NewEncoder(), holds: map[rune]bool{}}, nil
}

// Convert converts the next piece of the document, and corrects the XML declaration in the first.
// A piece must not end inside a character, or inside a delimiter such as "<![CDATA[".
func (e *Encoder) Convert(piece []byte, last bool) ([]byte, error) {
	if !e.started {
		e.started = true
		if declared, at := xmldecl.Encoding(piece); at > 0 {
			piece = slices.Concat(piece[:at], []byte(e.Name), piece[at+len(declared):])
		}
	}
	text, err := e.withReferences(piece)
	if err != nil {
		return nil, err
	}
	out := make([]byte, 0, len(text))
	for {
		written, read, err := e.encoder.Transform(out[len(out):cap(out)], text, last)
		if out, text = out[:len(out)+written], text[read:]; err != transform.ErrShortDst { //nolint:errorlint // it is never wrapped
			return out, err
		}
		out = slices.Grow(out, len(text)+64)
	}
}

// withReferences replaces each character that the set lacks.
func (e *Encoder) withReferences(piece []byte) ([]byte, error) {
	out := make([]byte, 0, len(piece))
	for len(piece) > 0 {
		c, size := utf8.DecodeRune(piece)
		switch {
		case c < utf8.RuneSelf:
			e.place, size = e.place.after(piece)
			out = append(out, piece[:size]...)
		case size == 1:
			return nil, fmt.Errorf("the byte 0x%02X is not valid UTF-8", piece[0])
		case e.has(c):
			out = append(out, piece[:size]...)
		case e.place == inText || e.place == inDoubleQuotes || e.place == inSingleQuotes:
			out = fmt.Appendf(out, "&#%d;", c)
		case e.place == inCDATA:
			out = fmt.Appendf(out, "]]>&#%d;<![CDATA[", c)
		default:
			return nil, fmt.Errorf("%s lacks the character %#U, and XML allows no reference to it in a name, a comment or an instruction: after %q",
				e.Name, c, bytes.ToValidUTF8(out[max(len(out)-40, 0):], nil))
		}
		piece = piece[size:]
	}
	return out, nil
}

// has reports whether a character beyond ASCII comes back unchanged from the set.
func (e *Encoder) has(c rune) bool {
	if c < 0xA0 {
		return false // many readers would take the byte of such a control character for windows-1252
	}
	holds, known := e.holds[c]
	if !known {
		encoded, err := e.encoding.NewEncoder().String(string(c))
		if err == nil {
			encoded, err = e.encoding.NewDecoder().String(encoded)
		}
		holds = err == nil && encoded == string(c)
		e.holds[c] = holds
	}
	return holds
}

// place is the kind of markup that a character stands in.
type place uint8

const (
	inText place = iota
	inTag
	inDoubleQuotes
	inSingleQuotes
	inCDATA
	inComment
	inInstruction
)

// delimiters lead from each place to the next. Longer ones come first.
var delimiters = [...][]struct {
	text string
	to   place
}{
	inText:         {{"<![CDATA[", inCDATA}, {"<!--", inComment}, {"<?", inInstruction}, {"<", inTag}},
	inTag:          {{`"`, inDoubleQuotes}, {"'", inSingleQuotes}, {">", inText}},
	inDoubleQuotes: {{`"`, inTag}},
	inSingleQuotes: {{"'", inTag}},
	inCDATA:        {{"]]>", inText}},
	inComment:      {{"-->", inText}},
	inInstruction:  {{"?>", inText}},
}

// after returns the place that follows the delimiter, or else the one byte, at the start of data.
func (p place) after(data []byte) (next place, size int) {
	for _, d := range delimiters[p] {
		if data[0] == d.text[0] && bytes.HasPrefix(data, []byte(d.text)) {
			return d.to, len(d.text)
		}
	}
	return p, 1
}
