// Package raw works on elements that the schema leaves open, which are held as trees of xsd.Any.
// It writes such a tree, builds one from what an encoder writes, and reads one as a decoder reads
// XML. So a value becomes raw XML, and raw XML is typed or checked, with no text in between.
package raw

import (
	"fmt"
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// The attributes that an xsd.Any has fields for.
var (
	TypeAttr = model.Name{Space: ns.Instance, Local: "type"}
	NilAttr  = model.Name{Space: ns.Instance, Local: "nil"}
)

// Sink is what elements are written to: an [xmlio.Writer], which documents the methods, or a [Builder].
type Sink interface {
	lexical.Prefixes
	StartWith(name model.Name, namespaces []xmlio.Namespace)
	Attr(name model.Name, value string)
	Text(text string)
	Base64(data []byte)
	Verbatim()
	End()
	Err() error
}

// Writer writes trees to a sink.
type Writer struct {
	Sink
	// Chosen is the prefixes of the sink's [xmlio.Format].
	Chosen map[string]string
}

// Element writes a tree whose root lies depth levels deep. The extra attributes go on that root,
// in place of any with the same names.
func (w Writer) Element(element model.Raw, extra []model.Attr, depth int) error {
	if err := checkTag(element, depth); err != nil {
		return err
	}
	w.StartWith(*element.Name, *element.Namespaces)
	w.Verbatim()
	if len(w.Chosen) > 0 {
		w.keepUnqualified(element)
	}
	for _, attr := range extra {
		w.Attr(attr.Name, attr.Value)
	}
	if *element.Type != (model.Name{}) {
		w.Attr(TypeAttr, w.Qualify(*element.Type))
	}
	if *element.Nil {
		w.Attr(NilAttr, "true")
	}
	for attr := range element.Attrs() {
		WriteAttr(w.Sink, attr, extra)
	}
	w.Text(*element.Text)
	for child := range element.Children() {
		if err := w.Element(child, nil, depth+1); err != nil {
			return err
		}
		w.Text(*child.Tail)
	}
	w.End()
	return w.Err()
}

// keepUnqualified keeps the format's default namespace away from words that were read under none,
// since they may be names. An element that the format wants without a prefix gets one for that
// only if its type says that it holds a name.
func (w Writer) keepUnqualified(element model.Raw) {
	prefix, chosen := w.Chosen[element.Name.Space]
	if *element.Type != (model.Name{Space: ns.Schema, Local: "QName"}) && (len(*element.Namespaces) == 0 || (chosen && prefix == "")) {
		return
	}
	lexical.KeepUnqualified(*element.Text, *element.Namespaces, w.Sink)
	for attr := range element.Attrs() {
		lexical.KeepUnqualified(attr.Value, *element.Namespaces, w.Sink)
	}
}

// WriteAttr writes an attribute with the namespaces that it needs, unless an extra one replaces it.
func WriteAttr(sink Sink, attr *model.Attr, extra []model.Attr) {
	if !Replaced(attr.Name, extra) {
		sink.Attr(attr.Name, lexical.InScope(attr.Value, attr.Namespaces, sink))
	}
}

// Replaced reports whether one of the extra attributes has the name.
func Replaced(name model.Name, extra []model.Attr) bool {
	return slices.ContainsFunc(extra, func(attr model.Attr) bool { return attr.Name == name })
}

// checkTag returns an error if XML cannot have the start tag that a user has put together.
func checkTag(element model.Raw, depth int) error {
	switch name := *element.Name; {
	case !xmlchar.IsNCName(name.Local) || name.Space == ns.XMLNS:
		return fmt.Errorf("%.80q is not the name of an XML element", name)
	case depth > model.MaxDepth:
		return model.ErrTooDeep
	}
	meanings := map[string]string{}
	for _, n := range *element.Namespaces {
		if uri, bound := meanings[n.Prefix]; bound && uri != n.URI {
			return fmt.Errorf("the element %.80s binds the prefix %.80q twice", element.Name.Local, n.Prefix)
		}
		meanings[n.Prefix] = n.URI
	}
	return CheckAttrs(element.Attrs(), func(name model.Name) bool {
		return (name == TypeAttr && *element.Type != model.Name{}) || (name == NilAttr && *element.Nil)
	})
}

// CheckAttrs returns an error if an attribute has no XML name, is given twice, or has a field of its own.
func CheckAttrs(attrs iter.Seq[*model.Attr], hasField func(model.Name) bool) error {
	seen := map[model.Name]bool{}
	for attr := range attrs {
		switch name := attr.Name; {
		case !xmlchar.IsNCName(name.Local) || name == model.Name{Local: "xmlns"} || name.Space == ns.XMLNS:
			return fmt.Errorf("%.80q is not the name of an XML attribute", name)
		case seen[name] || hasField(name):
			return fmt.Errorf("the attribute %s is given twice, or has a field of its own", name)
		}
		seen[attr.Name] = true
	}
	return nil
}
