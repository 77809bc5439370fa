// Package identity checks what must be unique in a document, and what must refer to something in
// it: xs:unique, xs:key and xs:keyref, and xs:ID and xs:IDREF. It hears of each element once, in
// document order, and keeps only the keys.
package identity

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Constraint is one of an element's identity constraints, ready to match.
type Constraint struct {
	bind.Constraint
	selector []path
	fields   [][]path
}

// Compile prepares the constraints of an element.
func Compile(tables []bind.Constraint) (constraints []*Constraint) {
	for _, table := range tables {
		c := &Constraint{Constraint: table, selector: parsePaths(table.Selector)}
		for _, field := range table.Fields {
			c.fields = append(c.fields, parsePaths(field))
		}
		constraints = append(constraints, c)
	}
	return constraints
}

// String names the constraint for a report.
func (c *Constraint) String() string {
	switch {
	case c.Key:
		return "the key " + xmlchar.LocalPart(c.Name)
	case c.Refer != "":
		return "the keyref " + xmlchar.LocalPart(c.Name)
	}
	return "the unique constraint " + xmlchar.LocalPart(c.Name)
}

// path leads from an element to others below it, and then perhaps to an attribute.
type path struct {
	anyDepth  bool
	steps     []nameTest
	attribute *nameTest
}

type nameTest struct {
	name               xmlio.Name
	anySpace, anyLocal bool
}

func (t *nameTest) accepts(name xmlio.Name) bool {
	return (t.anyLocal || t.name.Local == name.Local) && (t.anySpace || t.name.Space == name.Space)
}

// reaches reports whether the steps end at the last of the elements, which begin below the path's start.
func (p *path) reaches(elements []xmlio.Name) bool {
	above := len(elements) - len(p.steps)
	if above < 0 || (above > 0 && !p.anyDepth) {
		return false
	}
	for i := len(p.steps) - 1; i >= 0; i-- {
		if !p.steps[i].accepts(elements[above+i]) {
			return false
		}
	}
	return true
}

// selects reports whether a path ends at the last of the elements or, if one is named, at its attribute.
func selects(paths []path, elements []xmlio.Name, attribute *xmlio.Name) bool {
	for i := range paths {
		p := &paths[i]
		if (p.attribute == nil) == (attribute == nil) && (attribute == nil || p.attribute.accepts(*attribute)) && p.reaches(elements) {
			return true
		}
	}
	return false
}

// parsePaths reads the form that [bind.Constraint] describes.
func parsePaths(text string) (paths []path) {
	for _, alternative := range splitOutsideBraces(text, '|') {
		var p path
		alternative, p.anyDepth = strings.CutPrefix(alternative, ".//")
		for _, step := range splitOutsideBraces(alternative, '/') {
			if name, isAttribute := strings.CutPrefix(step, "@"); isAttribute {
				p.attribute = new(parseNameTest(name))
			} else if step != "." {
				p.steps = append(p.steps, parseNameTest(step))
			}
		}
		paths = append(paths, p)
	}
	return paths
}

func parseNameTest(text string) nameTest {
	local := xmlchar.LocalPart(text)
	space := strings.TrimSuffix(strings.TrimPrefix(text[:len(text)-len(local)], "{"), "}")
	return nameTest{name: xmlio.Name{Space: space, Local: local}, anySpace: text == "*", anyLocal: local == "*"}
}

func splitOutsideBraces(text string, separator byte) (pieces []string) {
	start, inBraces := 0, false
	for i := range len(text) {
		inBraces = text[i] == '{' || (inBraces && text[i] != '}')
		if text[i] == separator && !inBraces {
			pieces, start = append(pieces, text[start:i]), i+1
		}
	}
	return append(pieces, text[start:])
}
