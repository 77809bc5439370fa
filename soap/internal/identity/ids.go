package identity

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// IDs tells of a value that may be, or list, an xs:ID or an xs:IDREF. For an attribute's,
// last is the step that leads to it.
func (t *Tracker) IDs(simple *datatype.Type, text, last string) {
	var here Place // one for all the items of a list
	t.eachID(simple, text, func(id string, refers bool) {
		key := shortened([]byte(id))
		_, known := t.ids[key]
		if refers != known && here == nil {
			here = t.Here()
		}
		switch {
		case refers && !known:
			t.await(&t.references, reference{key: key, text: excerpt(id), place: here, last: last})
		case refers:
		case known:
			here.Report(last, id, "the ID %.80q occurs twice", id)
		case t.Budget.Spend(entryCost) == nil:
			if t.ids == nil {
				t.ids = map[string]struct{}{}
			}
			t.ids[key] = struct{}{}
		}
	})
}

func (t *Tracker) eachID(simple *datatype.Type, text string, visit func(id string, refers bool)) {
	switch {
	case simple.Item != nil:
		for item := range xmlchar.Words(text) {
			if t.Budget.Err() != nil {
				return
			}
			t.eachID(simple.Item, item, visit)
		}
	case simple.Members != nil:
		if member := simple.Member(text, nil); member != nil {
			t.eachID(member, text, visit)
		}
	case simple.Builtin == "ID" || simple.Builtin == "IDREF":
		visit(xmlchar.Trim(text), simple.Builtin == "IDREF")
	}
}

// Finish reports each xs:IDREF that no xs:ID has answered.
func (t *Tracker) Finish() {
	for _, r := range t.references {
		if _, known := t.ids[r.key]; !known {
			r.place.Report(r.last, r.text, "no element has the ID %.80q", r.text)
		}
	}
	t.references = nil
}
