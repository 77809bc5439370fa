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

// simpleBuilder fills simple types.
type simpleBuilder struct{ *builders }

func (b *simpleBuilder) fillSimple(at site, n *dom.Node, t *schema.Type) {
	parts := children(n)
	if len(parts) != 1 {
		b.log.Mistake(n.Position, heldAsText, "a simpleType needs one restriction, list or union")
		t.Base = b.index.builtinType("string")
		return
	}
	switch body := parts[0]; body.Name.Local {
	case "restriction":
		if t.Base = b.neededSimpleType(at, body, "base"); t.Base != nil {
			b.readFacets(at, body, t)
		}
	case "list":
		t.Item = cmp.Or(b.neededSimpleType(at.inside("Item"), body, "itemType"), b.index.builtinType("string"))
		if b.values.Of(t.Item).Item != nil {
			b.log.Mistake(body.Position, heldAsText, "the items of a list cannot be lists")
			t.Item = nil
		}
	default:
		t.Members = b.unionMembers(at, body)
	}
	if !b.costs.chargeSimple(t) || (t.Base == nil && t.Item == nil && t.Members == nil) {
		t.Base, t.Item, t.Members = b.index.builtinType("string"), nil, nil
	}
}

// unionMembers returns nil after a mistake, since a member that is not known could have any value.
func (b *simpleBuilder) unionMembers(at site, union *dom.Node) (members []*schema.Type) {
	for qname := range strings.FieldsSeq(union.Get("memberTypes")) {
		ref := newReference(at, "type", union, "memberTypes", qname)
		members = append(members, b.types.simpleType(b.types.typeFor(ref), ref.position()))
	}
	for inline := range union.All(ns.Schema, "simpleType") {
		members = append(members, b.types.complete(b.types.newType(at.inside("Member"), inline), inline.Position))
	}
	if members == nil {
		b.log.Mistake(union.Position, heldAsText, "the union has no members")
	}
	if slices.Contains(members, nil) {
		return nil
	}
	return members
}

// neededSimpleType returns nil after a mistake.
func (b *simpleBuilder) neededSimpleType(at site, n *dom.Node, attribute string) *schema.Type {
	t, declared := b.types.declaredType(at, n, attribute)
	if !declared {
		b.log.Mistake(n.Position, heldAsText, "the %s has no %s attribute", n.Name.Local, attribute)
	}
	return b.types.simpleType(t, n.At(attribute))
}

func (b *simpleBuilder) readFacets(at site, restriction *dom.Node, t *schema.Type) {
	f, base := &t.Facets, b.values.Of(t.Base)
	counts := map[string]*string{
		"length": &f.Length, "minLength": &f.MinLength, "maxLength": &f.MaxLength,
		"totalDigits": &f.TotalDigits, "fractionDigits": &f.FractionDigits,
	}
	bounds := map[string]*string{
		"minInclusive": &f.MinInclusive, "minExclusive": &f.MinExclusive,
		"maxInclusive": &f.MaxInclusive, "maxExclusive": &f.MaxExclusive,
	}
	t.Assertions = b.tests.assertions(at, restriction, "assertion")
	checkable := true
	for _, n := range children(restriction) {
		facet, value := n.Name.Local, n.Get("value")
		switch {
		case !isFacet(facet) || facet == "assertion":
		case !n.Has("value"):
			b.log.Mistake(n.Position, findings.PassedOver, "the %s has no value attribute", facet)
		case facet == "enumeration":
			b.addEnumeration(n, t, base)
		case facet == "pattern":
			written := n.Attr("", "value").Value
			if err := b.costs.checkPattern(n.Position, written); err != nil {
				b.log.Warn(n.At("value"), "the pattern is not checked, because %v", err)
				checkable = false
			}
			f.Patterns = append(f.Patterns, written)
		case facet == "whiteSpace":
			f.WhiteSpace = value
		case facet == "explicitTimezone" && base.Primitive >= datatype.DateTime && slices.Contains([]string{"required", "prohibited", "optional"}, value):
			f.ExplicitTimezone = value
		case counts[facet] != nil && datatype.Builtin("nonNegativeInteger").Check(value, nil) != nil:
			b.log.Mistake(n.At("value"), findings.PassedOver, "the %s %q is not a count", facet, value)
		case counts[facet] != nil && countApplies(facet, base):
			*counts[facet] = value
		case bounds[facet] != nil && isBound(value, base):
			*bounds[facet] = value
		default:
			b.log.Warn(n.Position, "the %s %q does not apply to %s, and is not checked", facet, value, base.Builtin)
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
	_, readable := base.Compare(value, value)
	return readable
}

func (b *simpleBuilder) addEnumeration(n *dom.Node, t *schema.Type, base *datatype.Type) {
	if (base.Members != nil || base.Item != nil) && !b.log.Spend(n.Position, b.costs.weights[t.Base]*(1+len(n.Get("value"))/scansPerUnit)) {
		return
	}
	value := literal(n, n.Attr("", "value").Value, base)
	if base.Primitive != datatype.String && base.Primitive != datatype.AnyURI {
		if err := base.BuiltinType().Check(value, nil); err != nil {
			b.log.Warn(n.At("value"), "the value %q %v, and was left out", value, err)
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

// literal returns a value of the schema with its QNames in the form {namespace}local.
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
