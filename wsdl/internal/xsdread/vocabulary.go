package xsdread

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

const (
	versioning = "http://www.w3.org/2007/XMLSchema-versioning"

	particles  = "group all choice sequence "
	attributes = "attribute attributeGroup anyAttribute "
	facets     = "enumeration pattern length minLength maxLength minInclusive minExclusive maxInclusive maxExclusive totalDigits fractionDigits whiteSpace "
)

// allowedChildren is what each element of XML Schema can hold, besides an annotation.
var allowedChildren = func() map[string][]string {
	allowed := map[string][]string{}
	for parent, names := range map[string]string{
		"schema":         "include import redefine simpleType complexType group attributeGroup element attribute notation",
		"redefine":       "simpleType complexType group attributeGroup",
		"element":        "simpleType complexType unique key keyref",
		"attribute":      "simpleType",
		"complexType":    "simpleContent complexContent " + particles + attributes,
		"simpleContent":  "restriction extension",
		"complexContent": "restriction extension",
		"restriction":    "simpleType " + particles + attributes + facets,
		"extension":      particles + attributes,
		"group":          "all choice sequence",
		"all":            "element any " + particles,
		"choice":         "element any " + particles,
		"sequence":       "element any " + particles,
		"attributeGroup": attributes,
		"simpleType":     "restriction list union",
		"list":           "simpleType",
		"union":          "simpleType",
		"unique":         "selector field",
		"key":            "selector field",
		"keyref":         "selector field",
	} {
		allowed[parent] = strings.Fields(names)
	}
	return allowed
}()

var (
	elements11   = []string{"assert", "assertion", "alternative", "openContent", "defaultOpenContent", "override", "explicitTimezone"}
	attributes11 = []string{"notNamespace", "notQName", "defaultAttributes", "inheritable"}
	types11      = []string{"dateTimeStamp", "dayTimeDuration", "yearMonthDuration", "anyAtomicType", "error"}
)

// checkVocabulary reports and removes what XML Schema 1.0 does not have, so that nothing is
// passed over in silence.
func (r *Reader) checkVocabulary(n *dom.Node) {
	for _, name := range attributes11 {
		if n.Has(name) {
			r.errorf(n.At(name), "the attribute %s is a feature of XSD 1.1, and only XSD 1.0 is supported", name)
		}
	}
	n.Children = slices.DeleteFunc(n.Children, func(child *dom.Node) bool {
		local, allowed := child.Name.Local, allowedChildren[n.Name.Local]
		switch needs := child.Attr(versioning, "minVersion"); {
		case child.Is(ns.Schema, "annotation"):
			return false
		case needs != nil && xmlchar.Trim(needs.Value) > "1.0":
		case child.Name.Space != ns.Schema && slices.Contains(allowed, local):
			r.errorf(child.Position, "the element %s is not in the namespace of XML Schema", child.Name)
		case child.Name.Space != ns.Schema || local == "documentation":
			r.warnf(child.Position, "the element %s is out of place, and was passed over", child.Name)
		case slices.Contains(elements11, local):
			r.errorf(child.Position, "xs:%s is a feature of XSD 1.1, and only XSD 1.0 is supported", local)
		case !slices.Contains(allowed, local):
			r.errorf(child.Position, "xs:%s is not allowed in xs:%s", local, n.Name.Local).Hint = suggest.Hint(local, allowed)
		default:
			r.checkVocabulary(child)
			return false
		}
		return true
	})
}

func (r *Reader) checkName(n *dom.Node) bool {
	valid := xmlchar.IsNCName(n.Get("name"))
	switch {
	case !n.Has("name"):
		r.errorf(n.Position, "the %s has no name", n.Name.Local)
	case !valid:
		r.errorf(n.At("name"), "%q is not a valid XML name", n.Get("name"))
	}
	return valid
}

// children gives the children of a checked node, less its annotations.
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
