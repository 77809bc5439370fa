package xpath

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/functions"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// groupsVariable holds the groups of the innermost xsl:analyze-string. No expression can spell its name.
var groupsVariable = syntax.Name{Local: "#groups"}

func (c *compiler) analyzeString(e *syntax.AnalyzeString) *Code {
	segments := c.libraryCall(syntax.LibraryCall("xsl:analyze-string", e.Input, e.Regex, e.Flags), functions.Segments())
	depth, slot := len(c.locals), c.bind(groupsVariable, value.String)
	matching, nonMatching := c.compile(e.Matching), c.compile(e.NonMatching)
	all := c.unbind(depth, segments.needs.and(needsOf(matching, nonMatching).withoutFocus()))
	return sequenceCode(commonType(matching, nonMatching), all, func(m *Machine) value.Sequence {
		var pieces []value.Sequence // each is its text, and then its groups
		for rest := segments.items(m); len(rest) > 0; {
			end := 2 + rest[0].Int()
			pieces, rest = append(pieces, rest[1:end]), rest[end:]
		}
		base, outerFocus, outerCurrent := len(m.Stack), m.focus, m.current
		for i, piece := range pieces {
			m.focus, m.current = focus{piece[0], i + 1, len(pieces)}, piece[0]
			if m.slots[m.frame+slot].items = piece[1:]; len(piece) > 1 {
				m.collect(matching)
			} else {
				m.collect(nonMatching)
			}
		}
		m.focus, m.current = outerFocus, outerCurrent
		return m.Stack[base:]
	})
}

// regexGroup compiles regex-group(), which gives the empty string for a group that there is not.
func (c *compiler) regexGroup(e *syntax.Call) *Code {
	number := c.conversion(e.Args[0], &syntax.SequenceType{Item: value.Integer, Written: "xs:integer"}, argumentName(e, 0))
	groups := emptyCode()
	if slices.ContainsFunc(c.locals, func(l local) bool { return l.name == groupsVariable }) {
		groups = c.variable(&syntax.Variable{Name: groupsVariable})
	}
	return sequenceCode(value.String, needsOf(number, groups), func(m *Machine) value.Sequence {
		if n, all := number.items(m)[0].Int(), groups.items(m); n >= 0 && n < len(all) {
			return all[n : n+1]
		}
		return m.One(value.OfString(""))
	})
}
