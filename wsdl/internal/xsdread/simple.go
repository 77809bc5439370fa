package xsdread

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (r *Reader) fillSimple(at site, n *dom.Node, t *schema.Type) {
	parts := children(n)
	if len(parts) != 1 {
		r.log.Mistake(n.Position, heldAsText, "a simpleType needs one restriction, list or union")
		t.Base = r.builtinType("string")
		return
	}
	switch body := parts[0]; body.Name.Local {
	case "restriction":
		if t.Base = r.neededSimpleType(at, body, "base"); t.Base != nil {
			r.readFacets(body, t)
		}
	case "list":
		t.Item = cmp.Or(r.neededSimpleType(at.inside("Item"), body, "itemType"), r.builtinType("string"))
		if r.values.Of(t.Item).Item != nil {
			r.log.Mistake(body.Position, heldAsText, "the items of a list cannot be lists")
			t.Item = nil
		}
	default:
		t.Members = r.unionMembers(at, body)
	}
	if !r.chargeSimple(t) || (t.Base == nil && t.Item == nil && t.Members == nil) {
		t.Base, t.Item, t.Members = r.builtinType("string"), nil, nil
	}
}

// unionMembers gives nil after a mistake, since a member that is not known could have any value.
func (r *Reader) unionMembers(at site, union *dom.Node) (members []*schema.Type) {
	for qname := range strings.FieldsSeq(union.Get("memberTypes")) {
		ref := newReference(at, "type", union, "memberTypes", qname)
		members = append(members, r.simpleType(r.typeFor(ref), ref.position()))
	}
	for inline := range union.All(ns.Schema, "simpleType") {
		members = append(members, r.complete(r.newType(at.inside("Member"), inline), inline.Position))
	}
	if members == nil {
		r.log.Mistake(union.Position, heldAsText, "the union has no members")
	}
	if slices.Contains(members, nil) {
		return nil
	}
	return members
}

// neededSimpleType gives nil after a mistake.
func (r *Reader) neededSimpleType(at site, n *dom.Node, attribute string) *schema.Type {
	t, declared := r.declaredType(at, n, attribute)
	if !declared {
		r.log.Mistake(n.Position, heldAsText, "the %s has no %s attribute", n.Name.Local, attribute)
	}
	return r.simpleType(t, n.At(attribute))
}

func (r *Reader) readFacets(restriction *dom.Node, t *schema.Type) {
	f, base := &t.Facets, r.values.Of(t.Base)
	counts := map[string]*string{
		"length": &f.Length, "minLength": &f.MinLength, "maxLength": &f.MaxLength,
		"totalDigits": &f.TotalDigits, "fractionDigits": &f.FractionDigits,
	}
	bounds := map[string]*string{
		"minInclusive": &f.MinInclusive, "minExclusive": &f.MinExclusive,
		"maxInclusive": &f.MaxInclusive, "maxExclusive": &f.MaxExclusive,
	}
	checkable := true
	for _, n := range children(restriction) {
		facet, value := n.Name.Local, n.Get("value")
		switch {
		case !strings.Contains(facets, facet+" "):
		case !n.Has("value"):
			r.log.Mistake(n.Position, findings.PassedOver, "the %s has no value attribute", facet)
		case facet == "enumeration":
			r.addEnumeration(n, t, base)
		case facet == "pattern":
			written := n.Attr("", "value").Value
			if err := r.checkPattern(n.Position, written); err != nil {
				r.log.Warn(n.At("value"), "the pattern is not checked, because %v", err)
				checkable = false
			}
			f.Patterns = append(f.Patterns, written)
		case facet == "whiteSpace":
			f.WhiteSpace = value
		case counts[facet] != nil && datatype.Builtin("nonNegativeInteger").Check(value, nil) != nil:
			r.log.Mistake(n.At("value"), findings.PassedOver, "the %s %q is not a count", facet, value)
		case counts[facet] != nil && countApplies(facet, base):
			*counts[facet] = value
		case bounds[facet] != nil && isBound(value, base):
			*bounds[facet] = value
		default:
			r.log.Warn(n.Position, "the %s %q does not apply to %s, and is not checked", facet, value, base.Builtin)
		}
	}
	if !checkable {
		f.Patterns = nil // they are alternatives, so the others alone would refuse valid values
	}
}

func countApplies(facet string, base *datatype.Type) bool {
	if strings.HasSuffix(facet, "Digits") {
		return base.Primitive == datatype.Decimal
	}
	switch base.Primitive {
	case datatype.String, datatype.AnyURI, datatype.QName, datatype.HexBinary, datatype.Base64Binary, datatype.None:
		return true
	}
	return false
}

func isBound(value string, base *datatype.Type) bool {
	switch base.Primitive {
	case datatype.None, datatype.String, datatype.AnyURI, datatype.QName, datatype.Boolean, datatype.HexBinary, datatype.Base64Binary:
		return false
	}
	_, readable := datatype.Compare(base.Primitive, value, value)
	return readable
}

func (r *Reader) addEnumeration(n *dom.Node, t *schema.Type, base *datatype.Type) {
	if (base.Members != nil || base.Item != nil) && !r.log.Spend(n.Position, r.weights[t.Base]*(1+len(n.Get("value"))/scansPerUnit)) {
		return
	}
	value := literal(n, n.Attr("", "value").Value, base)
	if base.Primitive != datatype.String && base.Primitive != datatype.AnyURI {
		if err := datatype.Builtin(base.Builtin).Check(value, nil); err != nil {
			r.log.Warn(n.At("value"), "the value %q %v, and was left out", value, err)
			return
		}
	}
	t.Facets.Enumeration = append(t.Facets.Enumeration, value)
	if text := documentation(n); text != "" {
		if t.ValueDocumentation == nil {
			t.ValueDocumentation = map[string]string{}
		}
		t.ValueDocumentation[value] = text
	}
}

// literal gives a value of the schema with its QNames in the form {namespace}local.
func literal(n *dom.Node, text string, t *datatype.Type) string {
	switch {
	case !t.HoldsQName():
		return text
	case t.Item != nil:
		items := xmlchar.Fields(text)
		for i, item := range items {
			items[i] = literal(n, item, t.Item)
		}
		return strings.Join(items, " ")
	}
	for _, member := range t.Members {
		if member.Check(text, n.Lookup) == nil {
			return literal(n, text, member)
		}
	}
	if name, err := n.Resolve(xmlchar.Trim(text)); err == nil {
		return name.String()
	}
	return text
}
