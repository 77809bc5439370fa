package planner

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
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

func (p *planner) qualified(name schema.Name) string {
	if prefix := p.contract.Schemas.Prefixes[name.Space]; prefix != "" && name.Space != "" {
		return prefix + ":" + name.Local
	}
	return name.Local
}

func (p *planner) typeDoc(t *typeInfo, kind string) plan.Doc {
	if t.Name.Local == "" {
		return described(fmt.Sprintf("%s is the anonymous %s of %s.", t.id, kind, strings.Join(t.Place.Path, "/")), t.Documentation)
	}
	return described(fmt.Sprintf("%s is the %s %s.", t.id, kind, p.qualified(t.Name)), t.Documentation)
}

func (p *planner) simpleDoc(t *typeInfo) plan.Doc {
	kind := "simple type"
	switch values := p.values.Of(t.Type); {
	case values.Item != nil:
		kind = "list"
	case len(values.Enumeration()) > 0:
		kind = "enumeration"
	case values.Members != nil:
		kind = "union"
	}
	doc := p.typeDoc(t, kind)
	if len(t.Facets.Patterns) > 0 {
		doc = append(doc, "Pattern: "+strings.Join(t.Facets.Patterns, " or "))
	}
	return doc
}

func (p *planner) structDoc(t *typeInfo) plan.Doc {
	kind := "type"
	switch {
	case t.parts != nil:
		return plan.Doc{fmt.Sprintf("%s is the parts of the %s of the operation %s.", t.id, t.parts.direction, t.parts.operation)}
	case t.ArrayItem != nil:
		kind = "SOAP array"
	case t.Abstract:
		kind = "abstract type"
	}
	doc := p.typeDoc(t, kind)
	if t.base != nil && t.base.isStruct() && t.embedded() == nil {
		doc[0] += " It restricts [" + t.base.id + "]."
	}
	if model := t.content.Model; model != "" && !strings.Contains(model, "&") {
		doc = append(doc, "Children: "+model)
	}
	return doc
}

func (p *planner) itemDoc(item *itemInfo) plan.Doc {
	var text string
	switch origin := item.Origin; {
	case origin.Substitution:
		text = fmt.Sprintf("%s is an element of the substitution group %s.", item.id, p.qualified(origin.Name))
	case origin.Name.Local != "":
		text = fmt.Sprintf("%s is one occurrence of the group %s.", item.id, p.qualified(origin.Name))
	default:
		text = fmt.Sprintf("%s is an item of [%s.%s].", item.id, item.owner.id, item.field.name)
	}
	if item.Choice {
		text += " Exactly one branch is set."
	}
	return plan.Doc{text}
}

func fieldDoc(f *fieldInfo) plan.Doc {
	doc := paragraphs(f.component().Documentation)
	switch c := f.constraint(); {
	case c != nil && c.Fixed:
		doc = append(doc, fmt.Sprintf("Fixed at %q.", c.Value))
	case c != nil:
		doc = append(doc, fmt.Sprintf("The default is %q.", c.Value))
	case f.indirect || (f.kind == bind.AnyElement && !f.Optional):
		doc = append(doc, "Required.")
	}
	return doc
}

func (p *planner) rootDoc(root *rootInfo) plan.Doc {
	documentation := root.Documentation
	if documentation == root.Type.Documentation {
		documentation = ""
	}
	if !root.Global {
		return described(fmt.Sprintf("%s is the part %s, of type %s.", root.descriptor, root.Name.Local, p.qualified(root.Type.Name)), documentation)
	}
	return described(fmt.Sprintf("%s is the element %s.", root.descriptor, p.qualified(root.Name)), documentation)
}

func methodDoc(name string, o *operationInfo) plan.Doc {
	kind, responseHeaders := "one-way operation", ""
	if o.output != nil {
		kind, responseHeaders = "operation", descriptors(o.output.headers)
	}
	doc := described(fmt.Sprintf("%s is the %s %s.", name, kind, o.Name.Local), o.Documentation)
	var lists []string
	for _, list := range [][2]string{{"Request headers", descriptors(o.input.headers)}, {"Response headers", responseHeaders}, {"Faults", descriptors(o.faults)}} {
		if list[1] != "" {
			lists = append(lists, list[0]+": "+list[1]+".")
		}
	}
	if len(lists) > 0 {
		doc = append(doc, strings.Join(lists, " "))
	}
	return doc
}

func bindingDoc(b *bindingInfo) plan.Doc {
	version := "1.1"
	if b.SOAP12 {
		version = "1.2"
	}
	return described(fmt.Sprintf("%s is the SOAP %s binding %s.", b.variable, version, b.Name.Local), b.Documentation)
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
