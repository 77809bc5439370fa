// Package charset converts XML between UTF-8 and other character sets. It is the one place that
// decides which set a document is in, for whole documents and for streams alike.
//
// A byte-order mark decides first, then the label of the transport, then the XML declaration.
// A lenient [Label] gives way where the bytes prove it wrong.
package charset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// Growth is the most memory that conversion takes, for each byte of a document.
const Growth = 4

const utf8Mark = "\xEF\xBB\xBF"

// Label is what the transport says of a document's character set.
type Label struct {
	// Name is empty if the transport says nothing.
	Name    string
	Lenient bool
}

// Choice is the character set that a document is read in.
type Choice struct {
	// Name is empty for a form of Unicode.
	Name string
	// Flaw says why a label was overruled, if one was.
	Flaw string
}

// Error is a fault in a document's character set, as opposed to a failure of its source.
type Error struct{ error }

// ToUTF8 converts a whole document, and drops its byte-order mark. It does not copy one that is
// UTF-8 already. With an error it returns the text that precedes the fault.
func (l Label) ToUTF8(document []byte) ([]byte, Choice, error) {
	if rest, padded := cutLeadingNULs(document); padded && l.Lenient {
		text, choice, err := l.ToUTF8(rest)
		choice.Flaw = cmp.Or(choice.Flaw, "the NULs that stand before the XML were passed over")
		return text, choice, err
	}
	if order, mark := utf16Order(document); order != nil {
		text, err := fromUTF16(document[mark:], order)
		return text, Choice{}, err
	}
	if rest, marked := bytes.CutPrefix(document, []byte(utf8Mark)); marked {
		return rest, Choice{}, nil
	}
	claims := l.claims(document)
	if claims.sayUTF8() {
		return document, Choice{}, nil
	}
	var seen evidence
	seen.add(document)
	var before []byte
	var failure error
	for _, choice := range claims.choices(seen) {
		text, err := fromLegacy(document, choice.Name)
		if err == nil {
			return text, choice, nil
		}
		if choice.Flaw == "" {
			before, failure = text, err
		}
	}
	return before, Choice{}, failure
}

// MayCopy reports whether [Label.ToUTF8] may have to copy a document. It looks only at the start.
func (l Label) MayCopy(document []byte) bool {
	order, _ := utf16Order(document)
	return order != nil || !l.claims(document).sayUTF8()
}

// cutLeadingNULs removes padding that would have a document taken for UTF-16.
func cutLeadingNULs(document []byte) (rest []byte, padded bool) {
	if len(document) < 2 || (document[0] != 0 && document[1] != 0) ||
		!bytes.Contains(document[:min(len(document), xmldecl.Room)], []byte("Envelope")) {
		return document, false
	}
	rest = bytes.TrimLeft(document, "\x00 \t\r\n")
	return rest, len(rest) < len(document)
}

// DeclaredAfterJunk returns the encoding of an XML declaration that stands before the envelope but
// not at the start, if the document is not UTF-8.
func DeclaredAfterJunk(document []byte) string {
	junk, _, _ := bytes.Cut(document[:min(len(document), 64<<10)], []byte("Envelope"))
	if declared := xmldecl.LateEncoding(junk); declared != "" && !utf8.Valid(document) {
		return declared
	}
	return ""
}

func lookUp(name string) (encoding.Encoding, error) {
	found, err := ianaindex.IANA.Encoding(name)
	if err != nil || found == nil {
		if found, err = htmlindex.Get(name); err != nil {
			return nil, Error{fmt.Errorf("unknown character set %.40q", name)}
		}
	}
	return found, nil
}

// fromLegacy converts data from the named set. The empty name leaves it as it is.
func fromLegacy(data []byte, name string) ([]byte, error) {
	if name == "" {
		return data, nil
	}
	legacy, err := lookUp(name)
	if err != nil {
		return nil, err
	}
	text, err := legacy.NewDecoder().Bytes(data)
	if err != nil {
		return nil, Error{fmt.Errorf("reading %s: %w", name, err)}
	}
	return checkReplacements(text, data, legacy, name)
}

// checkReplacements fails at the U+FFFD that a decoder silently puts for a bad byte, and returns
// the text before it. A few sets can hold that character, and then the text encodes back to data.
func checkReplacements(text, data []byte, legacy encoding.Encoding, name string) ([]byte, error) {
	bad := bytes.Index(text, []byte(string(utf8.RuneError)))
	if bad < 0 {
		return text, nil
	}
	if back, err := legacy.NewEncoder().Bytes(text); err == nil && bytes.Equal(back, data) {
		return text, nil
	}
	return text[:bad], Error{errors.New("a byte that is not valid in " + name)}
}
