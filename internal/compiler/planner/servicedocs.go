package planner

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
)

func (c commenter) methodDoc(name string, o *survey.Operation) plan.Doc {
	kind, responseHeaders := "one-way operation", ""
	if o.Output != nil {
		kind, responseHeaders = "operation", c.descriptors(o.Output.Headers)
	}
	doc := described(fmt.Sprintf("%s is the %s %s.", name, kind, o.Name.Local), o.Documentation)
	var lists []string
	for _, list := range [][2]string{{"Request headers", c.descriptors(o.Input.Headers)}, {"Response headers", responseHeaders}, {"Faults", c.descriptors(o.Faults)}} {
		if list[1] != "" {
			lists = append(lists, list[0]+": "+list[1]+".")
		}
	}
	if len(lists) > 0 {
		doc = append(doc, strings.Join(lists, " "))
	}
	if parts := attachmentList(o.Input); parts != "" {
		doc = append(doc, "Request attachments: "+parts+". Send them with [soap.WithAttachments].")
	}
	if parts := attachmentList(o.Output); parts != "" {
		doc = append(doc, "Response attachments: "+parts+". Read them with [soap.ReadAttachments].")
	}
	return doc
}

func attachmentList(m *survey.Message) string {
	if m == nil {
		return ""
	}
	var parts []string
	for _, a := range attachments(m) {
		if len(a.ContentTypes) > 0 {
			a.Part += " (" + strings.Join(a.ContentTypes, " or ") + ")"
		}
		parts = append(parts, a.Part)
	}
	return strings.Join(parts, ", ")
}

func securityDoc(bindings []*plan.Binding) (doc plan.Doc) {
	for _, b := range bindings {
		var sentences []string
		for _, r := range b.Security {
			subject := "It also asks for "
			if sentences == nil {
				subject = "The security policy of [" + b.Variable + "] asks for "
			}
			sentences = append(sentences, subject+r.String()+".")
		}
		if sentences != nil {
			doc = append(doc, strings.Join(sentences, " "))
		}
	}
	return doc
}

func (c commenter) descriptors(roots []*survey.Root) string {
	var links []string
	for _, root := range roots {
		if descriptor := c.names.Roots[root].Descriptor; descriptor != "" {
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
	summary := fmt.Sprintf("%s is the SOAP %s binding %s.", variable, version, b.Name.Local)
	if b.NonHTTP {
		summary += " The contract gives it a transport other than HTTP."
	}
	return described(summary, b.Documentation)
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
