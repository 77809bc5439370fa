package repair

import (
	"bytes"
	"math/big"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// looseHTML are the elements of HTML that text often leaves open. Names that data is as likely
// to have, such as "title" and "link", are not among them.
var looseHTML = strings.Fields("br hr img wbr p div span font center b i u em strong ul ol li dt dd tr td th h1 h2 h3 h4 h5 h6")

// maxOpenTags bounds what the search for unclosed tags remembers.
const maxOpenTags = 1 << 17

func isLooseHTML(name []byte) bool {
	return slices.ContainsFunc(looseHTML, func(html string) bool { return len(html) == len(name) && hasPrefixFold(name, html) })
}

// nameAt returns the name that follows the '<' at an offset.
func (m *mender) nameAt(offset int) []byte { return m.data[offset+1 : m.nameEnd(offset+1)] }

// isUnclosedHTML reports whether a start tag of HTML that nothing closes stands at an offset.
func (m *mender) isUnclosedHTML(offset int) bool {
	if !isLooseHTML(m.nameAt(offset)) {
		return false
	}
	if m.unclosed == nil {
		m.findUnclosed(offset)
	}
	return m.unclosed.Bit(offset) == 1
}

// findUnclosed pairs the tags from an offset on, and marks those of HTML that are left open when their parent ends.
func (m *mender) findUnclosed(from int) {
	m.unclosed = new(big.Int).SetBit(new(big.Int), len(m.data), 1) // so that it never grows
	var open []int
	for at := from; at >= 0; at = m.nextTag(at) {
		switch {
		case hasPrefix(m.data[at:], "</"):
			name := m.nameAt(at + 1)
			for len(open) > 0 {
				last := open[len(open)-1]
				closes := bytes.Equal(m.nameAt(last), name)
				if closes {
					open = open[:len(open)-1]
				}
				if closes || !isLooseHTML(m.nameAt(last)) {
					break
				}
				m.unclosed.SetBit(m.unclosed, last, 1)
				open = open[:len(open)-1]
			}
		case !m.opens(at):
		case len(open) < maxOpenTags:
			open = append(open, at)
		default:
			m.unclosed.SetBit(m.unclosed, at, 1)
		}
	}
}

// nextTag returns the offset of the '<' after what starts at an offset, or -1.
func (m *mender) nextTag(at int) int {
	for _, marks := range [...][2]string{{"<![CDATA[", "]]>"}, {"<!--", "-->"}, {"<?", "?>"}} {
		if hasPrefix(m.data[at:], marks[0]) {
			if at = m.find(at+len(marks[0]), marks[1]); at < 0 {
				return -1
			}
			break
		}
	}
	return m.find(at+1, "<")
}

// opens reports whether a start tag stands at an offset, and not an empty element's tag or a bare '<'.
func (m *mender) opens(at int) bool {
	end := m.nameEnd(at + 1)
	if end == at+1 || end == len(m.data) || (m.data[end] != '>' && !xmlchar.IsSpace(m.data[end])) {
		return false
	}
	var quote byte
	for i := end; i < len(m.data) && m.data[i] != '<'; i++ {
		switch c := m.data[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '>':
			return m.data[i-1] != '/'
		}
	}
	return true
}

// unclosedHTML escapes the tag in plain text. Amid other markup it closes it instead, since a
// string keeps markup as it is written, and would then show the escape.
func (m *mender) unclosedHTML() bool {
	if !m.amidMarkup() {
		m.mend(m.pos, m.pos+1, "&lt;", "an HTML tag that nothing closes was read as text")
		return true
	}
	start := m.pos
	if !m.startTag() {
		return false
	}
	m.replace(m.pos-len(">"), m.pos, "/>")
	m.note(start, m.pos, "an HTML tag that nothing closes was read as an empty element")
	m.closeElement()
	return true
}

func (m *mender) amidMarkup() bool {
	parent := &m.open[len(m.open)-1]
	if !parent.lookedAhead {
		next := m.pos
		for next >= 0 && (m.isUnclosedHTML(next) || (len(m.nameAt(next)) == 0 && !hasPrefix(m.data[next:], "</"))) {
			next = m.nextTag(next)
		}
		parent.lookedAhead = true
		parent.hasChildren = parent.hasChildren || (next >= 0 && len(m.nameAt(next)) > 0)
	}
	return parent.hasChildren || isLooseHTML(parent.name) || bytes.EqualFold(parent.name, []byte("a"))
}
