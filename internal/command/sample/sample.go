// Package sample writes a valid example of a message, from the model alone.
package sample

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Sampler writes the messages of one contract.
type Sampler struct {
	contract *wsdl.Contract
	values   valuespace.Cache
	heights  *heights
	prefixes []xmlio.Namespace
}

// New prepares for a contract.
func New(contract *wsdl.Contract) *Sampler {
	s := &Sampler{contract: contract, values: valuespace.Cache{}, heights: measure(contract.Schemas)}
	for _, space := range slices.Sorted(maps.Keys(contract.Schemas.Prefixes)) {
		s.prefixes = append(s.prefixes, xmlio.Namespace{Prefix: contract.Schemas.Prefixes[space], URI: space})
	}
	return s
}

// Find gives an operation of the named binding or, if that is empty, of the first that has it, SOAP 1.1 before 1.2.
func (s *Sampler) Find(binding, operation string) (*wsdl.Binding, *wsdl.Operation, error) {
	var bindings, operations []string
	for _, soap12 := range []bool{false, true} {
		for _, b := range s.contract.Bindings {
			if bindings = append(bindings, b.Name.Local); b.SOAP12 != soap12 || cmp.Or(binding, b.Name.Local) != b.Name.Local {
				continue
			}
			for _, o := range b.Operations {
				if operations = append(operations, o.Name.Local); o.Name.Local == operation {
					return b, o, nil
				}
			}
		}
	}
	const otherwise = "wsdlc inspect lists them"
	if binding != "" && !slices.Contains(bindings, binding) {
		return nil, nil, fmt.Errorf("the contract has no SOAP binding %q; %s", binding, cmp.Or(suggest.Hint(binding, bindings), otherwise))
	}
	return nil, nil, fmt.Errorf("the contract has no operation %q; %s", operation, cmp.Or(suggest.Hint(operation, operations), otherwise))
}

// Envelope writes a message with all its headers, and with optional content as far as it stays readable.
func (s *Sampler) Envelope(b *wsdl.Binding, m *wsdl.Message) ([]byte, error) {
	w := &writer{Sampler: s, open: map[*schema.Type]bool{}}
	w.Reset(s.prefixes)
	envelope, encoding := ns.Envelope11, ns.Encoding11
	if b.SOAP12 {
		envelope, encoding = ns.Envelope12, ns.Encoding12
	}
	w.start(schema.Name{Space: envelope, Local: "Envelope"})
	if len(m.Headers) > 0 {
		w.start(schema.Name{Space: envelope, Local: "Header"})
		w.parts(m.Headers, headerBudget)
		w.end()
	}
	w.start(schema.Name{Space: envelope, Local: "Body"})
	if m.Wrapper.Local != "" {
		if w.start(m.Wrapper); m.Encoded {
			w.encoding = encoding
			w.Attr(schema.Name{Space: envelope, Local: "encodingStyle"}, encoding)
		}
	}
	w.parts(m.Body, bodyBudget)
	for len(w.hasChildren) > 0 {
		w.end()
	}
	text, err := w.Finish(nil)
	if err = cmp.Or(w.err, err); err != nil {
		return nil, err
	}
	return append(bytes.Replace(text, []byte("?>"), []byte("?>\n"), 1), '\n'), nil
}

// writer is one envelope in the making.
type writer struct {
	*Sampler
	xmlio.Writer
	encoding    string
	hasChildren []bool // of each open element
	open        map[*schema.Type]bool
	// budget is how many more elements are written before only required ones are.
	budget, written, ids int
	err                  error
}

func (w *writer) parts(elements []*schema.Element, budget int) {
	for _, e := range elements {
		w.budget = budget
		w.particle(&schema.Particle{Position: e.Position, Element: e, Min: 1, Max: 1})
	}
}

func (w *writer) start(name schema.Name) {
	if depth := len(w.hasChildren); depth > 0 {
		w.hasChildren[depth-1] = true
		w.Text("\n" + strings.Repeat("  ", depth))
	}
	w.Start(name)
	w.hasChildren = append(w.hasChildren, false)
}

func (w *writer) end() {
	depth := len(w.hasChildren) - 1
	if w.hasChildren[depth] {
		w.Text("\n" + strings.Repeat("  ", depth))
	}
	w.End()
	w.hasChildren = w.hasChildren[:depth]
}
