// Package sample writes a valid example of a message or an element, from the runtime's model of a schema.
// The runtime decodes and validates each before it is given out.
package sample

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Options leave things out of a sample.
type Options struct {
	NoOptional, NoHeaders bool
}

// Writer remembers what it has learnt of each schema. The zero Writer is ready, and it is safe
// for concurrent use.
type Writer struct {
	mutex    sync.Mutex
	catalogs map[*xsd.Schema]*catalog
}

// Request writes the envelope of a request.
func (w *Writer) Request(o *soap.Operation, options Options) ([]byte, error) {
	return w.envelope(o.Version, o.Request, options, o.DecodeRequest)
}

// Response writes the envelope of a response.
func (w *Writer) Response(o *soap.Operation, options Options) ([]byte, error) {
	if o.Response == nil {
		return nil, fmt.Errorf("the operation %s is one-way, so it has no response", o.Name)
	}
	return w.envelope(o.Version, o.Response, options, o.DecodeResponse)
}

// Element writes a standalone document.
func (w *Writer) Element(d xsd.Declaration, options Options) ([]byte, error) {
	if d.Schema == nil {
		return nil, errors.New("the element has no schema")
	}
	return firstValidSample(d.Schema, options, func(r recipe) ([]byte, error) {
		root, err := w.tree(d, r, bodyBudget, false)
		if err != nil {
			return nil, err
		}
		settleIdentities(root)
		text, err := new(printer).document(root, d.Schema.Tables.Prefixes)
		if err != nil {
			return nil, err
		}
		return text, checkElement(d, text)
	})
}

func checkElement(d xsd.Declaration, text []byte) error {
	var decoder xsd.Decoder
	if err := decoder.Open(text, ""); err != nil {
		return err
	}
	document, err := decoder.Decode(d)
	if err != nil {
		return err
	}
	return document.Validate()
}

// recipe is one way to try for a valid sample.
type recipe struct {
	// optional includes optional content, as far as the budget goes.
	optional bool
	// needed includes the optional content that keys and references may need.
	needed bool
	// variation numbers the attempts at meeting assertions, from 1.
	variation int
}

// firstValidSample departs from the options only where an identity constraint, an IDREF or an
// assertion leaves no choice. The schema can be nil.
func firstValidSample(s *xsd.Schema, options Options, write func(recipe) ([]byte, error)) ([]byte, error) {
	var first error
	for _, optional := range []bool{!options.NoOptional, options.NoOptional} {
		for _, needed := range []bool{false, true} {
			text, err := write(recipe{optional: optional, needed: needed})
			if err == nil {
				return text, nil
			}
			first = cmp.Or(first, err)
		}
	}
	for variation := 1; s != nil && s.Tables.XPath != nil && variation <= maxVariations; variation++ {
		text, err := write(recipe{optional: !options.NoOptional, variation: variation})
		if err == nil {
			return text, nil
		}
		if len(text) > maxVariedSize {
			break
		}
	}
	return nil, fmt.Errorf("no valid sample was found: %w", first)
}

func (w *Writer) envelope(v soap.Version, layout *soap.Layout, options Options, decode func([]byte, xsd.Mode) (*soap.Message, error)) ([]byte, error) {
	return firstValidSample(layout.Body.Schema, options, func(r recipe) ([]byte, error) {
		headers := layout.Headers
		if options.NoHeaders {
			headers = nil
		}
		text, err := w.writeEnvelope(v, layout, headers, r)
		if err != nil {
			return nil, err
		}
		message, err := decode(text, xsd.Strict)
		if err != nil {
			return nil, err
		}
		return text, message.Validate()
	})
}

func (w *Writer) writeEnvelope(v soap.Version, layout *soap.Layout, headers []xsd.Declaration, r recipe) ([]byte, error) {
	space, encoding := ns.Envelope11, ns.Encoding11
	if v == soap.Version12 {
		space, encoding = ns.Envelope12, ns.Encoding12
	}
	envelope := &node{name: xsd.QName{Space: space, Local: "Envelope"}}
	var prefixes []xmlio.Namespace
	if len(headers) > 0 {
		header := envelope.addChild(xsd.QName{Space: space, Local: "Header"})
		for _, d := range headers {
			block, err := w.tree(d, r, headerBudget, false)
			if err != nil {
				return nil, err
			}
			header.children, prefixes = append(header.children, block), d.Schema.Tables.Prefixes
		}
	}
	body, p := envelope.addChild(xsd.QName{Space: space, Local: "Body"}), new(printer)
	if layout.Body.Schema != nil {
		content, err := w.tree(layout.Body, r, bodyBudget, layout.Encoded)
		if err != nil {
			return nil, err
		}
		body.children, prefixes = []*node{content}, layout.Body.Schema.Tables.Prefixes
		if layout.Children != nil { // it stands for the Body itself
			body.children = content.children
		} else if layout.Encoded {
			p.encoding = encoding
			content.addAttribute(xsd.QName{Space: space, Local: "encodingStyle"}).text = encoding
		}
	}
	settleIdentities(envelope)
	return p.document(envelope, prefixes)
}

// tree makes one element, with about as many optional ones inside as the budget says.
func (w *Writer) tree(d xsd.Declaration, r recipe, budget int, encoded bool) (*node, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	b := builder{catalog: w.catalog(d.Schema), rootName: d.Name.Local, encoded: encoded, optional: r.optional, budget: budget, open: map[*model.Type]bool{}}
	if b.variation = newVariation(r.variation); r.needed {
		b.needed = map[string]bool{}
	}
	root := &particle{field: b.root(d), min: 1}
	if root.field == nil {
		return nil, fmt.Errorf("the schema declares no element %s", d.Name)
	}
	b.heights.measure(root)
	above := &node{name: d.Name}
	if b.particle(above, root); b.err != nil {
		return nil, b.err
	}
	return above.children[0], nil
}

func (w *Writer) catalog(schema *xsd.Schema) *catalog {
	if w.catalogs == nil {
		w.catalogs = map[*xsd.Schema]*catalog{}
	}
	if w.catalogs[schema] == nil {
		w.catalogs[schema] = newCatalog(schema.Model())
	}
	return w.catalogs[schema]
}
