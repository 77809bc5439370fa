package source

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/xmltree"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// maxElements bounds a rule set whose files include each other many times over.
const maxElements = 2_000_000

type file struct {
	name   string
	doc    *tree.Document
	parser xmltree.Parser
}

// Files reads the files of one rule set, each once.
type Files struct {
	fsys      fs.FS
	read      map[string]*file
	including []*Element // the includes that are being resolved
	elements  int
}

// NewFiles returns a reader of the files in fsys.
func NewFiles(fsys fs.FS) *Files { return &Files{fsys: fsys, read: map[string]*file{}} }

// Root returns the root element of a file.
func (f *Files) Root(name string) (*Element, error) {
	file, err := f.open(name)
	if err != nil {
		return nil, err
	}
	return f.element(file, find(file.doc, ""))
}

// Document returns the file that a reference in the file base names.
func (f *Files) Document(reference, base string) (*tree.Document, error) {
	file, err := f.follow(reference, base)
	if err != nil {
		return nil, err
	}
	return file.doc, nil
}

func (f *Files) open(name string) (*file, error) {
	if known := f.read[name]; known != nil {
		return known, nil
	}
	data, err := fs.ReadFile(f.fsys, name)
	if err != nil {
		return nil, err
	}
	opened := &file{name: name}
	opened.doc, err = opened.parser.Parse(data, xmlio.Options{AllowDoctype: true})
	if malformed, ok := errors.AsType[*xmlio.Error](err); ok {
		return nil, fmt.Errorf("%s:%d:%d: %w", name, malformed.Line, malformed.Column, malformed.Err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	f.read[name] = opened
	return opened, nil
}

// follow opens the file that a reference without a fragment names.
func (f *Files) follow(reference, base string) (*file, error) {
	if strings.Contains(reference, ":") || strings.HasPrefix(reference, "/") {
		return nil, fmt.Errorf("%s is not a relative path, and nothing else is read; save the file beside the rules, and name that", reference)
	}
	if reference == "" {
		return f.open(base)
	}
	if unescaped, err := url.PathUnescape(reference); err == nil {
		reference = unescaped
	}
	name := path.Join(path.Dir(base), strings.ReplaceAll(reference, `\`, "/"))
	opened, err := f.open(name)
	if _, unread := errors.AsType[*fs.PathError](err); unread && !fs.ValidPath(name) && fs.ValidPath(base) {
		return nil, fmt.Errorf("%w; it lies above the folder that the rules were loaded from", err)
	}
	return opened, err
}

// find returns the element that has an id, or None. For the empty id it returns the root element.
func find(doc *tree.Document, id string) tree.Node {
	for n := range tree.Node(doc.Len()) {
		if doc.Kind(n) != tree.Element {
			continue
		}
		if a := max(doc.Attribute(n, "", "id"), doc.Attribute(n, ns.XML, "id")); id == "" || (a != tree.None && doc.StringValue(a) == id) {
			return n
		}
	}
	return tree.None
}

// element converts a node and its descendants.
func (f *Files) element(file *file, n tree.Node) (*Element, error) {
	doc := file.doc
	e := &Element{Space: doc.Name(n).Space, Local: doc.Name(n).Local, file: file, node: n}
	if e.Space == schematron15 {
		e.Space = Schematron
	}
	if f.elements++; f.elements > maxElements {
		return nil, e.Errorf("with all that they include, the rules have more than %d elements", maxElements)
	}
	for child := doc.First(tree.Child, n); child != tree.None; child = doc.Next(tree.Child, n, child) {
		switch doc.Kind(child) {
		case tree.Text:
			e.Children = append(e.Children, &Element{Text: doc.StringValue(child), file: file, node: n})
		case tree.Element:
			converted, err := f.element(file, child)
			if err != nil {
				return nil, err
			}
			resolved, err := f.resolve(converted)
			if err != nil {
				return nil, err
			}
			e.Children = append(e.Children, resolved...)
		}
	}
	return e, nil
}

// resolve returns what stands for e: what it includes, or else e itself.
func (f *Files) resolve(e *Element) ([]*Element, error) {
	takesContent := (e.Is(Schematron, "extends") && e.Has("href")) || e.Is(XSLT, "include") || e.Is(XSLT, "import")
	if !takesContent && !e.Is(Schematron, "include") && !e.Is(xinclude, "include") {
		return []*Element{e}, nil
	}
	if err := errors.Join(e.Require("href"), e.Refuse("xpointer")); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(f.including, func(outer *Element) bool { return outer.file == e.file && outer.node == e.node }) {
		return nil, e.Errorf("%s includes itself", e.Attr("href"))
	}
	reference, id, _ := strings.Cut(e.Attr("href"), "#")
	file, err := f.follow(reference, e.File())
	if err != nil {
		return nil, e.Errorf("%w", err)
	}
	n := find(file.doc, id)
	if n == tree.None {
		return nil, e.Errorf("%s has no element with the id %s", file.name, id)
	}
	f.including = append(f.including, e)
	included, err := f.element(file, n)
	f.including = f.including[:len(f.including)-1]
	if err != nil {
		return nil, err
	}
	if takesContent || included.Is(Schematron, "schema") || included.Is(XSLT, "stylesheet") || included.Is(XSLT, "transform") {
		return included.Children, nil
	}
	if included.Space != Schematron && included.Space != XSLT && e.Space == Schematron {
		return nil, e.Errorf("%s is neither Schematron nor XSLT", file.name)
	}
	return []*Element{included}, nil
}
