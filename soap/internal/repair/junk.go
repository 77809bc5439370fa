package repair

import (
	"bytes"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// prolog moves to the root's start tag, and takes out all that stands before it.
func (m *mender) prolog() bool {
	start, found := m.nextRootTag(0)
	if !found || start == len(m.data) || m.data[start+1] == '/' {
		return false
	}
	m.out.Grow(len(m.data) + 1024)
	m.dropJunk(0, start, "what stands before the root element is no part of the XML, and was passed over")
	m.pos = start
	m.rootNameEnd = m.out.Len() + m.nameEnd(start+1) - start
	return true
}

// epilog takes out all that follows the root. A second root is no junk: either might be the one that is meant.
func (m *mender) epilog() bool {
	if next, found := m.nextRootTag(m.pos); !found || next < len(m.data) {
		return false
	}
	m.dropJunk(m.pos, len(m.data), "what follows the root element is no part of the XML, and was passed over")
	return true
}

// nextRootTag finds a start or end tag with the root's name, or else the end of the document.
// It fails at a DTD other than a web page's, since that could change what the document means.
func (m *mender) nextRootTag(from int) (offset int, ok bool) {
	commentsClose := true
	for i := m.find(from, "<"); i >= 0; i = m.find(i+1, "<") {
		switch rest := m.data[i:]; {
		case hasPrefix(rest, "<!--") && commentsClose:
			end := m.find(i+len("<!--"), "-->")
			commentsClose = end >= 0
			i = max(i, end)
		case hasPrefix(rest, "<!ENTITY"), hasPrefixFold(rest, "<!DOCTYPE") && !hasPrefixFold(rest, "<!DOCTYPE html"):
			return 0, false
		case hasPrefix(rest, "</") && m.namesRoot(i+2), m.namesRoot(i + 1):
			return i, true
		}
	}
	return len(m.data), true
}

func (m *mender) namesRoot(start int) bool {
	name := m.data[start:m.nameEnd(start)]
	_, local := split(name)
	return len(name) > 0 && (m.root == "" || string(local) == m.root)
}

// dropJunk blanks data[start:end], and records a repair unless XML allows all of it there.
func (m *mender) dropJunk(start, end int, reason string) {
	m.blank(start, end)
	first := m.skipSpace(0)
	for i := m.skipSpace(start); i < end; i = m.skipSpace(i) {
		next := m.pastMisc(i, i == first)
		if next < 0 || next > end {
			m.note(i, i+len(xmlchar.Trim(m.data[i:end])), reason)
			return
		}
		i = next
	}
}

// pastMisc returns the end of the well-formed comment or processing instruction at i, or -1.
func (m *mender) pastMisc(i int, first bool) int {
	var end int
	switch rest := m.data[i:]; {
	case hasPrefix(rest, "<!--"):
		if end = m.find(i+len("<!--"), "--"); end < 0 || !hasPrefix(m.data[end:], "-->") {
			return -1
		}
		end += len("-->")
	case hasPrefix(rest, "<?") && (!isDeclaration(rest) || (first && hasPrefix(rest, "<?xml "))):
		if end = m.find(i+len("<?"), "?>"); end < 0 {
			return -1
		}
		end += len("?>")
	default:
		return -1
	}
	if bytes.ContainsFunc(m.data[i:end], isForbidden) {
		return -1
	}
	return end
}

func isDeclaration(data []byte) bool {
	const opening = "<?xml"
	return hasPrefixFold(data, opening) && len(data) > len(opening) && xmlchar.IsSpace(data[len(opening)])
}

func isForbidden(c rune) bool { return !xmlchar.IsChar(c) }
