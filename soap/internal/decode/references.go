package decode

import (
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
	"github.com/wsdlc/wsdlc/soap/internal/reference"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// references finds the multiRef values of SOAP encoding. Each use gets its own copy.
type references struct {
	tree    model.Raw        // the document, if it is raw XML
	targets map[string]visit // nil for an ID that several elements have
	active  map[string]bool
}

// visit calls read with the decoder at another element, and then brings the decoder back.
type visit func(read func() error) error

// reference returns the ID that the element refers to, if it does. PHP and .NET write references
// in literal messages too. There, only an empty element whose type has no such attribute is one.
func (e element) reference() (id string, refers bool) {
	t, encoded := e.field.Type, e.Encoding != ""
	if !encoded && (t.Open || !e.Lenient) {
		return "", false
	}
	attrs := e.source.Attrs()
	for i := range attrs {
		attr := &attrs[i]
		if target, refers := reference.Target(attr, encoded); refers {
			declared := t.Layout != nil && (t.Attribute(attr.Space, attr.Local) != nil || (t.AnyAttr != nil && t.AnyAttr.Admits(attr.Space)))
			return string(target), encoded || (!declared && e.source.IsEmpty())
		}
	}
	return "", false
}

// follow calls read at the element that has the ID, and then passes over the one that refers to it.
func (e element) follow(id string, read func(element) error) error {
	target, err := e.findTarget(id)
	if err != nil {
		return err
	}
	offset := e.Offset()
	e.references.active[id] = true
	if err := target(func() error {
		// An independent element may have the name of its type.
		found, name := e, e.source.Name()
		if e.Encoding != "" && (name.Space == ns.Encoding11 || (e.schema != e.schema.Empty && e.schema.TypeByName(name) != nil)) {
			found.implied = &name
		}
		return read(found)
	}); err != nil {
		return err
	}
	delete(e.references.active, id)
	text, err := e.remainingText()
	if err == nil && len(xmlchar.Trim(text)) > 0 {
		return e.lose(offset, "", text, "the element refers to another, but has content")
	}
	return err
}

func (d *Decoder) findTarget(id string) (target visit, err error) {
	const inLiteral = "the element refers to the id %.80q, though the message is literal"
	switch {
	case d.document == nil && !d.references.tree.Exists():
		return nil, d.Errorf("the reference to the id %.80q cannot be followed in a stream; decode the whole message instead", id)
	case d.Encoding == "" && d.Exact:
		return nil, d.Errorf(inLiteral, id)
	case d.Encoding == "":
		err = d.Deviate(inLiteral, id)
	}
	if err == nil && d.references.targets == nil {
		err = d.indexTargets()
	}
	target, found := d.references.targets[id]
	switch {
	case err != nil:
		return nil, err
	case !found:
		return nil, d.Errorf("no element has the id %.80q", id)
	case target == nil:
		return nil, d.Errorf("several elements have the id %.80q", id)
	case d.references.active[id]:
		return nil, d.Errorf("the references form a cycle through the id %.80q", id)
	case len(d.Path)+len(d.references.active) > 2*model.MaxDepth:
		return nil, model.ErrTooDeep
	}
	return target, nil
}

// indexTargets reads the whole document a second time, for its IDs.
func (d *Decoder) indexTargets() error {
	d.references.targets, d.references.active = map[string]visit{}, map[string]bool{}
	r, mark, err := d.reopen()
	for depth, token := 0, xmlio.Start; err == nil; token, err = r.NextTag() {
		switch token {
		case xmlio.End:
			if depth--; depth == 0 {
				return nil
			}
		case xmlio.Start:
			id, found := reference.ID(r.Attrs())
			if depth++; !found || depth == 1 {
				continue
			}
			if _, repeated := d.references.targets[string(id)]; repeated {
				d.references.targets[string(id)] = nil
			} else if err := d.values.Spend(2*budget.Entry + len(id)); err != nil {
				return err
			} else {
				d.references.targets[string(id)] = mark()
			}
		}
	}
	return err
}

// reopen returns another reader at the root of the document, and a function that marks where it is.
func (d *Decoder) reopen() (r source, mark func() visit, err error) {
	if d.Reader != nil {
		text := new(xmlio.Reader)
		// Forbidden characters are dealt with when they are decoded.
		text.Reset(d.document, xmlio.Options{Limits: d.Limits, OnForbiddenReference: func(int, string) {}})
		return text, func() visit {
			bookmark := text.Bookmark()
			return func(read func() error) error { return d.Reader.Visit(bookmark, read) }
		}, text.Root()
	}
	tree := new(raw.Reader)
	return tree, func() visit {
		element := tree.Element()
		return func(read func() error) error {
			outer, inner := d.source, new(raw.Reader)
			defer func() { d.source = outer }()
			d.source = inner
			_ = inner.Reset(element) // it has been read once already
			return read()
		}
	}, tree.Reset(d.references.tree)
}

// isMark reports whether an attribute only serves references, which are expanded.
func (r *references) isMark(attr *xmlio.Attr) bool {
	switch string(attr.Local) {
	case "id":
		return r.active[string(attr.Value)]
	case "root":
		return attr.Space == ns.Encoding11
	}
	return false
}
