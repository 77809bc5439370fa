package decode

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Locations returns the xsi:schemaLocation and the xsi:noNamespaceSchemaLocation of the element at
// hand, which is to be read as f.
func (d *Decoder) Locations(f *model.Field) (namespaced, noNamespace string) {
	if !mayBeMarked(d.source.Attrs()) || f.Type.Open { // raw XML keeps them among its attributes
		return "", ""
	}
	first, _ := d.source.Attr(ns.Instance, "schemaLocation")
	second, _ := d.source.Attr(ns.Instance, "noNamespaceSchemaLocation")
	return string(first), string(second)
}

// Check validates a document of any size, whose root is f or, if that is nil, any global element.
// The error is that of reading the stream.
func Check(stream io.Reader, s *model.Schema, f *model.Field, report func(model.Problem)) error {
	half := newSecondHalf(stream, s, f)
	defer half.stop()
	_, err := checkStream(stream, s, f, half, report)
	if failure, ok := errors.AsType[*model.Error](err); ok {
		report(failure.Problem)
		return nil
	}
	if errors.Is(err, errRestIsValid) {
		return nil
	}
	return err
}

func checkStream(stream io.Reader, s *model.Schema, f *model.Field, half *secondHalf, report func(model.Problem)) (*Decoder, error) {
	d := &Decoder{half: half}
	d.Standalone, d.Limits.Memory = true, math.MaxInt
	err := d.OpenStream(stream, "")
	if err == nil && f == nil {
		f, err = d.FindRoot(s)
	}
	if err != nil {
		return d, err
	}
	d.OnlyCheck(report)
	return d, d.ReadToEnd(&model.Root{Schema: s, Field: f})
}

// ReadToEnd is [Decoder.Read] and [Decoder.Finish], for the root of the document.
func (d *Decoder) ReadToEnd(root *model.Root) error {
	if err := d.Read(root, false); err != nil {
		return err
	}
	return d.Finish()
}

// FindRoot returns the global element that the element at hand is meant to be.
func (d *Decoder) FindRoot(s *model.Schema) (*model.Field, error) {
	name := d.source.Name()
	if f := s.Element(name); f != nil {
		return f, nil
	}
	if _, typed := d.source.Attr(ns.Instance, "type"); typed {
		return s.Untyped.Renamed(name), nil
	}
	if namesake, _ := s.ElementByLocal(name.Local); namesake != nil {
		return namesake, nil
	}
	return nil, d.Errorf("the schema declares no element %s", name)
}

// Read reads the element at hand into root, whose Schema and Field say what it must be. If
// mayRename is true, lenient decoding takes it under a name that the sender has made up.
func (d *Decoder) Read(root *model.Root, mayRename bool) error {
	s, f := root.Schema, root.Field
	root.Name, root.Encoding = f.QName(), d.Encoding
	if s == s.Empty {
		root.Name = d.source.Name()
	} else if err := d.checkRootName(s, f, mayRename); err != nil {
		return d.Locate(err)
	}
	if s != d.expected && s != s.Empty && d.Reader != nil {
		d.expected = s
		d.Reader.Expect(append(slices.Clip(s.Tables.Prefixes), xmlio.Namespace{URI: f.Space}))
	}
	if d.schema, d.root = s, root; d.checker != nil {
		d.checker.SkipIdentity = d.Encoding != ""
	}
	switch {
	case d.checking && s == s.Empty:
		return d.Locate(d.source.Skip())
	case d.checking:
		return d.Locate(element{Decoder: d, field: f}.read())
	}
	if err := d.Spend(budget.Document + f.Type.Ready().Size); err != nil {
		return err
	}
	root.Value = f.NewValue()
	if err := d.records.begin(root); err != nil {
		return err
	}
	if err := (element{Decoder: d, field: f, owner: root.Value}).read(); err != nil {
		return d.Locate(err)
	}
	root.UnwrapInterface()
	return nil
}

func (d *Decoder) checkRootName(s *model.Schema, f *model.Field, mayRename bool) error {
	switch {
	case f.Has(bind.Abstract):
		return d.Deviate("the element %s is abstract", f.QName())
	case d.at(f.Space, f.Name):
		return nil
	case string(d.source.Local()) == f.Name:
		return d.wrongNamespace("", "element", f, d.source.Space())
	case d.Lenient && f.Type.Has(bind.Parts):
		return d.Deviate("found the element %s, want %s", d.source.Name(), f.QName())
	case d.Lenient && mayRename && isRenamed(s, f, d.source.Name().Local, d.Reader.FirstChild().Local):
		return d.Deviate("found the element %s, and read it as %s", d.source.Name(), f.QName())
	}
	return d.Errorf("found the element %s, want %s", d.source.Name(), f.QName())
}

// isRenamed reports whether an element is f under a name of the sender's own. The schema must not
// declare that name, or it would be the message of another operation. And since a server's own
// <Error> must not pass for an empty reply, its first child must belong to the type, or its name
// have the same stem.
func isRenamed(s *model.Schema, f *model.Field, local, firstChild string) bool {
	_, declared := s.ElementByLocal(local)
	t, sameStem := f.Type.Ready(), stem(local) == stem(f.Name)
	switch {
	case declared:
		return false
	case firstChild == "" || t.Layout == nil:
		return sameStem
	case t.Namesakes([]byte(firstChild)) != nil:
		return sameStem || !s.Tables.Partial // it could be the reply of an operation that was left out
	}
	return sameStem && len(t.Wildcards) > 0
}

// stem returns the name of a wrapper less the word by which toolkits mark a reply.
func stem(name string) string {
	name = strings.ToLower(name)
	for _, ending := range []string{"response", "result", "reply", "return", "output", "resp", "out"} {
		if rest, found := strings.CutSuffix(name, ending); found {
			return strings.TrimRight(rest, "._-")
		}
	}
	return name
}
