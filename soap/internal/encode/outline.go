package encode

import (
	"encoding/base64"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// outline is a sink that lists what an element has before its records. A total that is changed
// after it was written would otherwise be wrong in the document, with nothing to show it.
type outline struct {
	encoder Encoder
	parent  element
	path    model.Path // of the parent
	records Records    // at the same place as the real ones, but with none
	entries []entry
}

type entry struct{ path, text string }

func newOutline(parent element, path model.Path, r *Records) (*outline, error) {
	o := &outline{parent: parent, path: slices.Clone(path)}
	o.records = Records{Path: r.Path, Steps: r.Steps, Sample: r.Sample, All: func(func(Record, error) bool) {}}
	o.encoder = Encoder{Options: Options{Records: &o.records}, out: o, path: slices.Clone(path)}
	parent.Encoder = &o.encoder
	if err := parent.write(); err != nil {
		return nil, fmt.Errorf("encoding %s: %s: %w", parent.name.Local, o.encoder.path.With(""), err)
	}
	return o, nil
}

// checkUnchanged compares o with the element as it is now. It can be called on nil.
func (o *outline) checkUnchanged() error {
	if o == nil {
		return nil
	}
	now, err := newOutline(o.parent, o.path, &o.records)
	if err != nil || slices.Equal(o.entries, now.entries) {
		return err
	}
	at := 0
	for at < min(len(o.entries), len(now.entries)) && o.entries[at] == now.entries[at] {
		at++
	}
	longer := slices.MaxFunc([][]entry{o.entries, now.entries}, func(a, b []entry) int { return len(a) - len(b) })
	return fmt.Errorf("%s was changed after it had been written; work out a value that stands before the records first", longer[at].path)
}

func (o *outline) add(last, text string) {
	if o.records.places == 0 {
		o.entries = append(o.entries, entry{o.encoder.path.With(last), text})
	}
}

func (o *outline) StartWith(name model.Name, _ []xmlio.Namespace) { o.add("", name.Local) }
func (o *outline) Attr(name model.Name, value string)             { o.add("@"+name.Local, value) }
func (o *outline) Text(text string)                               { o.add("", text) }
func (o *outline) Base64(data []byte)                             { o.add("", base64.StdEncoding.EncodeToString(data)) }
func (o *outline) Qualify(name model.Name) string                 { return name.String() }
func (o *outline) Bind(xmlio.Namespace) bool                      { return true }
func (o *outline) Verbatim()                                      {}
func (o *outline) End()                                           {}
func (o *outline) Err() error                                     { return nil }
