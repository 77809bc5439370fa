// Package charset converts a message to UTF-8, and notices where HTTP has labelled it wrongly.
package charset

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Growth is the most memory that conversion takes, for each byte of a document.
const Growth = 4

// head is enough of a document to hold its XML declaration.
func head(document []byte) []byte { return document[:min(len(document), 1024)] }

// MayConvert reports whether [xmlio.ToUTF8] may have to copy a document. It looks only at the start.
func MayConvert(document []byte, label string) bool {
	start := head(document)
	return len(start) > 0 && (copies(start, label) || copies(start, ""))
}

func copies(document []byte, label string) bool {
	text, err := xmlio.ToUTF8(document, label)
	return err != nil || (len(text) > 0 && &text[len(text)-1] != &document[len(document)-1])
}

// ToUTF8 is like [xmlio.ToUTF8], but overrules a label from HTTP that the document proves wrong.
// It then says so in flaw.
func ToUTF8(document []byte, label string) (text []byte, flaw string, err error) {
	if IsLegacy(label) && copies(head(document), label) && hasNonASCII(document) {
		if better := overrule(document, label); better != "" {
			if text, err := xmlio.ToUTF8(document, better); err == nil {
				return text, mislabelled(label, better), nil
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

// ForStream chooses the label for a document of which only the start is known. Where that is plain
// ASCII and declares UTF-8, it takes UTF-8: a wrong choice then ends in an error, and not in garbled text.
func ForStream(start []byte, label string) (better, flaw string) {
	start = start[:bytes.LastIndexByte(start, '>')+1] // so as not to end inside a character
	if len(start) == 0 || !copies(head(start), label) || (!hasNonASCII(start) && !declaration.Match(head(start))) {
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
	return fmt.Sprintf("the charset %.40q of the Content-Type does not fit the message; read as %.40s", label, used)
}

const declarationPattern = `<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)`

var (
	declaration     = regexp.MustCompile(`^\s*` + declarationPattern)
	lateDeclaration = regexp.MustCompile(declarationPattern)
)

// DeclaredAfterJunk gives the encoding of an XML declaration that stands before the envelope but
// not at the start, if the document is not UTF-8.
func DeclaredAfterJunk(document []byte) string {
	junk, _, _ := bytes.Cut(document[:min(len(document), 64<<10)], []byte("Envelope"))
	if match := lateDeclaration.FindSubmatch(junk); match != nil && !utf8.Valid(document) {
		return string(match[1])
	}
	return ""
}

// overrule gives a label that fits better, if there is one. Text in a legacy character set is
// next to never valid UTF-8, and servers send the Western labels whatever they hold.
func overrule(document []byte, label string) string {
	var declared string
	if match := declaration.FindSubmatch(head(document)); match != nil {
		declared = string(match[1])
	}
	switch {
	case isUnicode(declared) || (declared == "" && isWestern(label)):
		if utf8.Valid(document) {
			return "UTF-8"
		}
	case declared != "" && isWestern(label) && plain(declared) != plain(label):
		return declared
	}
	return ""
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
