package identity

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// IDs tells of a value that may be, or list, an xs:ID or an xs:IDREF. For an attribute's,
// last is the step that leads to it. An ID can occur again if its owner is the same, and is not 0.
func (t *Tracker) IDs(simple *datatype.Type, text, last string, owner int) {
	t.sawID = true
	var here Place // one for all the items of a list
	eachID(simple, text, func(id string, refers bool) bool {
		key := shortened([]byte(id))
		first, known := t.ids[key]
		if refers != known && here == nil {
			here = t.Here()
		}
		switch {
		case refers && !known:
			t.await(&t.references, reference{key: key, text: excerpt(id), place: here, last: last})
		case refers, known && owner != 0 && owner == first:
		case known:
			here.Report(last, id, "the ID %.80q occurs twice", id)
		case t.Budget.Spend(entryCost) == nil:
			if t.ids == nil {
				t.ids = map[string]int{}
			}
			t.ids[key] = owner
		}
		return t.Budget.Err() == nil
	})
}

// DefinesID reports whether a value is, or lists, an xs:ID.
func DefinesID(simple *datatype.Type, text string) bool {
	return !eachID(simple, text, func(_ string, refers bool) bool { return refers })
}

// eachID visits the IDs and the references in a value, until visit returns false. It reports whether it has reached the end.
func eachID(simple *datatype.Type, text string, visit func(id string, refers bool) bool) bool {
	switch {
	case simple.Item != nil:
		for item := range xmlchar.Words(text) {
			if !eachID(simple.Item, item, visit) {
				return false
			}
		}
	case simple.Members != nil:
		if member := simple.Member(text, nil); member != nil {
			return eachID(member, text, visit)
		}
	case simple.Builtin == "ID" || simple.Builtin == "IDREF":
		return visit(xmlchar.Trim(text), simple.Builtin == "IDREF")
	}
	return true
}

// HasIDs reports whether there has been an xs:ID or an xs:IDREF.
func (t *Tracker) HasIDs() bool { return t.sawID }

// Finish reports each xs:IDREF that no xs:ID has answered.
func (t *Tracker) Finish() {
	for i, r := range t.references {
		repeated := i > 0 && r.key == t.references[i-1].key && r.place == t.references[i-1].place // in one list
		if _, known := t.ids[r.key]; !known && !repeated {
			r.place.Report(r.last, r.text, "no element has the ID %.80q", r.text)
		}
	}
	t.references = nil
}
