package planner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

var blankLine = regexp.MustCompile(`\n\s*\n`)

// paragraphs splits a contract's documentation.
func paragraphs(text string) (doc plan.Doc) {
	if text == "" {
		return nil
	}
	for _, paragraph := range blankLine.Split(text, -1) {
		if words := strings.Fields(paragraph); len(words) > 0 {
			doc = append(doc, strings.Join(words, " "))
		}
	}
	return doc
}

func described(first, documentation string) plan.Doc {
	return append(plan.Doc{first}, paragraphs(documentation)...)
}

func (b *builder) qualified(name schema.Name) string {
	if prefix := b.contract.Schemas.Prefixes[name.Space]; prefix != "" && name.Space != "" {
		return prefix + ":" + name.Local
	}
	return name.Local
}

func (b *builder) typeDoc(t *survey.Type, kind string) plan.Doc {
	if t.Name.Local == "" {
		return described(fmt.Sprintf("%s is the anonymous %s of %s.", b.id(t), kind, strings.Join(t.Place.Path, "/"))+b.sharingDoc(t), t.Documentation)
	}
	return described(fmt.Sprintf("%s is the %s %s.", b.id(t), kind, b.qualified(t.Name))+b.sharingDoc(t), t.Documentation)
}

func (b *builder) simpleDoc(t *survey.Type) plan.Doc {
	kind := "simple type"
	switch values := b.storage.Values(t); {
	case values.Item != nil:
		kind = "list"
	case len(values.Enumeration()) > 0:
		kind = "enumeration"
	case values.Members != nil:
		kind = "union"
	}
	doc := b.typeDoc(t, kind)
	if len(t.Facets.Patterns) > 0 {
		doc = append(doc, "Pattern: "+strings.Join(t.Facets.Patterns, " or "))
	}
	return append(doc, assertionsDoc(t)...)
}

func (b *builder) structDoc(t *survey.Type) plan.Doc {
	kind := "type"
	switch {
	case t.Parts != nil:
		return plan.Doc{fmt.Sprintf("%s is the parts of the %s of the operation %s.", b.id(t), t.Parts.Direction, t.Parts.Operation)}
	case t.ArrayItem != nil:
		kind = "SOAP array"
	case t.Abstract:
		kind = "abstract type"
	}
	doc := b.typeDoc(t, kind)
	if t.Base != nil && t.Base.IsStruct() && t.Embedded() == nil {
		doc[0] += " It restricts [" + b.id(t.Base) + "]."
	}
	if model := t.Model; model != "" && !strings.Contains(model, "&") {
		doc = append(doc, "Children: "+model)
	}
	return append(doc, assertionsDoc(t)...)
}

func (b *builder) interfaceDoc(t *survey.Type) plan.Doc {
	// Past this, a deep hierarchy would fill its comments with the square of its size.
	const mostListed = 500
	doc := plan.Doc{fmt.Sprintf("%s is a *[%s], or a pointer to a type derived from it.", b.names.Types[t].Interface, b.id(t))}
	family := []*survey.Type{t}
	for i := 0; i < len(family) && len(family) <= mostListed; i++ {
		family = append(family, family[i].Derived...)
	}
	listed, last := family, "."
	if len(family) > mostListed {
		listed, last = append([]*survey.Type{t}, t.Derived...), ", and the types derived from those."
	}
	var links []string
	for _, member := range listed {
		if !member.Abstract && b.chosen.HasType(member) {
			links = append(links, "*["+b.id(member)+"]")
		}
	}
	if len(links) == 0 {
		return doc
	}
	slices.Sort(links)
	return append(doc, "Implemented by "+strings.Join(links, ", ")+last)
}

func (b *builder) itemDoc(item *survey.Item) plan.Doc {
	var text string
	id := b.names.Items[item].ID
	switch origin := item.Origin; {
	case origin.Substitution:
		text = fmt.Sprintf("%s is an element of the substitution group %s.", id, b.qualified(origin.Name))
	case origin.Name.Local != "":
		text = fmt.Sprintf("%s is one occurrence of the group %s.", id, b.qualified(origin.Name))
	default:
		text = fmt.Sprintf("%s is an item of [%s.%s].", id, b.id(item.Owner), b.names.Fields[item.Holder].Name)
	}
	if item.Choice {
		text += " Exactly one branch is set."
	}
	return plan.Doc{text}
}

func (b *builder) fieldDoc(f *survey.Field) plan.Doc {
	doc := paragraphs(f.Component().Documentation)
	switch c := f.Constraint(); {
	case c != nil && c.Fixed:
		doc = append(doc, fmt.Sprintf("Fixed at %q.", c.Value))
	case c != nil:
		doc = append(doc, fmt.Sprintf("The default is %q.", c.Value))
	case b.storage.Indirect(f) || (f.Kind == bind.AnyElement && !f.Optional):
		doc = append(doc, "Required.")
	case f.Open != nil:
		doc = append(doc, "The open content: children for which the type has no other place.")
	}
	if f.Element != nil {
		doc = append(doc, b.alternativesDoc(f.Element)...)
	}
	return doc
}

func (b *builder) rootDoc(root *survey.Root) plan.Doc {
	descriptor, documentation := b.names.Roots[root].Descriptor, root.Documentation
	if documentation == root.Type.Documentation {
		documentation = ""
	}
	if !root.Global {
		return described(fmt.Sprintf("%s is the part %s, of type %s.", descriptor, root.Name.Local, b.qualified(root.Type.Name)), documentation)
	}
	return append(described(fmt.Sprintf("%s is the element %s.", descriptor, b.qualified(root.Name)), documentation), b.alternativesDoc(root.Element)...)
}
