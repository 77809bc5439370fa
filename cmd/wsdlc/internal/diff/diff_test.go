package diff_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func schema(body string) string {
	return `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">` + body + `</schema>`
}

// echo returns a WSDL whose one operation sends and receives the element m of a schema.
func echo(body string) string {
	return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t">
	<types>` + schema(body) + `</types>
	<message name="M"><part name="body" element="t:m"/></message>
	<portType name="Shop"><operation name="Echo"><input message="t:M"/><output message="t:M"/></operation></portType>
	<binding name="ShopBinding" type="t:Shop"><soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
		<operation name="Echo"><soap:operation soapAction="echo"/><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>
	</binding>
	<service name="S"><port name="P" binding="t:ShopBinding"><soap:address location="http://example.com/1"/></port></service>
	</definitions>`
}

// m returns the element m, with an anonymous type.
func m(content string) string {
	return `<element name="m"><complexType>` + content + `</complexType></element>`
}

func sequence(particles ...string) string {
	return "<sequence>" + strings.Join(particles, "") + "</sequence>"
}

func element(name, typeName string, attributes ...string) string {
	return fmt.Sprintf(`<element name="%s" type="%s" %s/>`, name, typeName, strings.Join(attributes, " "))
}

func load(t *testing.T, text string) *wsdl.Contract {
	t.Helper()
	path := filepath.Join(t.TempDir(), "contract.xml")
	check.OK(t, os.WriteFile(path, []byte(text), 0o666))
	contract, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	return contract
}

func compare(t *testing.T, was, is string) []change.Change {
	t.Helper()
	return check.Must(diff.Compare(load(t, was), load(t, is), diff.Options{})).Changes
}

// wireLines returns a line for each change on the wire. One in both directions begins "request/response", with their impacts.
func wireLines(changes []change.Change) (lines []string) {
	var texts []string
	verdicts := map[string][]string{}
	for _, c := range changes {
		text, verdict := strings.TrimPrefix(c.Path+": "+c.Message, ": "), c.Impact.String()
		if c.Scope != change.Request && c.Scope != change.Response {
			verdict += " in " + string(c.Scope)
		}
		if c.Scope != change.Go {
			texts, verdicts[text] = append(texts, text), append(verdicts[text], verdict)
		}
	}
	slices.Sort(texts)
	for _, text := range slices.Compact(texts) {
		lines = append(lines, strings.Join(verdicts[text], "/")+" "+text)
	}
	return lines
}

// edit is two versions, and the lines that tell them apart, in order of their paths.
type edit struct {
	was, is string
	want    []string
}

func edited(was, is string, want ...string) edit { return edit{was, is, want} }

// replaced edits a text by pairs of old and new.
func replaced(was string, pairs []string, want ...string) edit {
	return edit{was, strings.NewReplacer(pairs...).Replace(was), want}
}

func run(t *testing.T, wrap func(string) string, lines func([]change.Change) []string, edits map[string]edit) {
	t.Helper()
	for name, e := range edits {
		t.Run(name, func(t *testing.T) {
			if e.was == e.is {
				t.Fatal("nothing was edited")
			}
			check.Equal(t, lines(compare(t, wrap(e.was), wrap(e.is))), e.want)
			check.Equal(t, compare(t, wrap(e.is), wrap(e.is)), []change.Change{})
		})
	}
}
