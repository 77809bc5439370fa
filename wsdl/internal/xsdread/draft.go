package xsdread

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// draftTypes are the types of the 1999 and 2000 drafts that XML Schema 1.0 renamed or dropped.
var draftTypes = map[string]string{
	"timeInstant": "dateTime", "timeDuration": "duration", "uriReference": "anyURI", "uri-reference": "anyURI", "uri": "anyURI",
	"binary": "base64Binary", "base64": "base64Binary", "ur-type": "anyType", "urType": "anyType", "CDATA": "normalizedString",
	"year": "gYear", "month": "gYearMonth", "recurringDate": "gMonthDay", "recurringDay": "gDay",
	"century": "token", "timePeriod": "token", "recurringDuration": "token",
}

// finalTypeName returns the built-in type that a draft's name, or one in the wrong case, stands for.
func finalTypeName(name string) string {
	if final := draftTypes[name]; final != "" {
		return final
	}
	for _, final := range builtinNames() {
		if strings.EqualFold(name, final) {
			return final
		}
	}
	return name
}

// warnOfDraft warns once for each document.
func (s *syntaxCheck) warnOfDraft(n *dom.Node, space string) {
	if root := n.Root(); !s.drafts[root] {
		s.drafts[root] = true
		s.log.Warn(n.Position, "%s is a draft of XML Schema, and was read as XML Schema 1.0", space).Subject = root
	}
}

// upgradeDraft rewrites an element of a draft schema, and all inside it, as XML Schema 1.0 says it.
func upgradeDraft(n *dom.Node) {
	for draft, final := range map[string]string{"nullable": "nillable", "equivClass": "substitutionGroup"} {
		if a := n.Attr("", draft); a != nil {
			a.Name.Local = final
		}
	}
	switch n.Name.Local {
	case "precision":
		n.Name.Local = "totalDigits"
	case "scale":
		n.Name.Local = "fractionDigits"
	case "attribute":
		upgradeAttribute(n)
	case "simpleType", "complexType":
		upgradeType(n)
	case "restriction":
		upgradeEncoding(n)
	}
	for _, child := range n.Children {
		upgradeDraft(child)
	}
}

func upgradeAttribute(n *dom.Node) {
	if value := n.Attr("", "value"); value != nil {
		if value.Name.Local = "fixed"; n.Get("use") == "default" {
			value.Name.Local = "default"
		}
	}
	if n.Get("minOccurs") == "1" {
		n.Set("use", "required")
	}
}

// upgradeType moves a derivation from a type's attributes into an element of its own.
func upgradeType(n *dom.Node) {
	if n.Get("content") == "mixed" {
		n.Set("mixed", "true")
	}
	base := n.Attr("", "base")
	if base == nil {
		return
	}
	body := &dom.Node{Name: n.Name, Position: n.Position, Attrs: []dom.Attr{*base}, Parent: n, Children: children(n)}
	n.Attrs = slices.DeleteFunc(n.Attrs, func(a dom.Attr) bool { return a.Name.Local == "base" })
	switch {
	case n.Get("derivedBy") == "list":
		body.Name.Local, body.Attrs[0].Name.Local, body.Children = "list", "itemType", nil
	case n.Name.Local == "simpleType" || n.Get("derivedBy") == "restriction":
		body.Name.Local = "restriction"
	default:
		body.Name.Local = "extension"
	}
	if n.Name.Local == "complexType" {
		body = &dom.Node{Name: n.Name, Position: n.Position, Parent: n, Children: []*dom.Node{body}}
		body.Name.Local = "complexContent"
	}
	n.Children = append(slices.Collect(n.All(n.Name.Space, "annotation")), body)
}

// upgradeEncoding replaces the facet that said how binary data is written.
func upgradeEncoding(restriction *dom.Node) {
	encoding := restriction.Child(restriction.Name.Space, "encoding")
	if encoding == nil {
		return
	}
	if base, isBinary := strings.CutSuffix(restriction.Get("base"), "binary"); isBinary && encoding.Get("value") == "hex" {
		restriction.Set("base", base+"hexBinary")
	}
	restriction.Children = slices.DeleteFunc(restriction.Children, func(n *dom.Node) bool { return n == encoding })
}

// adopt moves into XML Schema's namespace an element, and those inside it that share its namespace.
func adopt(n *dom.Node) {
	for _, child := range n.Children {
		if child.Name.Space == n.Name.Space {
			adopt(child)
		}
	}
	n.Name.Space = ns.Schema
}
