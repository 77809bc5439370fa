package library

import (
	"bytes"
	"fmt"
	"html"
	"regexp"
)

var (
	tagOrOpaque    = regexp.MustCompile(`(?s)<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<(?:[^<>"']|"[^<"]*"|'[^<']*')*>`)
	valueOrNoBreak = regexp.MustCompile(`"[^"]*"|'[^']*'|\x{a0}`)
	rootEndTag     = regexp.MustCompile(`</(?:[\w.-]+:)?(?:definitions|schema)\s*>`)
)

// blankTrailer removes what follows the root, such as a server's footer, if the fault is there.
// A second document is no footer: its end is then the last one, and comes after the fault.
func blankTrailer(text []byte, at int) []byte {
	ends := rootEndTag.FindAllIndex(text, -1)
	if ends == nil {
		return text
	}
	end := ends[len(ends)-1][1]
	if at < end {
		return text
	}
	return append(text[:end:end], blank(text[end:])...)
}

// blankDashes removes each "--" from inside the comments.
func blankDashes(text []byte) []byte {
	return tagOrOpaque.ReplaceAllFunc(text, func(match []byte) []byte {
		inside, isComment := bytes.CutPrefix(match, []byte("<!--"))
		inside, isClosed := bytes.CutSuffix(inside, []byte("-->"))
		if !isComment || !isClosed || !bytes.Contains(match[len("<!--"):len(match)-len("->")], []byte("--")) {
			return match
		}
		return fmt.Appendf(nil, "<!--%s-->", bytes.ReplaceAll(inside, []byte("-"), []byte(" ")))
	})
}

// plainSpaces undoes the no-break spaces that a web page has between the attributes of a tag.
func plainSpaces(text []byte) []byte {
	return tagOrOpaque.ReplaceAllFunc(text, func(tag []byte) []byte {
		if tag[1] == '!' {
			return tag
		}
		return valueOrNoBreak.ReplaceAllFunc(tag, func(match []byte) []byte {
			if match[0] == '"' || match[0] == '\'' {
				return match
			}
			return []byte(" ")
		})
	})
}

// numberHTMLEntities writes out the entities that only HTML has, such as "&nbsp;".
func numberHTMLEntities(text []byte) []byte {
	if bytes.Contains(text, []byte("<!ENTITY")) {
		return text // the document may give them a meaning of its own
	}
	return ampersandOrOpaque.ReplaceAllFunc(text, func(match []byte) []byte {
		if match[0] != '&' {
			return match
		}
		meaning := []rune(html.UnescapeString(string(match)))
		if len(meaning) != 1 || meaning[0] < '\u00a0' {
			return match
		}
		return fmt.Appendf(nil, "&#%d;", meaning[0])
	})
}
