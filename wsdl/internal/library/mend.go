package library

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// maxMends bounds how often one document is parsed again.
const maxMends = 12

var (
	// Inside a comment or a CDATA section, anything goes. The patterns match those to pass over them.
	declarationOrOpaque = regexp.MustCompile(`(?is)<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?xml\s[^<>]*>`)
	ampersandOrOpaque   = regexp.MustCompile(`(?s)<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|&(?:#?[\pL\pN_.-]+;)?`)

	// The tags br and b are those of a notice that PHP prints above its output.
	prologItem   = regexp.MustCompile(`(?s)^(?:<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>|</?(?:br|b)\s*/?>|[^<]+)`)
	contractRoot = regexp.MustCompile(`^<(?:[\w.-]+:)?(?:definitions|schema)\b(?:[^>"']|"[^"]*"|'[^']*')*>`)
	prefixInTag  = regexp.MustCompile(`^<([\w-]+):|\s([\w-]+):[\w.-]+\s*=`)
)

// remedies are tried on the whole text if their sign is in the tag with the fault, or just after it.
var remedies = []struct {
	sign  string
	apply func(text []byte) []byte
	what  string
}{
	{"<?", blankLateDeclarations, "the XML declaration must come first, and was passed over"},
	{"&", escapeAmpersands, `a bare "&" was read as "&amp;"`},
	{"&", numberHTMLEntities, "an entity that only HTML has was read as in HTML"},
	{"\u00a0", plainSpaces, "a no-break space in a tag was read as a space"},
}

// mend gives a text without the fault at an offset, and says what it did. It says nothing if the
// fault is not one with an evident meaning. No line changes its number.
func mend(text []byte, at int) (mended []byte, what string) {
	root := rootOffset(text)
	if !contractRoot.Match(text[root:]) {
		return nil, ""
	}
	if at < root || bytes.Contains(text[:root], []byte("<br")) {
		if mended = blankBanner(text, root); !bytes.Equal(mended, text) {
			return mended, "the text above the document was passed over"
		}
	}
	if mended = blankTrailer(text, at); !bytes.Equal(mended, text) {
		return mended, "the text below the document was passed over"
	}
	// The fault is in this tag, or in the text after it.
	start := max(bytes.LastIndexByte(text[:min(at+1, len(text))], '<'), 0)
	around, _, _ := bytes.Cut(text[start+1:], []byte("<"))
	for _, r := range remedies {
		if bytes.Contains(text[start:][:1+len(around)], []byte(r.sign)) {
			if mended = r.apply(text); !bytes.Equal(mended, text) {
				return mended, r.what
			}
		}
	}
	if bytes.Contains(text[max(at-2, 0):min(at+2, len(text))], []byte("--")) {
		if mended = blankDashes(text); !bytes.Equal(mended, text) {
			return mended, `"--" is not allowed inside a comment, and was passed over`
		}
	}
	return declarePrefix(text, root, text[start:][:1+len(around)])
}

// rootOffset gives where the first element starts.
func rootOffset(text []byte) (offset int) {
	for {
		item := prologItem.Find(text[offset:])
		if item == nil {
			return offset
		}
		offset += len(item)
	}
}

func blank(text []byte) []byte {
	return bytes.Map(func(c rune) rune {
		if c == '\n' || c == '\r' || c == '\t' {
			return c
		}
		return ' '
	}, text)
}

// blankBanner removes what is not markup before the root, as a browser puts there.
func blankBanner(text []byte, root int) (mended []byte) {
	for offset := 0; offset < root; {
		item := prologItem.Find(text[offset:])
		if offset += len(item); !bytes.HasPrefix(item, []byte("<?")) && !bytes.HasPrefix(item, []byte("<!")) {
			item = blank(item)
		}
		mended = append(mended, item...)
	}
	return append(mended, text[root:]...)
}

func blankLateDeclarations(text []byte) []byte {
	isFirst := bytes.HasPrefix(bytes.TrimLeft(text, " \t\r\n"), []byte("<?xml "))
	return declarationOrOpaque.ReplaceAllFunc(text, func(match []byte) []byte {
		if match[1] == '!' || isFirst {
			isFirst = false
			return match
		}
		return blank(match)
	})
}

// escapeAmpersands undoes what a browser does when it shows "&amp;".
func escapeAmpersands(text []byte) []byte {
	return ampersandOrOpaque.ReplaceAllFunc(text, func(match []byte) []byte {
		if len(match) == 1 {
			return []byte("&amp;")
		}
		return match
	})
}

// declarePrefix has the root declare a customary prefix of a tag.
func declarePrefix(text []byte, root int, tag []byte) (mended []byte, what string) {
	rootTag := contractRoot.Find(text[root:])
	end := root + len(bytes.TrimRight(rootTag, "/>"))
	for _, match := range prefixInTag.FindAllSubmatch(head(tag), -1) {
		prefix := string(match[1]) + string(match[2])
		space := dom.CustomarySpace(prefix)
		if space != "" && !regexp.MustCompile(`\sxmlns:`+prefix+`\s*=`).Match(rootTag) {
			declaration := fmt.Appendf(nil, ` xmlns:%s="%s"`, prefix, space)
			return slices.Concat(text[:end], declaration, text[end:]), fmt.Sprintf("the prefix %s is not declared, and was taken for %s", prefix, space)
		}
	}
	return nil, ""
}
