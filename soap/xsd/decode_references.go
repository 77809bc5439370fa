package xsd

import (
	"bytes"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// references finds the multiRef values of SOAP encoding. Each use gets its own copy.
type references struct {
	targets map[string]xmlio.Bookmark
	active  map[string]bool
}

// reference gives the id that the element at hand refers to, if it does. PHP and .NET write references
// in literal messages too. There, only an empty element whose type has no such attribute is one.
func (d *Decoder) reference(t *typeDef) (id string, refers bool) {
	if d.Encoding == "" && (t.open || d.Mode == Strict) {
		return "", false
	}
	attrs := d.reader.Attrs()
	for i := range attrs {
		a := &attrs[i]
		target, local := bytes.CutPrefix(a.Value, []byte{'#'})
		switch {
		case a.Space == ns.Encoding12 && string(a.Local) == "ref":
		case a.Space == ns.Serialization && string(a.Local) == "Ref":
		case !local || a.Space != "":
			continue
		case string(a.Local) != "href" && (d.Encoding != "" || string(a.Local) != "ref"):
			continue
		}
		return string(target), d.Encoding != "" || (!t.allows(a) && d.reader.IsEmpty())
	}
	return "", false
}

func (t *typeDef) allows(a *xmlio.Attr) bool {
	return t.layout != nil && (t.attribute(a) != nil || (t.anyAttr != nil && t.anyAttr.admits(a.Space)))
}

// follow calls read at the element that has the id, and then passes over the one that refers to it.
func (d *Decoder) follow(id string, read func() error) error {
	if d.document == nil {
		return d.Errorf("the reference to the id %.80q cannot be followed in a stream; decode the whole message instead", id)
	}
	if d.Encoding == "" && d.Exact {
		return d.Errorf("the element refers to the id %.80q, though the message is literal", id)
	}
	if d.Encoding == "" {
		if err := d.Deviate("the element refers to the id %.80q, though the message is literal", id); err != nil {
			return err
		}
	}
	if d.references.targets == nil {
		if err := d.indexTargets(); err != nil {
			return err
		}
	}
	target, found := d.references.targets[id]
	switch {
	case !found:
		return d.Errorf("no element has the id %.80q", id)
	case target == xmlio.Bookmark{}:
		return d.Errorf("several elements have the id %.80q", id)
	case d.references.active[id]:
		return d.Errorf("the references form a cycle through the id %.80q", id)
	}
	d.references.active[id] = true
	offset := d.reader.Offset()
	if err := d.reader.Visit(target, func() error {
		if d.Encoding != "" {
			d.implyByName(true)
		}
		return read()
	}); err != nil {
		return err
	}
	delete(d.references.active, id)
	d.implied = QName{}
	text, err := d.textAlone()
	if err == nil && len(xmlchar.Trim(text)) > 0 {
		return d.lose(offset, "", text, "the element refers to another, but has content")
	}
	return err
}

func (d *Decoder) indexTargets() error {
	d.references = references{targets: map[string]xmlio.Bookmark{}, active: map[string]bool{}}
	var r xmlio.Reader
	// Forbidden characters are dealt with when they are decoded.
	r.Reset(d.document, xmlio.Options{Limits: d.Limits, OnForbiddenReference: func(int, string) {}})
	err := r.Root()
	for depth := 1; depth > 0 && err == nil; {
		var token xmlio.Token
		switch token, err = r.NextTag(); {
		case err == nil && token == xmlio.End:
			depth--
		case err == nil && token == xmlio.Start:
			depth++
			err = d.indexTarget(&r)
		}
	}
	return err
}

func (d *Decoder) indexTarget(r *xmlio.Reader) error {
	id, found := r.Attr("", "id")
	if !found {
		id, found = r.Attr(ns.Encoding12, "id")
	}
	if !found {
		id, found = r.Attr(ns.Serialization, "Id")
	}
	if _, repeated := d.references.targets[string(id)]; found && repeated {
		d.references.targets[string(id)] = xmlio.Bookmark{}
	} else if found {
		d.references.targets[string(id)] = r.Bookmark()
		return d.Spend(entryCost + len(id))
	}
	return nil
}

// isReferenceMark reports whether an attribute only serves references, which are expanded.
func (d *Decoder) isReferenceMark(a *xmlio.Attr) bool {
	switch string(a.Local) {
	case "id":
		_, used := d.references.active[string(a.Value)]
		return used
	case "root":
		return a.Space == ns.Encoding11
	}
	return false
}

// isResultMark reports whether the reader is at the element by which SOAP 1.2 names the return value.
func (d *Decoder) isResultMark() bool { return d.reader.Is(ns.RPC12, "result") }
