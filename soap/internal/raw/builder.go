package raw

import (
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Builder is a [Sink] that fills a tree. As in a tree that was decoded, each element keeps the
// bindings that it uses, so that it can be moved elsewhere.
type Builder struct {
	root     model.Raw
	prefixes map[string]string // by namespace
	numbered int               // how many prefixes have been made up
	open     []builtElement
	scope    scope
	text     *string // where the next text goes
	err      error
}

type builtElement struct {
	model.Raw
	outerBindings int
}

// NewBuilder returns a builder that fills the empty element root, with the preferred prefixes where it can.
func NewBuilder(root model.Raw, preferred []xmlio.Namespace) *Builder {
	b := &Builder{root: root, prefixes: map[string]string{}}
	for _, n := range slices.Backward(preferred) {
		b.prefixes[n.URI] = n.Prefix
	}
	b.prefixes[ns.Instance], b.prefixes[ns.Schema] = "xsi", "xsd"
	return b
}

func (b *Builder) current() model.Raw { return b.open[len(b.open)-1].Raw }

// StartWith opens an element.
func (b *Builder) StartWith(name model.Name, namespaces []xmlio.Namespace) {
	element := b.root
	if len(b.open) > 0 {
		element = b.current().Child(bind.Add)
	}
	b.open = append(b.open, builtElement{element, len(b.scope.shadowed)})
	*element.Name, *element.Namespaces, b.text = name, slices.Clone(namespaces), element.Text
	for _, n := range namespaces {
		b.scope.push(n)
	}
	if name.Space != "" && !slices.ContainsFunc(namespaces, func(n xmlio.Namespace) bool { return n.URI == name.Space }) {
		b.prefixFor(name.Space)
	}
}

// Attr adds an attribute to the open element.
func (b *Builder) Attr(name model.Name, value string) {
	element := b.current()
	if name == TypeAttr {
		if resolved, err := b.scope.Resolve([]byte(value)); err == nil {
			*element.Type = resolved
			return
		}
	}
	if name == NilAttr && value == "true" {
		*element.Nil = true
		return
	}
	*element.Attr(bind.Add) = model.Attr{Name: name, Value: value}
}

// Bind gives a prefix a meaning in the open element, and reports false if it has another.
func (b *Builder) Bind(n xmlio.Namespace) bool {
	if uri := b.scope.uris[n.Prefix]; uri != "" && uri != n.URI {
		return false
	}
	b.declare(n)
	return true
}

func (b *Builder) declare(n xmlio.Namespace) {
	if namespaces := b.current().Namespaces; !slices.Contains(*namespaces, n) {
		*namespaces = append(*namespaces, n)
		b.scope.push(n)
	}
}

// Qualify returns the prefix:local form of a name, for use as a value in the open element.
func (b *Builder) Qualify(name model.Name) string {
	if !xmlchar.IsNCName(name.Local) && b.err == nil {
		b.err = fmt.Errorf("%q is not an XML name", name.Local)
	}
	if name.Space != "" {
		return b.prefixFor(name.Space) + ":" + name.Local
	}
	if b.scope.uris[""] != "" {
		namespaces := b.current().Namespaces
		*namespaces = slices.DeleteFunc(*namespaces, func(n xmlio.Namespace) bool { return n.Prefix == "" })
		b.declare(xmlio.Namespace{})
	}
	return name.Local
}

func (b *Builder) prefixFor(uri string) string {
	if uri == ns.XML {
		return "xml"
	}
	prefix := b.prefixes[uri]
	for prefix == "" || !b.Bind(xmlio.Namespace{Prefix: prefix, URI: uri}) {
		b.numbered++
		prefix = "ns" + strconv.Itoa(b.numbered)
	}
	b.prefixes[uri] = prefix
	return prefix
}

// Text adds character data.
func (b *Builder) Text(text string) { *b.text += text }

// Base64 adds data as character data.
func (b *Builder) Base64(data []byte) { b.Text(base64.StdEncoding.EncodeToString(data)) }

// Verbatim does nothing, since a tree is never indented.
func (b *Builder) Verbatim() {}

// End closes the open element.
func (b *Builder) End() {
	closed := b.open[len(b.open)-1]
	b.open, b.text = b.open[:len(b.open)-1], closed.Tail
	b.scope.popTo(closed.outerBindings)
}

// Err returns the first error.
func (b *Builder) Err() error { return b.err }
