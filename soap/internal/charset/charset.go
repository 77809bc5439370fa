// Package charset converts a message to UTF-8, and notices where it is labelled wrongly.
package charset

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Growth is the most memory that conversion takes, for each byte of a document.
const Growth = 4

// head is enough of a document to hold its XML declaration.
func head(document []byte) []byte { return document[:min(len(document), xmldecl.Room)] }

// MayConvert reports whether [xmlio.ToUTF8] may have to copy a document. It looks only at the start.
func MayConvert(document []byte, label string) bool {
	start := head(document)
	return len(start) > 0 && (copies(start, label) || copies(start, ""))
}

func copies(document []byte, label string) bool {
	text, err := xmlio.ToUTF8(document, label)
	return err != nil || (len(text) > 0 && &text[len(text)-1] != &document[len(document)-1])
}

// ToUTF8 is like [xmlio.ToUTF8], but overrules a label that the document proves wrong. It then says so in flaw.
func ToUTF8(document []byte, label string) (text []byte, flaw string, err error) {
	if rest, padded := cutLeadingNULs(document); padded {
		text, flaw, err = ToUTF8(rest, label)
		return text, cmp.Or(flaw, "the NULs that stand before the XML were passed over"), err
	}
	if stated := legacyLabel(document, label); stated != "" && hasNonASCII(document) {
		if better := overrule(document, stated); better != "" {
			if text, err := xmlio.ToUTF8(document, better); err == nil {
				return text, mislabelled(stated, better), nil
			}
		}
	}
	text, err = xmlio.ToUTF8(document, label)
	if err == nil || label == "" {
		return text, "", err
	}
	// The label is unknown or cannot be right, so the document speaks for itself.
	if text, otherErr := xmlio.ToUTF8(document, ""); otherErr == nil && utf8.Valid(text) {
		return text, mislabelled(label, "what the document itself says"), nil
	}
	return nil, "", err
}

// cutLeadingNULs removes padding that would have a document taken for UTF-16.
func cutLeadingNULs(document []byte) (rest []byte, padded bool) {
	if bytes.IndexByte(document[:min(len(document), 2)], 0) < 0 || !bytes.Contains(head(document), []byte("Envelope")) {
		return document, false
	}
	rest = bytes.TrimLeft(document, "\x00 \t\r\n")
	return rest, len(rest) < len(document)
}

// legacyLabel gives the character set that a document would be converted from, unless that is a form of Unicode.
func legacyLabel(document []byte, label string) string {
	start := head(document)
	switch {
	case IsLegacy(label) && copies(start, label):
		return label
	case label == "" && len(start) > 0 && copies(start, ""):
		if declared := xmldecl.EncodingName(document); IsLegacy(declared) {
			return declared
		}
	}
	return ""
}

// ForStream chooses the label for a document of which only the start is known. Where that is plain
// ASCII and declares UTF-8, it takes UTF-8: a wrong choice then ends in an error, and not in garbled text.
func ForStream(start []byte, label string) (better, flaw string) {
	start = start[:bytes.LastIndexByte(start, '>')+1] // so as not to end inside a character
	if len(start) == 0 || !copies(head(start), label) || (!hasNonASCII(start) && xmldecl.EncodingName(start) == "") {
		return label, ""
	}
	if better = overrule(start, label); better == "" {
		return label, ""
	}
	return better, mislabelled(label, better)
}

// IsLegacy reports whether a label names anything but a form of Unicode.
func IsLegacy(label string) bool { return label != "" && !isUnicode(label) }

func mislabelled(label, used string) string {
	return fmt.Sprintf("the charset %.40q does not fit the message; read as %.40s", label, used)
}

// DeclaredAfterJunk gives the encoding of an XML declaration that stands before the envelope but
// not at the start, if the document is not UTF-8.
func DeclaredAfterJunk(document []byte) string {
	junk, _, _ := bytes.Cut(document[:min(len(document), 64<<10)], []byte("Envelope"))
	if declared := xmldecl.LateEncoding(junk); declared != "" && !utf8.Valid(document) {
		return declared
	}
	return ""
}

// overrule gives a label that fits better than a legacy one, if there is one. Text in a legacy
// character set is next to never valid UTF-8, and servers send the Western labels whatever they hold.
func overrule(document []byte, label string) string {
	declared := xmldecl.EncodingName(document)
	if IsLegacy(declared) && isWestern(label) && plain(declared) != plain(label) {
		return declared
	}
	// Latin-1 has only unused control characters where Windows has the euro sign and curly quotes.
	disproved := plain(label) == "iso88591" && slices.ContainsFunc(document, func(c byte) bool { return c >= 0x80 && c < 0xA0 })
	doubted := disproved || isUnicode(declared) || (declared == "" && (isSingleByte(label) || hasLongUTF8(document)))
	switch {
	case doubted && utf8.Valid(document):
		return "UTF-8"
	case disproved:
		return "windows-1252"
	}
	return ""
}

// hasLongUTF8 reports whether a document, if it is valid UTF-8, has too much of that for chance.
// One character in seven of a set such as GBK is also one of UTF-8.
func hasLongUTF8(document []byte) bool {
	const enough = 6 // bytes beyond the first of each character
	return len(document)-utf8.RuneCount(document) >= enough
}

func hasNonASCII(document []byte) bool {
	return bytes.ContainsFunc(document, func(c rune) bool { return c >= utf8.RuneSelf })
}

func isUnicode(label string) bool {
	return len(label) > 3 && strings.EqualFold(label[:3], "utf")
}

var punctuation = strings.NewReplacer("-", "", "_", "")

// plain gives one spelling for the labels of a character set.
func plain(label string) string {
	switch name := punctuation.Replace(strings.ToLower(label)); name {
	case "latin1", "l1":
		return "iso88591"
	case "cp1252":
		return "windows1252"
	case "ascii":
		return "usascii"
	default:
		return name
	}
}

func isWestern(label string) bool {
	name := plain(label)
	return name == "iso88591" || name == "iso885915" || name == "windows1252" || name == "usascii"
}

func isSingleByte(label string) bool {
	families := []string{"iso8859", "windows125", "cp125", "koi8", "usascii"}
	return slices.ContainsFunc(families, func(family string) bool { return strings.HasPrefix(plain(label), family) })
}
