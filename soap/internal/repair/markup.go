package repair

import (
	"bytes"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// These lie well above the reader's own limits, and keep what is remembered small.
const (
	maxDepth      = 1 << 14
	maxAttributes = 1 << 14
)

type openElement struct {
	name     []byte
	declared int // how many prefixes were in scope before it
	// hasChildren is set at the first child, and lookedAhead once it also holds for those to come.
	hasChildren, lookedAhead bool
}

// elements reads from the root's start tag to its end tag.
func (m *mender) elements() bool {
	ok := m.startTag()
	for ok && len(m.open) > 0 {
		ok = m.text() && m.markup() && !m.overgrown()
	}
	return ok
}

// markup reads what starts with the '<' at which text stopped.
func (m *mender) markup() bool {
	switch {
	case m.at("</"):
		return m.endTag()
	case m.at("<![CDATA["):
		return m.section()
	case m.at("<!--"), m.at("<?"):
		return m.aside()
	case m.isUnclosedHTML(m.pos):
		return m.unclosedHTML()
	case m.atBareLessThan():
		m.mend(m.pos, m.pos+1, "&lt;", "a '<' that starts no element was read as text")
		return true
	}
	return m.startTag()
}

// aside reads a comment or a processing instruction, and takes it out if it is at fault.
func (m *mender) aside() bool {
	if end := m.pastMisc(m.pos, false); end >= 0 {
		m.pos = end
		return true
	}
	opening, closing, reason := "<?", "?>", "an XML declaration or instruction that is not allowed here was passed over"
	if m.at("<!--") {
		opening, closing, reason = "<!--", "-->", "a comment that XML does not allow was passed over"
	}
	end := m.find(m.pos+len(opening), closing)
	if end < 0 {
		return false
	}
	end += len(closing)
	breaks := m.lineBreaks(m.pos, end)
	if breaks != "" {
		breaks = "<!--" + breaks + "-->" // outside a comment, they would be text
	}
	m.mend(m.pos, end, breaks, reason)
	return true
}

// atBareLessThan recognises a < b and <ann@example.org>, but not a tag that is spoilt.
func (m *mender) atBareLessThan() bool {
	end, next := m.nameEnd(m.pos+1), m.find(m.pos+1, "<")
	if next < 0 || m.at("<!") || bytes.Contains(m.data[end:next], []byte("/>")) {
		return false
	}
	return end == m.pos+1 || m.data[end] == '@'
}

func (m *mender) startTag() bool {
	start := m.pos + 1
	m.pos = m.nameEnd(start)
	name := m.data[start:m.pos]
	if len(name) == 0 || len(m.open) == maxDepth {
		return false
	}
	if len(m.open) > 0 {
		m.open[len(m.open)-1].hasChildren = true
	}
	m.open = append(m.open, openElement{name: name, declared: len(m.scope.declared)})
	attributes, ok := m.attributes()
	if !ok || !m.bindPrefixes(start, name, attributes) {
		return false
	}
	if m.at("/>") {
		m.pos++
		m.closeElement()
	}
	m.pos++
	return true
}

type attribute struct {
	offset      int
	name, value []byte
}

// attributes reads up to the "/>" or ">" of a start tag.
func (m *mender) attributes() (list []attribute, ok bool) {
	values := map[string][]byte{}
	for len(list) < maxAttributes {
		previous := m.pos
		if m.pos = m.skipSpace(m.pos); m.at(">") || m.at("/>") {
			return list, true
		}
		a, ok := m.attribute()
		if !ok || a.offset == previous {
			return nil, false
		}
		earlier, repeated := values[string(a.name)]
		switch {
		case len(a.value) == 0 && hasPrefix(a.name, "xmlns:"):
			m.note(a.offset, m.pos, "a prefix that is bound to an empty namespace name was read as not declared there")
			m.blank(a.offset, m.pos)
		case !repeated:
			values[string(a.name)] = a.value
			list = append(list, a)
			m.attributeValue(m.pos-1-len(a.value), m.pos-1)
		case bytes.Equal(earlier, a.value):
			m.note(a.offset, m.pos, "an attribute that is repeated with the same value was read once")
			m.blank(a.offset, m.pos)
		default:
			return nil, false
		}
	}
	return nil, false
}

// attribute moves past name="value".
func (m *mender) attribute() (attribute, bool) {
	start := m.pos
	name := m.data[start:m.nameEnd(start)]
	if m.pos = m.skipSpace(start + len(name)); len(name) == 0 || !m.at("=") {
		return attribute{}, false
	}
	if m.pos = m.skipSpace(m.pos + 1); !m.at(`"`) && !m.at("'") {
		return attribute{}, false
	}
	value, _, closed := bytes.Cut(m.data[m.pos+1:], m.data[m.pos:m.pos+1])
	if !closed {
		return attribute{}, false
	}
	m.pos += len(value) + len(`""`)
	return attribute{offset: start, name: name, value: value}, true
}

func (m *mender) endTag() bool {
	start := m.pos + len("</")
	end := m.nameEnd(start)
	if m.pos = m.skipSpace(end); !m.at(">") || !bytes.Equal(m.data[start:end], m.open[len(m.open)-1].name) {
		return false
	}
	m.pos++
	m.closeElement()
	return true
}

func (m *mender) closeElement() {
	last := len(m.open) - 1
	m.scope.truncate(m.open[last].declared)
	m.open = m.open[:last]
}

// nameEnd returns the end of the name at start, colons and all. It is start if there is no name.
func (m *mender) nameEnd(start int) int {
	i := start
	for i < len(m.data) {
		c, size := utf8.DecodeRune(m.data[i:])
		continues := i > start && (c == ':' || xmlchar.IsName(c))
		if !continues && !xmlchar.IsNameStart(c) {
			break
		}
		i += size
	}
	return i
}

func (m *mender) skipSpace(i int) int {
	for i < len(m.data) && xmlchar.IsSpace(m.data[i]) {
		i++
	}
	return i
}

// split returns the parts of a name. The prefix is empty if there is none.
func split(name []byte) (prefix, local []byte) {
	prefix, local, found := bytes.Cut(name, []byte{':'})
	if !found {
		return nil, name
	}
	return prefix, local
}
