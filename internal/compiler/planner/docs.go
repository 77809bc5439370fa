package planner

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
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
		return described(fmt.Sprintf("%s is the anonymous %s of %s.", b.id(t), kind, strings.Join(t.Place.Path, "/")), t.Documentation)
	}
	return described(fmt.Sprintf("%s is the %s %s.", b.id(t), kind, b.qualified(t.Name)), t.Documentation)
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
	return doc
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
	return doc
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
	return described(fmt.Sprintf("%s is the element %s.", descriptor, b.qualified(root.Name)), documentation)
}

func (b *builder) methodDoc(name string, o *survey.Operation) plan.Doc {
	kind, responseHeaders := "one-way operation", ""
	if o.Output != nil {
		kind, responseHeaders = "operation", b.descriptors(o.Output.Headers)
	}
	doc := described(fmt.Sprintf("%s is the %s %s.", name, kind, o.Name.Local), o.Documentation)
	var lists []string
	for _, list := range [][2]string{{"Request headers", b.descriptors(o.Input.Headers)}, {"Response headers", responseHeaders}, {"Faults", b.descriptors(o.Faults)}} {
		if list[1] != "" {
			lists = append(lists, list[0]+": "+list[1]+".")
		}
	}
	if len(lists) > 0 {
		doc = append(doc, strings.Join(lists, " "))
	}
	return doc
}

func (b *builder) descriptors(roots []*survey.Root) string {
	var links []string
	for _, root := range roots {
		if descriptor := b.names.Roots[root].Descriptor; descriptor != "" {
			links = append(links, "["+descriptor+"]")
		}
	}
	return strings.Join(links, ", ")
}

func bindingDoc(variable string, b *survey.Binding) plan.Doc {
	version := "1.1"
	if b.SOAP12 {
		version = "1.2"
	}
	return described(fmt.Sprintf("%s is the SOAP %s binding %s.", variable, version, b.Name.Local), b.Documentation)
}

func packageDoc(pkg *plan.Package) plan.Doc {
	doc := plan.Doc{"Package " + pkg.Name + " holds the types of an XML Schema."}
	if len(pkg.Services) == 0 {
		return append(doc, "[Schema] decodes documents.")
	}
	doc[0] = "Package " + pkg.Name + " holds the types and operations of a SOAP contract."
	for _, s := range pkg.Services {
		var entries []string
		if pkg.Client {
			entries = append(entries, "["+s.NewClient+"] calls")
		}
		if pkg.Server {
			entries = append(entries, "["+s.NewHandler+"] serves")
		}
		if len(entries) > 0 {
			doc = append(doc, strings.Join(entries, " and ")+" the port type "+s.PortType+".")
		}
	}
	return doc
}
