// Package source reads the files of a rule set into one tree of elements, with every include resolved.
package source

import (
	"fmt"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
)

// The namespaces of a rule set. Elements of Schematron 1.5 are read as if they were in Schematron.
const (
	Schematron = "http://purl.oclc.org/dsdl/schematron"
	XSLT       = "http://www.w3.org/1999/XSL/Transform"

	schematron15 = "http://www.ascc.net/xml/schematron"
	xinclude     = "http://www.w3.org/2001/XInclude"
)

// Element is an element of a rule set or, if Local is empty, a run of text.
type Element struct {
	Space, Local string
	Text         string
	Children     []*Element

	file *file
	node tree.Node
}

// Is reports whether e has the given name.
func (e *Element) Is(space, local string) bool { return e.Local == local && e.Space == space }

// Named returns the children that are the Schematron element with a local name.
func (e *Element) Named(local string) (found []*Element) {
	for _, child := range e.Children {
		if child.Is(Schematron, local) {
			found = append(found, child)
		}
	}
	return found
}

// Lookup returns the value of an attribute that has no namespace.
func (e *Element) Lookup(name string) (text string, present bool) {
	if a := e.file.doc.Attribute(e.node, "", name); a != tree.None {
		return e.file.doc.StringValue(a), true
	}
	return "", false
}

// Has reports whether e has an attribute.
func (e *Element) Has(name string) bool { return e.file.doc.Attribute(e.node, "", name) != tree.None }

// Attr returns the value of an attribute without the white space around it, or "".
func (e *Element) Attr(name string) string {
	text, _ := e.Lookup(name)
	return xmlchar.Trim(text)
}

// Inherited returns the value of an attribute on e or on its nearest ancestor in the same file, or "".
func (e *Element) Inherited(name string) string {
	for doc, n := e.Node(); n != tree.None; n = doc.Parent(n) {
		if a := doc.Attribute(n, "", name); a != tree.None {
			return xmlchar.Trim(doc.StringValue(a))
		}
	}
	return ""
}

// Namespace returns the namespace that a prefix has at e.
func (e *Element) Namespace(prefix string) (uri string, bound bool) {
	return e.file.doc.Namespace(e.node, prefix)
}

// Node returns e as it stands in its file.
func (e *Element) Node() (*tree.Document, tree.Node) { return e.file.doc, e.node }

// File returns the name of the file that holds e.
func (e *Element) File() string { return e.file.name }

// Place returns the file, line and column of e.
func (e *Element) Place() string {
	line, column := e.file.parser.Position(e.file.doc, e.node)
	return e.file.name + ":" + strconv.Itoa(line) + ":" + strconv.Itoa(column)
}

// Errorf returns an error that begins with the place of e.
func (e *Element) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", e.Place(), fmt.Errorf(format, args...))
}

// Unsupported returns the error for an element that cannot stand where it does.
func (e *Element) Unsupported() error {
	if e.Local == "" {
		return e.Errorf("<%s> cannot hold text", e.file.doc.LexicalName(e.node))
	}
	return e.Errorf("<%s> is not supported here", e.file.doc.LexicalName(e.node))
}

// Require returns an error if e lacks one of the attributes.
func (e *Element) Require(names ...string) error {
	for _, name := range names {
		if !e.Has(name) {
			return e.Errorf("<%s> needs the attribute %s", e.file.doc.LexicalName(e.node), name)
		}
	}
	return nil
}

// Refuse returns an error if e has one of the attributes.
func (e *Element) Refuse(names ...string) error {
	for _, name := range names {
		if e.Has(name) {
			return e.Errorf("the attribute %s of <%s> is not supported", name, e.file.doc.LexicalName(e.node))
		}
	}
	return nil
}
