package wire

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// held is an element or an attribute, as identity constraints and IDs see it.
type held struct {
	// name is the local one, after "@" for an attribute.
	name string
	// values is nil for an element with children.
	values     *datatype.Type
	constraint *schema.Constraint
}

// fieldNames returns the last steps of a constraint's fields, without their namespaces.
func fieldNames(k *schema.IdentityConstraint) (names []string) {
	for _, field := range k.Fields {
		for _, name := range lastSteps(field) {
			if name == "." {
				names = append(names, lastSteps(k.Selector)...)
			} else {
				names = append(names, name)
			}
		}
	}
	return names
}

func lastSteps(paths string) (steps []string) {
	var bare strings.Builder // a namespace can hold "/" and "|"
	for piece := range strings.SplitSeq(paths, "}") {
		outside, _, _ := strings.Cut(piece, "{")
		bare.WriteString(outside)
	}
	for path := range strings.SplitSeq(bare.String(), "|") {
		steps = append(steps, path[strings.LastIndexByte(path, '/')+1:])
	}
	return steps
}

// useConstraints notes the identity constraints of an element.
func (v *version) useConstraints(e *schema.Element) {
	for _, k := range e.Identity {
		v.keys[k.Name] = k
		for _, name := range fieldNames(k) {
			if name == "." {
				name = e.Name.Local
			}
			v.fields[name] = v.fields[name] || k.Kind == schema.Key
		}
	}
}

// field reports whether a constraint may compare the values that have a name, and whether an xs:key may.
func (v *version) field(name string) (compared, inKey bool) {
	named, isNamed := v.fields[name]
	anyName, hasWildcard := v.fields[either(strings.HasPrefix(name, "@"), "@*", "*")]
	return isNamed || hasWildcard, named || anyName
}

// keyedValue reports what a change to a value does to the constraints and references that depend on it.
func (c *comparison) keyedValue(at site, position source.Position, was, is held) {
	report := func(text string, narrows, widens bool) {
		c.report(at, position, note("identity", text, change.Resized(narrows, widens)))
	}
	wasCompared, _ := c.was.field(was.name)
	isCompared, _ := c.is.field(is.name)
	compared := wasCompared && isCompared
	wasID, isID := derivesFrom(was.values, "ID"), derivesFrom(is.values, "ID")
	wasReference, isReference := derivesFrom(was.values, "IDREF"), derivesFrom(is.values, "IDREF")
	if compared && !sameEquality(was.values, is.values) {
		report("an identity constraint now compares it as another kind of value", true, true)
	}
	if wasID != isID {
		report("it is "+either(isID, "now", "no longer")+" an ID", isID || c.is.uses("IDREF", "IDREFS"), wasID || c.was.uses("IDREF", "IDREFS"))
	}
	if wasReference != isReference {
		report("it "+either(isReference, "now refers", "no longer refers")+" to an ID", isReference, wasReference)
	}
	if gained := is.constraint != nil; gained != (was.constraint != nil) {
		if compared {
			report("an identity constraint "+either(gained, "now", "no longer")+" finds a value where none is written", true, true)
		} else if wasReference && isReference && strings.HasPrefix(is.name, "@") {
			report("it "+either(gained, "now refers", "no longer refers")+" to an ID where it is left out", gained, !gained)
		}
	}
}

// constrainsWhenAbsent reports whether an attribute's default can make a message invalid that leaves it out.
func (c *comparison) constrainsWhenAbsent(v *version, a *schema.Attribute) bool {
	compared, _ := v.field("@" + a.Name.Local)
	return a.Constraint != nil && (compared || derivesFrom(c.spaces.Of(a.Type), "IDREF"))
}

// dependsOnTypes reports whether content that one version leaves unchecked can hold a key or an ID that it needs.
func dependsOnTypes(checked, unchecked *version) bool {
	return len(unchecked.keys) > 0 || (checked.uses("ID") && unchecked.uses("IDREF", "IDREFS"))
}

// uses reports whether a message can hold one of the built-in types.
func (v *version) uses(builtins ...string) bool {
	return slices.ContainsFunc(builtins, func(name string) bool { return v.usedBuiltins[name] })
}

func derivesFrom(t *datatype.Type, builtin string) bool {
	return t != nil && (t.Builtin == builtin || derivesFrom(t.Item, builtin) ||
		slices.ContainsFunc(t.Members, func(member *datatype.Type) bool { return derivesFrom(member, builtin) }))
}

// sameEquality reports whether two types agree on which texts stand for the same value.
func sameEquality(a, b *datatype.Type) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Primitive == b.Primitive && a.WhiteSpace == b.WhiteSpace && sameEquality(a.Item, b.Item) && slices.EqualFunc(a.Members, b.Members, sameEquality)
}
