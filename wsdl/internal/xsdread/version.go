package xsdread

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
)

// Dialect says how a contract is read. The zero value reads XML Schema 1.0.
type Dialect struct {
	XSD11 bool
	// KeepFallbacks takes what 1.0 does where vc: conditions offer a choice.
	KeepFallbacks bool
	// WarnOfBadTests makes an assertion that cannot be compiled a warning, and not an error.
	WarnOfBadTests bool
}

func (d Dialect) appliesConditionsOf11() bool { return d.XSD11 && !d.KeepFallbacks }

// Signs are what a reading as 1.0 has seen of XML Schema 1.1.
type Signs struct {
	// Features says that something of 1.1 stands outside any vc: condition that hides it from 1.0.
	Features bool
	// Conditions says that vc: conditions make the versions read different elements, and
	// ChangesTypes that the difference can show in the Go types.
	Conditions, ChangesTypes bool
}

// Signs returns those of all the documents, once the model is complete.
func (r *Reader) Signs() Signs { return r.syntax.signs }

const (
	versioning = "http://www.w3.org/2007/XMLSchema-versioning"
	needs11    = "pass --xsd-version 1.1"
)

var (
	// unchecked11 only narrow what is valid, so the types are right without them.
	unchecked11  = []string{"assert", "assertion", "explicitTimezone"}
	elements11   = []string{"alternative", "openContent", "defaultOpenContent", "override"}
	attributes11 = []string{"notNamespace", "notQName", "defaultAttributes", "inheritable"}
)

func isElement11(name string) bool {
	return slices.Contains(unchecked11, name) || slices.Contains(elements11, name)
}

// refuse11 reports a feature of XML Schema 1.1 in a reading as 1.0.
func (s *syntaxCheck) refuse11(n *dom.Node) {
	s.signs.Features = true
	if slices.Contains(unchecked11, n.Name.Local) {
		s.log.Warn(n.Position, "xs:%s is a feature of XSD 1.1, and is not checked", n.Name.Local).Hint = needs11
		return
	}
	f := s.log.Mistake(n.Position, findings.PassedOver, "xs:%s is a feature of XSD 1.1", n.Name.Local)
	if f.Hint = needs11; n.Parent.Name.Local == "schema" {
		f.Subject = n.Parent // it bears on every definition there
	}
}

// checkAttributes11 looks for the attributes of XML Schema 1.1 in a reading as 1.0.
func (s *syntaxCheck) checkAttributes11(n *dom.Node) {
	for _, a := range n.Attrs {
		switch name := a.Name.Local; {
		case a.Name.Space != "":
		case slices.Contains(attributes11, name):
			s.signs.Features = true
			s.log.Mistake(n.At(name), findings.PassedOver, "the attribute %s is a feature of XSD 1.1", name).Hint = needs11
		case name == "xpathDefaultNamespace",
			name == "substitutionGroup" && len(xmlchar.Fields(a.Value)) > 1,
			name == "ref" && isIdentityConstraint(n),
			name == "targetNamespace" && isInRestriction(n):
			s.signs.Features = true
		}
	}
}

func isInRestriction(n *dom.Node) bool {
	for n != nil && n.Name.Local != "restriction" && n.Name.Local != "complexType" {
		n = n.Parent
	}
	return n != nil && n.Name.Local == "restriction"
}

// misplacedTest returns a hint if an assertion is in a restriction of the wrong kind.
func misplacedTest(n *dom.Node) (hint string) {
	if n.Parent.Name.Local != "restriction" {
		return ""
	}
	switch kind := n.Parent.Parent.Name.Local; {
	case n.Name.Local == "assert" && kind == "simpleType":
		return "a simple type takes xs:assertion"
	case n.Name.Local == "assertion" && kind == "complexContent":
		return "complex content takes xs:assert"
	}
	return ""
}

// applyRootConditions empties a document that is not for this version. As 1.0, it is read all the same.
func (s *syntaxCheck) applyRootConditions(root *dom.Node) {
	if !s.isHidden(root) {
		return
	}
	if s.dialect.appliesConditionsOf11() {
		root.Children = nil
		root.Attrs = slices.DeleteFunc(root.Attrs, func(a dom.Attr) bool { return a.Name.Local != "targetNamespace" })
	} else if !s.dialect.XSD11 && !hiddenFrom11(root) {
		s.signs.Features = true
	}
}

// isHidden reports whether an element's vc: attributes leave it out.
func (s *syntaxCheck) isHidden(n *dom.Node) bool {
	if !slices.ContainsFunc(n.Attrs, func(a dom.Attr) bool { return a.Name.Space == versioning }) {
		return false
	}
	least, stated := versionIn(n, "minVersion")
	from10, from11 := stated && least.Compare(datatype.Number{Whole: "1"}) > 0, hiddenFrom11(n)
	s.signs.Conditions = s.signs.Conditions || from10 != from11
	isRoot := n.Name.Local == "schema" // which 1.0 reads even if it is hidden
	removed, added := from11 && (!from10 || isRoot), from10 && !from11 && !isRoot
	s.signs.ChangesTypes = s.signs.ChangesTypes || removed || (added && !slices.Contains(unchecked11, n.Name.Local))
	if s.dialect.KeepFallbacks && (added || (from11 && !from10)) {
		s.log.Warn(n.Position, "the contract needs XSD 1.1, but its vc: conditions were applied as for 1.0, so that its types stay the same").Hint =
			"pass --xsd-version 1.1 to apply them as for 1.1"
	}
	if s.dialect.appliesConditionsOf11() {
		return from11
	}
	return from10
}

func hiddenFrom11(n *dom.Node) bool {
	version := datatype.Number{Whole: "1", Fraction: "1"}
	if least, stated := versionIn(n, "minVersion"); stated && version.Compare(least) < 0 {
		return true
	}
	if past, stated := versionIn(n, "maxVersion"); stated && version.Compare(past) >= 0 {
		return true
	}
	isType := func(name string) bool { return name == "anyType" || datatype.Builtin11(name) != nil }
	return hiddenByNames(n, "type", isType) || hiddenByNames(n, "facet", isFacet)
}

func versionIn(n *dom.Node, attribute string) (version datatype.Number, stated bool) {
	if a := n.Attr(versioning, attribute); a != nil {
		return datatype.ParseNumber(xmlchar.Trim(a.Value))
	}
	return version, false
}

// hiddenByNames applies vc:typeAvailable and vc:typeUnavailable, or the same two for facets.
func hiddenByNames(n *dom.Node, kind string, isKnown func(local string) bool) bool {
	allKnown := func(a *dom.Attr) bool {
		return !slices.ContainsFunc(strings.Fields(a.Value), func(qname string) bool {
			name, _ := n.Resolve(qname) // an undeclared prefix leaves a name that is not known
			return name.Space != ns.Schema || !isKnown(name.Local)
		})
	}
	available, unavailable := n.Attr(versioning, kind+"Available"), n.Attr(versioning, kind+"Unavailable")
	return (available != nil && !allKnown(available)) || (unavailable != nil && allKnown(unavailable))
}
