package dsig

import (
	"bytes"
	"errors"
	"io"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Form is one of the canonical forms of XML. The zero Form is Canonical XML 1.0, the inclusive one.
type Form struct {
	Exclusive bool
	// Prefixes are treated by the exclusive form as the inclusive one does. The empty one is the default namespace.
	Prefixes []string

	comments, version11 bool
}

// Selection is a part of a document.
type Selection struct {
	// Element is the root if Whole is set.
	Element Span
	// Name is that of the element, if it was selected by its ID.
	Name xmlio.Name
	// Whole adds the processing instructions around the root.
	Whole bool
	// Without is an enveloped signature, or zero.
	Without Span
	// WithoutSignatures leaves out every Signature element.
	WithoutSignatures bool
}

// canonicalizer writes one selection as it reads it.
type canonicalizer struct {
	output
	form      Form
	listed    map[string]bool // form.Prefixes
	data      []byte
	ids       map[string]*identified
	reader    xmlio.Reader
	inScope   scope    // the document's namespaces
	rendered  scope    // the output's namespaces
	inherited scope    // the ancestors' xml: attributes
	charged   int      // how many entries of those have been paid for
	names     [][]byte // of the elements that are open in the output
	usage     *Usage

	// These are reused from one tag or text to the next.
	pending     []xmlio.Namespace
	attrs       []xmlio.Attr
	piece       []byte
	pieceReader *xmlio.Reader
}

// Canonicalize writes a selection in a canonical form. If usage is not nil, it notes there which
// namespaces the form covers.
func (d *Document) Canonicalize(w io.Writer, selection Selection, form Form, usage *Usage) error {
	if err := d.budget.read(selection.Element.End); err != nil {
		return err
	}
	c := canonicalizer{output: output{w: w, budget: d.budget}, form: form, listed: map[string]bool{}, data: d.Data, ids: d.ids, usage: usage}
	for _, prefix := range form.Prefixes {
		c.listed[prefix] = true
	}
	c.reader.Reset(d.Data, xmlio.Options{Limits: d.limits})
	if err := c.seek(selection.Element.Start); err != nil {
		return err
	}
	if selection.Whole {
		c.outside(d.Data[:selection.Element.Start], "", "\n")
	}
	if err := c.element(selection); err != nil {
		return err
	}
	if selection.Whole {
		c.outside(d.Data[selection.Element.End:], "\n", "")
	}
	c.flush()
	return c.err
}

// seek moves to the start tag at an offset, and gathers what its ancestors hand down.
func (c *canonicalizer) seek(offset int) error {
	r := &c.reader
	token, err := xmlio.Start, r.Root()
	for ; err == nil && c.err == nil; token, err = r.NextTag() {
		switch {
		case token == xmlio.Start && r.Offset() == offset:
			return nil
		case token == xmlio.Start:
			c.bequeath()
			c.enter()
		case token == xmlio.End:
			c.inherited.close()
			c.inScope.close()
		}
	}
	return errors.Join(err, c.err)
}

func (c *canonicalizer) bequeath() {
	c.inherited.open()
	for _, a := range c.reader.Attrs() {
		if a.Space == ns.XML && !c.form.Exclusive {
			c.inherited.set(string(a.Local), string(a.Value))
		}
	}
}

// enter returns the namespaces that the element at hand declares, and puts them in scope.
func (c *canonicalizer) enter() []xmlio.Namespace {
	declared := c.reader.Declared()
	c.inScope.open()
	for _, n := range declared {
		c.inScope.set(n.Prefix, n.URI)
	}
	if entries := len(c.inScope.undo) + len(c.rendered.undo) + len(c.inherited.undo); entries > c.charged {
		c.fail(c.budget.spend(entryCost * (entries - c.charged)))
		c.charged = entries
	}
	return declared
}

// element writes the element at hand, less the descendants that the selection leaves out.
func (c *canonicalizer) element(selection Selection) error {
	r := &c.reader
	for c.startTag(); len(c.names) > 0 && c.err == nil; {
		before := r.Consumed()
		text, token, err := r.Content()
		if err != nil {
			return err
		}
		written := c.data[before:r.Consumed()]
		c.content(text, written[:max(bytes.LastIndexByte(written, '<'), 0)])
		switch {
		case token == xmlio.End:
			c.endTag()
		case r.Offset() == selection.Without.Start, selection.WithoutSignatures && r.Is(Space, "Signature"):
			c.fail(r.Skip())
		default:
			c.startTag()
		}
	}
	return c.err
}
