package xsd

import "github.com/wsdlc/wsdlc/internal/foundation/datatype"

// notes remember, by place, what a document said that the Go type at that place has no room
// for: an xsi:type on a simple value, with any attributes that it brings, and the dimensions
// of a SOAP array. Places form a tree, so that a note costs the same however deep it is.
type notes struct {
	note  *Any
	below map[pathStep]*notes
}

func (n *notes) set(p path, note *Any) {
	for _, step := range p {
		if n.below == nil {
			n.below = map[pathStep]*notes{}
		}
		if n.below[step] == nil {
			n.below[step] = new(notes)
		}
		n = n.below[step]
	}
	n.note = note
}

// at gives the notes one step further down. It can be called on nil.
func (n *notes) at(step pathStep) *notes {
	if n == nil {
		return nil
	}
	return n.below[step]
}

// holds gives the note of this place, unless it was made for a simple value that is no longer
// there. It can be called on nil.
func (n *notes) holds(o occurrence) *Any {
	if n == nil {
		return nil
	}
	note := n.note
	switch {
	case note == nil || o.typ.simple == nil:
	case note.Nil != o.isNil:
		return nil
	case !o.isNil && o.typ.hasPlainText():
		if text, err := o.typ.format(o.typ.underlying(o.value), nil); err != nil || !o.typ.simple.Equal(note.Text, nil, text) {
			return nil
		}
	}
	return note
}

// hasPlainText reports whether a value's text can be handled apart from its element, as a note
// does for the sake of patterns. Binary data is too large, and a QName needs its scope.
func (t *typeDef) hasPlainText() bool { return !t.scoped && t.primitive != datatype.Base64Binary }
