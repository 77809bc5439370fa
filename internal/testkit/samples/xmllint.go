package main

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// lint gives xmllint a schema for each envelope, whose header and body must be declared elements.
func (t *tally) lint(dir string, contract *wsdl.Contract, paths []string) error {
	files := map[string]string{}
	defer func() {
		for path := range files {
			_ = os.Remove(path) // the runner would read it as part of the contract
		}
	}()
	imports, err := extractSchemas(contract, files)
	for _, space := range []string{ns.Envelope11, ns.Envelope12} {
		files[filepath.Join(dir, "lint-envelope.xsd")] = `<schema xmlns="` + ns.Schema + `" targetNamespace="` + space + `" elementFormDefault="qualified">` + imports +
			`<element name="Envelope"><complexType><sequence>` + part("Header") + part("Body") + `</sequence></complexType></element></schema>`
		for path, text := range files {
			err = errors.Join(err, os.WriteFile(path, []byte(text), 0o666))
		}
		err = errors.Join(err, t.run(dir, slices.DeleteFunc(slices.Clone(paths), func(path string) bool {
			text, _ := os.ReadFile(path) // it was just written
			return !bytes.Contains(text, []byte(`xmlns:soap="`+space))
		})))
	}
	return err
}

func part(name string) string {
	return `<element name="` + name + `" minOccurs="0"><complexType><sequence><any minOccurs="0" maxOccurs="unbounded"/></sequence></complexType></element>`
}

func (t *tally) run(dir string, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	cmd := exec.Command("xmllint", append([]string{"--nonet", "--noout", "--schema", filepath.Join(dir, "lint-envelope.xsd")}, paths...)...)
	cmd.Env = append(os.Environ(), "XML_CATALOG_FILES="+filepath.Join(dir, "catalog.xml"))
	out, err := cmd.CombinedOutput()
	if bytes.Contains(out, []byte("failed to compile")) {
		t.unchecked += len(paths)
		return nil
	}
	t.checked, t.valid = t.checked+len(paths), t.valid+bytes.Count(out, []byte(" validates\n"))
	if err != nil {
		faults := slices.DeleteFunc(strings.Split(string(out), "\n"), func(line string) bool { return !strings.Contains(line, "error") })
		return fmt.Errorf("xmllint on %s: %w\n%.1500s", dir, err, strings.Join(faults, "\n"))
	}
	return nil
}

// XML Schema collapses the white space of a name, and xmllint does not.
var paddedName = regexp.MustCompile(`( name="[^" ]+) +"`)

// targetNamespace gives nothing for a WSDL.
func targetNamespace(text []byte) string {
	var r xmlio.Reader
	if r.Reset(text, xmlio.Options{AllowDoctype: true}); r.Root() != nil || !r.Is(ns.Schema, "schema") {
		return ""
	}
	space, _ := r.Attr("", "targetNamespace")
	return string(space)
}

// needsInclude reports whether xmllint could miss a schema: one that a WSDL imports, or one of
// several that a schema with no namespace does.
func needsInclude(document *source.Document) bool {
	from := document.ImportedAt.Document
	return from != nil && targetNamespace(from.Text) == "" && (!bytes.Contains(from.Text, []byte("types>")) || !bytes.Contains(from.Text, []byte(ns.WSDL)))
}

// extractSchemas adds a file for each schema inside a WSDL, and gives the imports of them all.
// xmllint takes one import for a namespace, so a further file includes those that share one.
func extractSchemas(contract *wsdl.Contract, files map[string]string) (imports string, err error) {
	includes := map[string]string{}
	for _, document := range contract.Documents {
		err = errors.Join(err, eachInlineSchema(document.Text, func(space, text string) {
			path, _ := filepath.Abs(fmt.Sprintf("%s.lint-%d.xsd", document.Location, len(files))) // the folder exists
			files[path] = paddedName.ReplaceAllString(text, `$1"`)
			includes[space] += `<include schemaLocation="` + html.EscapeString(path) + `"/>`
		}))
		if space := targetNamespace(document.Text); space != "" && needsInclude(document) {
			path, _ := filepath.Abs(document.Location)
			includes[space] += `<include schemaLocation="` + html.EscapeString(path) + `"/>`
		}
	}
	for _, space := range slices.Backward(slices.Sorted(maps.Keys(includes))) {
		path, _ := filepath.Abs(fmt.Sprintf("%s.lint-%d.xsd", contract.Documents[0].Location, len(files)))
		var target, namespace string
		if space != "" {
			target, namespace = ` targetNamespace="`+html.EscapeString(space)+`"`, ` namespace="`+html.EscapeString(space)+`"`
		}
		files[path] = `<schema xmlns="` + ns.Schema + `"` + target + `>` + includes[space] + `</schema>`
		imports += `<import` + namespace + ` schemaLocation="` + html.EscapeString(path) + `"/>`
	}
	return imports, err
}

// eachInlineSchema gives each with the namespace declarations that it inherits.
func eachInlineSchema(text []byte, visit func(space, text string)) error {
	var r xmlio.Reader
	r.Reset(text, xmlio.Options{AllowDoctype: true})
	if err := r.Root(); err != nil || !r.Is(ns.WSDL, "definitions") {
		return err
	}
	for inherited := [][]xmlio.Namespace{r.Declared()}; len(inherited) > 0; {
		switch token, err := r.NextTag(); {
		case err != nil:
			return err
		case token == xmlio.End:
			inherited = inherited[:len(inherited)-1]
		case token == xmlio.Start && !r.Is(ns.Schema, "schema"):
			inherited = append(inherited, r.Declared())
		case token == xmlio.Start:
			declarations := map[string]string{}
			for _, n := range slices.Concat(inherited...) {
				declarations[n.Prefix] = " " + strings.TrimSuffix("xmlns:"+n.Prefix, ":") + `="` + html.EscapeString(n.URI) + `"`
			}
			for _, n := range r.Declared() {
				delete(declarations, n.Prefix)
			}
			space, _ := r.Attr("", "targetNamespace")
			target, start := string(space), r.Offset()
			nameEnd := start + bytes.IndexAny(text[start:], " \t\r\n/>")
			if err := r.Skip(); err != nil {
				return err
			}
			visit(target, string(text[start:nameEnd])+strings.Join(slices.Collect(maps.Values(declarations)), "")+string(text[nameEnd:r.Consumed()]))
		}
	}
	return nil
}
