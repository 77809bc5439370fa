package repair

import (
	"bytes"
	"slices"
)

const breakTag = "<br>"

// htmlParents are the elements of HTML that commonly hold a <br>.
var htmlParents = []string{"p", "div", "span", "font", "b", "i", "u", "em", "strong", "a", "li", "td", "th", "h1", "h2", "h3"}

// atBreak recognises HTML's <br>, which nothing closes.
func (m *mender) atBreak() bool {
	if !hasPrefixFold(m.data[m.pos:], breakTag) {
		return false
	}
	if m.closesBreaks == nil {
		m.closesBreaks = new(m.find(0, "</br") >= 0 || m.find(0, "</BR") >= 0)
	}
	return !*m.closesBreaks
}

// lineBreak escapes a <br> in plain text. Amid other markup it closes it instead, since a string
// keeps markup as it is written, and would then show the escape.
func (m *mender) lineBreak() {
	if !m.amidMarkup() {
		m.mend(m.pos, m.pos+1, "&lt;", "a <br> that nothing closes was read as text")
		return
	}
	end := m.pos + len(breakTag)
	m.mend(m.pos, end, string(m.data[m.pos:end-1])+"/>", "a <br> that nothing closes was read as <br/>")
}

func (m *mender) amidMarkup() bool {
	parent := &m.open[len(m.open)-1]
	if !parent.lookedAhead {
		next := m.pos
		for next >= 0 && hasPrefixFold(m.data[next:], breakTag) {
			next = m.find(next+1, "<")
		}
		parent.lookedAhead = true
		parent.hasChildren = parent.hasChildren || (next >= 0 && m.nameEnd(next+1) > next+1)
	}
	return parent.hasChildren || slices.ContainsFunc(htmlParents, func(name string) bool {
		return len(name) == len(parent.name) && bytes.EqualFold(parent.name, []byte(name))
	})
}
