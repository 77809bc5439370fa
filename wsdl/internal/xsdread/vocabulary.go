package xsdread

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
)

// syntaxCheck leaves in a schema document only what the builders can read.
type syntaxCheck struct {
	log     *findings.Log
	dialect Dialect
	signs   Signs
	drafts  map[*dom.Node]bool // the roots of the documents that use a draft of XML Schema
}

const (
	particles  = "group all choice sequence "
	attributes = "attribute attributeGroup anyAttribute "
	facets     = "enumeration pattern length minLength maxLength minInclusive minExclusive maxInclusive maxExclusive totalDigits fractionDigits whiteSpace explicitTimezone assertion "
	globals    = "simpleType complexType group attributeGroup element attribute notation"
)

// allowedChildren is what each element of XML Schema can hold, besides an annotation.
var allowedChildren = func() map[string][]string {
	allowed := map[string][]string{}
	for parent, names := range map[string]string{
		"schema":             "include import redefine override defaultOpenContent " + globals,
		"override":           globals,
		"redefine":           "simpleType complexType group attributeGroup",
		"element":            "simpleType complexType alternative unique key keyref",
		"alternative":        "simpleType complexType",
		"openContent":        "any",
		"defaultOpenContent": "any",
		"attribute":          "simpleType",
		"complexType":        "simpleContent complexContent openContent assert " + particles + attributes,
		"simpleContent":      "restriction extension",
		"complexContent":     "restriction extension",
		"restriction":        "simpleType openContent assert " + particles + attributes + facets,
		"extension":          "openContent assert " + particles + attributes,
		"group":              "all choice sequence",
		"all":                "element any " + particles,
		"choice":             "element any " + particles,
		"sequence":           "element any " + particles,
		"attributeGroup":     attributes,
		"simpleType":         "restriction list union",
		"list":               "simpleType",
		"union":              "simpleType",
		"unique":             "selector field",
		"key":                "selector field",
		"keyref":             "selector field",
	} {
		allowed[parent] = strings.Fields(names)
	}
	return allowed
}()

func isFacet(name string) bool { return slices.Contains(facetNames, name) }

var facetNames = strings.Fields(facets)

// checkSchema leaves only the elements of the dialect in a schema, each element in its place. It returns their number.
func (s *syntaxCheck) checkSchema(root *dom.Node) (size int) {
	if root.Name.Space != ns.Schema {
		s.adoptForeign(root)
	}
	s.applyRootConditions(root)
	s.checkVocabulary(root)
	for range root.Descendants() {
		size++
	}
	return size
}

// adoptForeign reads as XML Schema an element that is in the wrong namespace.
func (s *syntaxCheck) adoptForeign(n *dom.Node) {
	if dom.IsDraftSchema(n.Name.Space) {
		s.warnOfDraft(n, n.Name.Space)
		upgradeDraft(n)
	} else {
		s.log.Warn(n.Position, "the element %s is not in the namespace of XML Schema, and was read as if it were", n.Name)
	}
	adopt(n)
}

// checkVocabulary reports and removes what the dialect does not have, so that nothing is
// passed over in silence.
func (s *syntaxCheck) checkVocabulary(n *dom.Node) {
	if !s.dialect.XSD11 {
		s.checkAttributes11(n)
	}
	n.Children = slices.DeleteFunc(n.Children, func(child *dom.Node) bool { return !child.Is(ns.Schema, "annotation") && s.isHidden(child) })
	for _, child := range n.Children {
		if local := child.Name.Local; child.Name.Space != ns.Schema && slices.Contains(allowedChildren[n.Name.Local], local) && !isElement11(local) {
			s.adoptForeign(child)
		}
	}
	rearranger{s.log}.rearrange(n)
	n.Children = slices.DeleteFunc(n.Children, func(child *dom.Node) bool { return !s.checkChild(n, child) })
}

func (s *syntaxCheck) checkChild(parent, child *dom.Node) (keep bool) {
	switch local, allowed := child.Name.Local, allowedChildren[parent.Name.Local]; {
	case child.Is(ns.Schema, "annotation"):
		return true
	case child.Name.Space != ns.Schema || local == "documentation":
		s.log.Warn(child.Position, "the element %s is out of place, and was passed over", child.Name)
	case !s.dialect.XSD11 && isElement11(local):
		s.refuse11(child)
	case misplacedTest(child) != "":
		s.log.Warn(child.Position, "xs:%s is out of place, and is not checked", local).Hint = misplacedTest(child)
	case !slices.Contains(allowed, local):
		s.log.Mistake(child.Position, findings.PassedOver, "xs:%s is not allowed in xs:%s", local, parent.Name.Local).Hint =
			s.log.Suggest(local, func() []string { return allowed })
	default:
		s.checkVocabulary(child)
		return true
	}
	return false
}

func checkName(log *findings.Log, n *dom.Node) bool {
	valid, outcome := xmlchar.IsNCName(n.Get("name")), findings.PassedOver
	if n.Name.Local == "element" && n.Parent.Name.Local != "schema" {
		outcome = findings.Untyped
	}
	switch {
	case !n.Has("name"):
		log.Mistake(n.Position, outcome, "the %s has no name attribute", n.Name.Local)
	case !valid && isUsableAsLabel(n):
		log.Warn(n.At("name"), "%q is not a valid XML name, and was used as it stands", n.Get("name"))
		return true
	case !valid:
		log.Mistake(n.At("name"), outcome, "%q is not a valid XML name", n.Get("name"))
	}
	return valid
}

// isUsableAsLabel reports whether a definition's name is never that of a tag, and can be told
// from its prefix. Java toolkits name types such as Order$Line.
func isUsableAsLabel(n *dom.Node) bool {
	name := n.Get("name")
	return n.Name.Local != "element" && n.Name.Local != "attribute" && name != "" && !strings.ContainsAny(name, ":{}[ \t\r\n")
}

// children returns the children of a checked node, less its annotations.
func children(n *dom.Node) []*dom.Node {
	isAnnotation := func(child *dom.Node) bool { return child.Name.Local == "annotation" }
	if !slices.ContainsFunc(n.Children, isAnnotation) {
		return n.Children
	}
	return slices.DeleteFunc(slices.Clone(n.Children), isAnnotation)
}

func documentation(n *dom.Node) string {
	var texts []string
	for annotation := range n.All(ns.Schema, "annotation") {
		for entry := range annotation.All(ns.Schema, "documentation") {
			if entry.Text != "" {
				texts = append(texts, entry.Text)
			}
		}
	}
	return strings.Join(texts, "\n\n")
}
