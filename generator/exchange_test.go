package generator_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// TestEWSAsAUserWritesIt runs everyday code against three operations of the whole of EWS.
func TestEWSAsAUserWritesIt(t *testing.T) {
	t.Parallel()
	entry, m := peer.Shared(t, "suites/exchange/ews/services.wsdl"), newModule(t)
	generateInto(t, m.Path("ews"), entry, generator.Options{Operations: []string{"CreateItem", "FindItem", "GetItem"}})
	check.OK(t, m.Write("user/user_test.go", check.Must(os.ReadFile("testdata/ews/user_test.go"))))
	vetAndTest(t, m)
}

// outline says what a type allows, with the types that it uses by name.
func outline(t *schema.Type) string {
	var particle func(*schema.Particle) string
	reference := func(t *schema.Type) string {
		if t.Name.Local == "" {
			return outline(t)
		}
		return t.Name.String()
	}
	particle = func(p *schema.Particle) string {
		text := fmt.Sprint(p.Compositor, p.Min, p.Max, p.Wildcard)
		if p.Element != nil {
			text += fmt.Sprint(p.Element.Name, p.Element.Nillable, reference(p.Element.Type))
		}
		for _, child := range p.Children {
			text += "(" + particle(child) + ")"
		}
		return text
	}
	parts := []string{fmt.Sprint(t.Abstract, t.AnyAttribute, t.Facets.Patterns, slices.Compact(slices.Sorted(slices.Values(t.Facets.Enumeration))))}
	if t.Base != nil {
		parts = append(parts, reference(t.Base))
	}
	if t.Content != nil {
		parts = append(parts, particle(t.Content))
	}
	for _, a := range t.Attributes {
		parts = append(parts, fmt.Sprint(a.Name, a.Required, a.Constraint, reference(a.Type)))
	}
	return strings.Join(parts, "\n")
}

func TestCompanionSchemasAgreeWithMicrosofts(t *testing.T) {
	outlines := func(entry string) (all, companions map[string]string) {
		all, companions = map[string]string{}, map[string]string{}
		add := func(c schema.Component, kind string, t *schema.Type) {
			if all[kind+c.Name.String()] = outline(t); !strings.Contains(c.Position.Document.Location, "MS-OXWSURPT") {
				companions[kind+c.Name.String()] = outline(t)
			}
		}
		set := check.Must(wsdl.Load(t.Context(), []string{entry}, wsdl.Options{})).Schemas
		for _, t := range set.Types {
			add(t.Component, "type ", t)
		}
		for _, e := range set.Elements {
			add(e.Component, "element ", e.Type)
		}
		return all, companions
	}
	theirs, _ := outlines(peer.Shared(t, "suites/exchange/ews/services.wsdl"))
	_, ours := outlines("../testdata/oxwsurpt/MS-OXWSURPT.wsdl")
	check.Equal(t, len(ours), 8)
	for name, want := range ours {
		check.Equal(t, theirs[name], want)
	}
}
