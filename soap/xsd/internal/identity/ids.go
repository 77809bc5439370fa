package identity

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// IDs tells of a value that may be, or list, an xs:ID or an xs:IDREF. For an attribute's,
// last is the step that leads to it.
func (t *Tracker) IDs(simple *datatype.Type, text, last string) {
	switch {
	case simple.Item != nil:
		for item := range xmlchar.Words(text) {
			t.IDs(simple.Item, item, last)
		}
	case simple.Members != nil:
		if member := simple.Member(text, nil); member != nil {
			t.IDs(member, text, last)
		}
	case simple.Builtin == "ID" || simple.Builtin == "IDREF":
		t.id(xmlchar.Trim(text), last, simple.Builtin == "IDREF")
	}
}

func (t *Tracker) id(text, last string, refers bool) {
	key := shortened([]byte(text))
	_, known := t.ids[key]
	switch {
	case refers && !known:
		r := reference{key, excerpt(text), t.Here().with(last)}
		t.references, t.kept = append(t.references, r), t.kept+r.cost()
	case refers:
	case known:
		t.Report(t.Here().with(last), text, fmt.Sprintf("the ID %.80q occurs twice", text))
	default:
		if t.ids == nil {
			t.ids = map[string]struct{}{}
		}
		t.ids[key], t.kept = struct{}{}, t.kept+entryCost
	}
}

func (p Place) with(last string) Place {
	if last != "" {
		p.Path = strings.TrimSuffix(p.Path, "/") + "/" + last
	}
	return p
}

// Finish reports each xs:IDREF that no xs:ID has answered.
func (t *Tracker) Finish() {
	for _, r := range t.references {
		if _, known := t.ids[r.key]; !known {
			t.Report(r.place, r.text, fmt.Sprintf("no element has the ID %.80q", r.text))
		}
	}
	t.references = nil
}
