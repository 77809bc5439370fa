package planner

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// commenter writes the comments of generated code.
type commenter struct{ goTypes }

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

func (c commenter) qualified(name schema.Name) string {
	if prefix := c.contract.Schemas.Prefixes[name.Space]; prefix != "" && name.Space != "" {
		return prefix + ":" + name.Local
	}
	return name.Local
}

func (c commenter) typeDoc(t *survey.Type, kind string) plan.Doc {
	if t.Name.Local == "" {
		return described(fmt.Sprintf("%s is the anonymous %s of %s.", c.id(t), kind, strings.Join(t.Place.Path, "/"))+c.sharingDoc(t), t.Documentation)
	}
	return described(fmt.Sprintf("%s is the %s %s.", c.id(t), kind, c.qualified(t.Name))+c.sharingDoc(t), t.Documentation)
}

func (c commenter) simpleDoc(t *survey.Type) plan.Doc {
	kind := "simple type"
	switch values := c.storage.Values(t); {
	case values.Item != nil:
		kind = "list"
	case len(values.Enumeration()) > 0:
		kind = "enumeration"
	case values.Members != nil:
		kind = "union"
	}
	doc := c.typeDoc(t, kind)
	if len(t.Facets.Patterns) > 0 {
		doc = append(doc, "Pattern: "+strings.Join(t.Facets.Patterns, " or "))
	}
	return append(doc, assertionsDoc(t)...)
}

func (c commenter) structDoc(t *survey.Type) plan.Doc {
	kind := "type"
	switch {
	case t.Parts != nil:
		return plan.Doc{fmt.Sprintf("%s is the parts of the %s of the operation %s.", c.id(t), t.Parts.Direction, t.Parts.Operation)}
	case t.ArrayItem != nil:
		kind = "SOAP array"
	case t.Abstract:
		kind = "abstract type"
	}
	doc := c.typeDoc(t, kind)
	if t.Base != nil && t.Base.IsStruct() && t.Embedded() == nil {
		doc[0] += " It restricts [" + c.id(t.Base) + "]."
	}
	if model := t.Model; model != "" && !strings.Contains(model, "&") {
		doc = append(doc, "Children: "+model)
	}
	return append(doc, assertionsDoc(t)...)
}

func (c commenter) interfaceDoc(t *survey.Type) plan.Doc {
	// Past this, a deep hierarchy would fill its comments with the square of its size.
	const mostListed = 500
	doc := plan.Doc{fmt.Sprintf("%s is a *[%s], or a pointer to a type derived from it.", c.names.Types[t].Interface, c.id(t))}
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
		if !member.Abstract && c.chosen.HasType(member) {
			links = append(links, "*["+c.id(member)+"]")
		}
	}
	if len(links) == 0 {
		return doc
	}
	slices.Sort(links)
	return append(doc, "Implemented by "+strings.Join(links, ", ")+last)
}

func (c commenter) itemDoc(item *survey.Item) plan.Doc {
	var text string
	id := c.names.Items[item].ID
	switch origin := item.Origin; {
	case origin.Substitution:
		text = fmt.Sprintf("%s is an element of the substitution group %s.", id, c.qualified(origin.Name))
	case origin.Name.Local != "":
		text = fmt.Sprintf("%s is one occurrence of the group %s.", id, c.qualified(origin.Name))
	default:
		text = fmt.Sprintf("%s is an item of [%s.%s].", id, c.id(item.Owner), c.names.Fields[item.Holder].Name)
	}
	if item.Choice {
		text += " Exactly one branch is set."
	}
	return plan.Doc{text}
}

func (c commenter) fieldDoc(f *survey.Field) plan.Doc {
	doc := paragraphs(f.Component().Documentation)
	switch value := f.Constraint(); {
	case value != nil && value.Fixed:
		doc = append(doc, fmt.Sprintf("Fixed at %q.", value.Value))
	case value != nil:
		doc = append(doc, fmt.Sprintf("The default is %q.", value.Value))
	case c.storage.Indirect(f) || (f.Kind == bind.AnyElement && !f.Optional):
		doc = append(doc, "Required.")
	case f.Open != nil:
		doc = append(doc, "The open content: children for which the type has no other place.")
	}
	if f.Element != nil {
		doc = append(doc, c.alternativesDoc(f.Element)...)
	}
	return doc
}

func (c commenter) rootDoc(root *survey.Root) plan.Doc {
	descriptor, documentation := c.names.Roots[root].Descriptor, root.Documentation
	if documentation == root.Type.Documentation {
		documentation = ""
	}
	if !root.Global {
		return described(fmt.Sprintf("%s is the part %s, of type %s.", descriptor, root.Name.Local, c.qualified(root.Type.Name)), documentation)
	}
	return append(described(fmt.Sprintf("%s is the element %s.", descriptor, c.qualified(root.Name)), documentation), c.alternativesDoc(root.Element)...)
}

// sharingDoc says where a shared type comes from, or why one is not shared.
func (c commenter) sharingDoc(t *survey.Type) string {
	if imported := c.importedAs(sharing.Unit{Type: t}); imported != nil {
		return " It is shared with the package " + imported.Package + "."
	}
	obstacle, found := c.shared.Obstacles[t]
	reason := "that package gives it other content"
	switch {
	case !found:
		return ""
	case obstacle.Withheld:
		reason = "it can hold types which that package lacks, and this one has no init"
	case obstacle.Extended != nil:
		reason = fmt.Sprintf("there it cannot hold the types that are derived from [%s] here", c.id(obstacle.Extended))
	case obstacle.Unshared != nil && obstacle.Unshared.IsDeclared():
		reason = fmt.Sprintf("[%s] is not", c.id(obstacle.Unshared))
	}
	return fmt.Sprintf(" It is not shared with the package %s, because %s.", obstacle.Path, reason)
}

func assertionsDoc(t *survey.Type) (doc plan.Doc) {
	for _, test := range t.Assertions {
		doc = append(doc, paragraphs("Asserts: "+test.XPath)...)
	}
	return doc
}

// alternativesDoc says which type an element has when.
func (c commenter) alternativesDoc(e *schema.Element) (doc plan.Doc) {
	for _, a := range e.Alternatives {
		t, when := c.contract.TypeOf(a.Type), "Otherwise"
		if a.Test.XPath != "" {
			when = "If " + a.Test.XPath + ","
		}
		for !t.IsDeclared() && !t.Builtin && t.Base != nil {
			t = t.Base
		}
		doc = append(doc, paragraphs(when+" its type is "+c.id(t)+".")...)
	}
	return doc
}
