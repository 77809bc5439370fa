package dsig

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/reference"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Document is well-formed XML in UTF-8, with the places of its IDs and of a few elements.
type Document struct {
	Data []byte
	// Root is where the root element is.
	Root Span
	// Kept are the elements that were asked for, in the order of their start tags.
	Kept []*Element

	ids    map[string]*identified
	limits xmlio.Limits
	budget *budget
}

// identified is the element that has an ID.
type identified struct {
	Span
	name     xmlio.Name
	repeated bool
	// declared says that an attribute which can only be an ID has this value.
	declared bool
}

// Candidate is an element that [Parse] can keep.
type Candidate struct {
	Name xmlio.Name
	// Parent is nil if that was not kept.
	Parent *Element
	// Depth is 0 for the root.
	Depth int

	attrs []xmlio.Attr
}

// HasID reports whether the element has an ID.
func (c Candidate) HasID(id string) bool {
	return slices.ContainsFunc(c.attrs, func(a xmlio.Attr) bool { return reference.MayBeID(&a) && string(xmlchar.Trim(a.Value)) == id })
}

// Parse reads a whole document, and keeps the elements that keep chooses. It refuses a DOCTYPE.
func Parse(data []byte, limits Limits, keep func(Candidate) bool) (*Document, error) {
	document := &Document{Data: data, ids: map[string]*identified{}, limits: limits.XML, budget: newBudget(len(data), limits)}
	p := parser{Document: document, keep: keep}
	r := &p.reader
	r.Reset(data, xmlio.Options{Limits: limits.XML})
	if err := r.Root(); err != nil {
		return nil, err
	}
	p.Root.Start = r.Offset()
	err := p.start()
	for err == nil && len(p.open) > 0 {
		err = p.step()
	}
	if err != nil {
		return nil, err
	}
	p.Root.End = r.Consumed()
	return document, r.Finish()
}

// Find returns the element that has an ID, by any attribute that [reference.MayBeID].
func (d *Document) Find(id string) (Span, error) {
	switch found := d.ids[id]; {
	case found == nil:
		return Span{}, fmt.Errorf("no element has the ID %.80q", id)
	case found.repeated:
		return Span{}, errDuplicateID(id)
	default:
		return found.Span, nil
	}
}

func errDuplicateID(id string) error {
	return fmt.Errorf("more than one element has the ID %.80q", id)
}

type parser struct {
	*Document
	reader xmlio.Reader
	keep   func(Candidate) bool
	open   []openElement
}

type openElement struct {
	kept       *Element
	identified []*identified
	inScope    *bindings
	// span is made when a child is kept, and gets its End when the element is closed.
	span  *Span
	start int
}

func (p *parser) step() error {
	token, err := p.reader.NextTag()
	switch kept := p.open[len(p.open)-1].kept; {
	case err != nil:
		return err
	case token == xmlio.Start:
		return p.start()
	case token == xmlio.End:
		p.end()
	case kept != nil:
		if err := p.budget.spend(2 * len(p.reader.Text())); err != nil {
			return err
		}
		kept.text = append(kept.text, p.reader.Text()...)
	}
	return nil
}

func (p *parser) start() (err error) {
	var parent *Element
	opened, declared := openElement{start: p.reader.Offset()}, p.reader.Declared()
	if len(p.open) > 0 {
		parent, opened.inScope = p.open[len(p.open)-1].kept, p.open[len(p.open)-1].inScope
	}
	if len(declared) > 0 {
		opened.inScope = &bindings{declared, opened.inScope}
	}
	if opened.identified, err = p.noteIDs(); err != nil {
		return err
	}
	if p.keep(Candidate{p.reader.Name(), parent, len(p.open), p.reader.Attrs()}) {
		opened.kept, err = p.newElement(parent, declared, opened.inScope)
	}
	p.open = append(p.open, opened)
	return err
}

func (p *parser) end() {
	closed, end := p.open[len(p.open)-1], p.reader.Consumed()
	p.open = p.open[:len(p.open)-1]
	for _, element := range closed.identified {
		element.End = end
	}
	if closed.span != nil {
		closed.span.End = end
	}
	if e := closed.kept; e != nil {
		e.End, e.contentEnd = end, end
		if !e.isEmptyTag() {
			e.contentEnd = bytes.LastIndexByte(p.Data[:end], '<')
		}
	}
}

func (p *parser) newElement(parent *Element, declared []xmlio.Namespace, inScope *bindings) (*Element, error) {
	r := &p.reader
	e := &Element{Name: r.Name(), Parent: parent, Around: p.innermostSpan(), prefix: string(r.Prefix()), declared: declared, inScope: inScope}
	e.Start, e.contentStart = r.Offset(), r.Consumed()
	if err := p.budget.spend(elementCost + e.contentStart - e.Start + entryCost*(len(r.Attrs())+len(e.declared))); err != nil {
		return nil, err
	}
	for _, a := range r.Attrs() {
		e.Attrs = append(e.Attrs, Attr{xmlio.Name{Space: a.Space, Local: string(a.Local)}, string(a.Value)})
	}
	if parent != nil {
		parent.Children = append(parent.Children, e)
	}
	p.Kept = append(p.Kept, e)
	return e, nil
}

func (p *parser) innermostSpan() *Span {
	if len(p.open) == 0 {
		return nil
	}
	innermost := &p.open[len(p.open)-1]
	if innermost.span == nil {
		innermost.span = &Span{Start: innermost.start}
	}
	return innermost.span
}

// noteIDs refuses a repeated wsu:Id or xml:id at once. An attribute that is merely named id may
// be data, so it can repeat as long as nothing refers to it.
func (p *parser) noteIDs() (noted []*identified, err error) {
	start := p.reader.Offset()
	for _, a := range p.reader.Attrs() {
		if !reference.MayBeID(&a) {
			continue
		}
		id, declared := xmlchar.Trim(a.Value), a.Space == UtilitySpace || a.Space == ns.XML
		element := p.ids[string(id)]
		switch {
		case element == nil:
			if err := p.budget.spend(entryCost + len(id) + len(p.reader.Local())); err != nil {
				return nil, err
			}
			element = &identified{Span: Span{Start: start}, name: p.reader.Name()}
			p.ids[string(id)], noted = element, append(noted, element)
		case element.Start == start:
		case declared && element.declared:
			return nil, errDuplicateID(string(id))
		default:
			element.repeated = true
		}
		element.declared = element.declared || declared
	}
	return noted, nil
}
