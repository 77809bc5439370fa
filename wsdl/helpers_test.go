package wsdl_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// files are documents by their paths. The entry is "main".
type files map[string]string

const xs = `xmlns:xs="http://www.w3.org/2001/XMLSchema"`

// schemaIn gives a schema of the namespace urn:PREFIX.
func schemaIn(prefix, body string) string {
	return `<xs:schema ` + xs + ` xmlns:t="urn:t" xmlns:o="urn:o" targetNamespace="urn:` + prefix + `">` + body + `</xs:schema>`
}

func plain(body string) files { return files{"main": schemaIn("t", body)} }

func definitions(body string) string {
	return `<w:definitions xmlns:w="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" ` +
		xs + ` xmlns:t="urn:t" targetNamespace="urn:t">` + body + `</w:definitions>`
}

// service gives a WSDL with a one-way operation for each name, whose body is the element of that name.
func service(types string, names ...string) string {
	var messages, abstract, bound string
	for _, name := range names {
		messages += `<w:message name="` + name + `In"><w:part name="body" element="t:` + name + `"/></w:message>`
		abstract += `<w:operation name="` + name + `"><w:input message="t:` + name + `In"/></w:operation>`
		bound += `<w:operation name="` + name + `"><w:input><soap:body use="literal"/></w:input></w:operation>`
	}
	return definitions(`<w:types>` + types + `</w:types>` + messages + `<w:portType name="Shop">` + abstract + `</w:portType>` +
		`<w:binding name="B" type="t:Shop"><soap:binding/>` + bound + `</w:binding>` +
		`<w:service name="S"><w:port name="P" binding="t:B"><soap:address location="http://shop.example/"/></w:port></w:service>`)
}

const pingAndList = `<xs:element name="Ping" type="xs:string"/><xs:element name="List" type="xs:int"/>`

// shop gives a sound WSDL with the operations Ping and List, after edits: pairs of old and new text.
func shop(edits ...string) files {
	text := service(schemaIn("t", pingAndList), "Ping", "List")
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			panic("the contract lacks " + edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return files{"main": text}
}

func (f files) with(path, text string) files {
	f[path] = text
	return f
}

func (f files) write(t testing.TB) (dir string) {
	dir = t.TempDir()
	for name, text := range f {
		path := filepath.Join(dir, name)
		check.OK(t, os.MkdirAll(filepath.Dir(path), 0o777))
		check.OK(t, os.WriteFile(path, []byte(text), 0o666))
	}
	return dir
}

func (f files) load(t testing.TB, options wsdl.Options) (*wsdl.Contract, error) {
	return wsdl.Load(t.Context(), []string{filepath.Join(f.write(t), "main")}, options)
}

func (f files) mustLoad(t testing.TB, options wsdl.Options) *wsdl.Contract {
	t.Helper()
	contract, err := f.load(t, options)
	check.OK(t, err)
	return contract
}

func details(diagnostics source.Diagnostics) (text string) {
	for _, d := range diagnostics {
		text += d.Detail() + "\n"
	}
	return text
}

// outline gives a line for each global type and element, and for each operation.
func outline(contract *wsdl.Contract) string {
	var out strings.Builder
	for _, t := range contract.Schemas.Types {
		fmt.Fprintf(&out, "type %s=%s\n", short(t.Name), typeBody(t))
	}
	for _, e := range contract.Schemas.Elements {
		fmt.Fprintf(&out, "element %s\n", element(e))
	}
	for _, b := range contract.Bindings {
		for _, o := range b.Operations {
			fmt.Fprintf(&out, "operation %s", o.Name.Local)
			for _, part := range o.Input.Body {
				fmt.Fprintf(&out, " %s", element(part))
			}
			fmt.Fprintln(&out)
		}
	}
	return out.String()
}

// short gives urn:t as the prefix t, and leaves out the published namespaces.
func short(name schema.Name) string {
	if prefix, ok := strings.CutPrefix(name.Space, "urn:"); ok {
		return prefix + ":" + name.Local
	}
	return name.Local
}

func element(e *schema.Element) string {
	return short(e.Name) + "=" + typeName(e.Type)
}

func typeName(t *schema.Type) string {
	if t.Name.Local != "" {
		return short(t.Name)
	}
	return typeBody(t)
}

func typeBody(t *schema.Type) string {
	var words []string
	if t.Mixed {
		words = append(words, "mixed")
	}
	if t.Base != nil {
		words = append(words, "base:"+typeName(t.Base))
	}
	if t.Item != nil {
		words = append(words, "list:"+typeName(t.Item))
	}
	if t.ArrayItem != nil {
		words = append(words, "array:"+typeName(t.ArrayItem.Type))
	}
	if words = append(words, t.Facets.Enumeration...); t.Content != nil {
		words = append(words, particle(t.Content))
	}
	for _, a := range t.Attributes {
		if words = append(words, "@"+short(a.Name)+"="+typeName(a.Type)); a.Constraint != nil {
			words = append(words, "default:"+a.Constraint.Value)
		}
	}
	if t.AnyAttribute != nil {
		words = append(words, "@any")
	}
	return "{" + strings.Join(words, " ") + "}"
}

func particle(p *schema.Particle) string {
	text := "any"
	if p.Element != nil {
		if text = element(p.Element); p.Element.Nillable {
			text += "?"
		}
	} else if p.Wildcard == nil {
		var parts []string
		for _, child := range p.Children {
			parts = append(parts, particle(child))
		}
		text = "(" + strings.Join(parts, " ") + ")"
	}
	if p.Max == schema.Unbounded {
		text += "*"
	}
	return text
}
