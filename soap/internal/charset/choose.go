package charset

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// claims are what the transport and the XML declaration say of a document.
type claims struct {
	Label
	declared string // as it is written
	// declaredName is as much of declared as can be a name, and so empty for a template's placeholder.
	declaredName string
}

// ebcdicStart is "<?xm" in EBCDIC.
const ebcdicStart = "\x4C\x6F\xA7\x94"

func (l Label) claims(document []byte) claims {
	const usual, usualInCapitals = `<?xml version="1.0" encoding="utf-8"`, `<?xml version="1.0" encoding="UTF-8"`
	if start := document[:min(len(document), len(usual))]; string(start) == usual || string(start) == usualInCapitals {
		return claims{l, "utf-8", "utf-8"}
	}
	if bytes.HasPrefix(document, []byte(ebcdicStart)) {
		// The code pages of EBCDIC agree on the characters of a declaration, and this one has every byte.
		document, _ = charmap.CodePage037.NewDecoder().Bytes(document[:min(len(document), xmldecl.Room)])
	}
	c := claims{Label: l}
	if c.declared, _ = xmldecl.Encoding(document); c.declared != "" {
		c.declaredName = xmldecl.EncodingName(document)
	}
	return c
}

// sayUTF8 reports whether nothing names a legacy set, so that the bytes need not be looked at.
func (c claims) sayUTF8() bool { return !isLegacy(c.Name) && !isLegacy(c.declared) }

// evidence is what the bytes of a document tell of its character set.
type evidence struct {
	nonASCII, notUTF8 bool
	// controls is set by a byte from 0x80 to 0x9F. ISO-8859-1 has only unused control characters
	// there, where Windows has the euro sign and curly quotes.
	controls bool
	// continuations counts the bytes beyond the first of each character of UTF-8, up to beyondChance.
	continuations int
}

// beyondChance is enough UTF-8 to be no accident. One character in seven of a set such as GBK is also one of UTF-8.
const beyondChance = 6

// add takes in more bytes, which do not end inside a character of UTF-8.
func (e *evidence) add(data []byte) {
	first := slices.IndexFunc(data, func(c byte) bool { return c >= utf8.RuneSelf })
	if first < 0 {
		return
	}
	data = data[first:]
	e.nonASCII = true
	e.notUTF8 = e.notUTF8 || !utf8.Valid(data)
	e.controls = e.controls || slices.ContainsFunc(data, func(c byte) bool { return c >= 0x80 && c < 0xA0 })
	if !e.notUTF8 && e.continuations < beyondChance {
		e.continuations = min(e.continuations+len(data)-utf8.RuneCount(data), beyondChance)
	}
}

// choices returns the sets to try, best first. Exactly one has no flaw: that which the standards prescribe.
func (c claims) choices(seen evidence) (list []Choice) {
	if stated := cmp.Or(c.Name, c.declaredName); c.Lenient && seen.nonASCII && isLegacy(stated) {
		if better := c.overrule(stated, seen); better != "" {
			list = append(list, Choice{legacyName(better), mislabelled(stated, better)})
		}
	}
	switch {
	case isLegacy(c.Name):
		list = append(list, Choice{Name: c.Name})
	case c.Name != "" && !seen.notUTF8:
		return append(list, Choice{})
	default: // Servers label everything UTF-8. Where the bytes disagree, the declaration knows better.
		return append(list, Choice{Name: legacyName(c.declared)})
	}
	// If the label is unknown or cannot be right, the document speaks for itself.
	if c.Lenient && (isLegacy(c.declared) || !seen.notUTF8) {
		list = append(list, Choice{legacyName(c.declared), mislabelled(c.Name, "what the document itself says")})
	}
	return list
}

// overrule returns a set that fits better than a stated legacy one, if there is one. Text in a legacy
// set is next to never valid UTF-8, and servers send the Western labels whatever they hold.
func (c claims) overrule(stated string, seen evidence) string {
	declared := c.declaredName
	if isLegacy(declared) && isWestern(stated) && plain(declared) != plain(stated) {
		return declared
	}
	disproved := plain(stated) == latin1 && seen.controls
	doubted := disproved || isUnicode(declared) || (declared == "" && (isSingleByte(stated) || seen.continuations == beyondChance))
	switch {
	case doubted && !seen.notUTF8:
		return "UTF-8"
	case disproved:
		return "windows-1252"
	}
	return ""
}

func mislabelled(label, used string) string {
	return fmt.Sprintf("the charset %.40q does not fit the message; read as %.40s", label, used)
}

// Extends reports whether c reads as earlier does all text that did not give cause to choose again.
func (c Choice) Extends(earlier Choice) bool {
	now, before := plain(c.Name), plain(earlier.Name)
	return now == before || (now == windows1252 && before == latin1)
}

// isUnicode reports whether a label means UTF-8. That of UTF-16 does too: a document that can be
// read bytewise has been converted without its label being changed.
func isUnicode(label string) bool {
	for _, known := range [...]string{"utf-8", "utf8", "utf-16", "utf-16le", "utf-16be"} {
		if strings.EqualFold(label, known) {
			return true
		}
	}
	return false
}

func isLegacy(label string) bool { return label != "" && label != "utf-8" && !isUnicode(label) }

func legacyName(label string) string {
	if isUnicode(label) {
		return ""
	}
	return label
}

// Some names as plain spells them.
const (
	latin1      = "iso88591"
	windows1252 = "windows1252"
	ascii       = "usascii"
)

var punctuation = strings.NewReplacer("-", "", "_", "")

// plain returns one spelling for the labels of a character set.
func plain(label string) string {
	switch name := punctuation.Replace(strings.ToLower(label)); name {
	case "latin1", "l1":
		return latin1
	case "cp1252":
		return windows1252
	case "ascii":
		return ascii
	default:
		return name
	}
}

func isWestern(label string) bool {
	return slices.Contains([]string{latin1, "iso885915", windows1252, ascii}, plain(label))
}

func isSingleByte(label string) bool {
	families := []string{"iso8859", "windows125", "cp125", "koi8", ascii}
	return slices.ContainsFunc(families, func(family string) bool { return strings.HasPrefix(plain(label), family) })
}

func hasNonASCII(data []byte) bool {
	return bytes.ContainsFunc(data, func(c rune) bool { return c >= utf8.RuneSelf })
}
