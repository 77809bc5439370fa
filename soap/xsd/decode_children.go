package xsd

import (
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// filling is the state of one struct while its children are read. The matcher decides whether
// a child is in order. The rest decides where it is stored: always in the first field that
// fits from the latest one on, so that writing the fields in order gives the children back.
type filling struct {
	*layout
	typ        *typeDef
	guessable  uint64 // the terms that can be known by their spelling, as they share the parent's namespace
	next       uint   // the term after that of the latest child
	passedOver bool   // some content had no place
	unusual    bool   // no child can take the short cut
	fixed      *field // the element, if its content is fixed and is being checked
	matcher    contentmodel.Matcher
	owner      bind.Ref
	counts     int32 // where the fields' counts begin in Decoder.counts
	latest     place

	inItem      bool     // the latest field is a group
	item        bind.Ref // its latest item
	memberCount int
}

// children reads the content of the element f, which is of type t.
func (d *Decoder) children(f *field, t *typeDef, owner bind.Ref) error {
	var s filling
	s.layout, s.typ, s.matcher, s.owner, s.counts = t.layout, t, t.start, owner, int32(len(d.counts))
	if s.matcher.Unordered() {
		s.matcher = t.model.Start() // its counts cannot be shared
	}
	d.counts = append(d.counts, make([]int32, len(t.content))...)
	if s.unusual = t.is(bind.Parts); d.check != nil {
		if f.is(bind.Fixed) {
			s.fixed = f
		}
		s.unusual = s.unusual || s.fixed != nil || d.check.identity.Active() || (d.diversion != nil && len(d.path) < len(d.diversion.steps))
	}
	start := d.reader.Offset()
	if t.guessable != 0 && !s.unusual && t.guessSpace == d.reader.Space() {
		s.guessable = t.guessable
	}
	for {
		if s.canGuess() {
			if err := d.guessChildren(&s); err != nil {
				return err
			}
		}
		var token xmlio.Token
		var err error
		if s.mixed {
			token, err = d.reader.Next()
		} else {
			token, err = d.reader.NextTag()
		}
		switch {
		case err != nil:
		case token == xmlio.Start:
			err = d.child(&s)
		case token == xmlio.Text:
			err = d.textRun(&s)
		default:
			if !s.matcher.Complete() {
				err = d.incomplete(&s, start)
			}
			d.counts = d.counts[:s.counts]
			return err
		}
		if err != nil {
			return err
		}
	}
}

func (d *Decoder) child(s *filling) error {
	r := &d.reader
	symbol := s.symbol(r.Space(), r.Local())
	if symbol >= len(s.terms) || s.unusual {
		return d.unusualChild(s, symbol)
	}
	term, inOrder := s.matcher.Step(symbol)
	s.next = uint(symbol) + 1
	t := &s.terms[term]
	if !inOrder || !d.isFree(s, t) {
		return d.placeChild(s, symbol, term, inOrder)
	}
	d.take(s, t)
	if t.plain && len(r.Attrs()) == 0 {
		if text := r.PlainContent(); text != nil {
			return d.plainChild(t.field, s.owner, 0, 0, text)
		}
	}
	return d.step(t.field, s.owner, 0, 0)
}

// unusualChild is child for one that no field is named for, or whose parent needs more care.
func (d *Decoder) unusualChild(s *filling, symbol int) error {
	if s.typ.is(bind.Parts) {
		if d.isResultMark() {
			return d.reader.Skip()
		}
		if d.Encoding != "" && len(s.terms) == 1 {
			symbol = 0 // toolkits name a lone result as they please
		}
	}
	if s.fixed != nil {
		d.checkFixedContent(s.fixed, nil)
	}
	term, inOrder := 0, false
	if symbol < len(s.terms) || !d.lostItsNamespace(s) {
		term, inOrder = s.matcher.Step(symbol)
	}
	return d.placeChild(s, symbol, term, inOrder)
}

func (d *Decoder) placeChild(s *filling, symbol, term int, inOrder bool) error {
	var at place
	if inOrder {
		at = s.terms[term].first
	}
	if !inOrder || at.index < s.latest.index || d.counts[s.counts+at.index] != 0 || s.inItem {
		var found bool
		var err error
		if at, found, err = d.findPlace(s, symbol, term, inOrder); !found {
			s.passedOver = true
			return err
		}
	}
	if d.diversion != nil && d.diversion.takes(d.path, s.fieldAt(at)) {
		return d.divertChild(s, at)
	}
	f, owner, item, index, err := d.occupy(s, at)
	if err != nil {
		return err
	}
	return d.step(f, owner, item, index)
}

// step reads a child into an occurrence of its field.
func (d *Decoder) step(f *field, owner bind.Ref, item, index int) error {
	r, t := &d.reader, f.typ.ready()
	if owner != nil {
		if err := d.spendOnItem(index, t.size); err != nil {
			return err
		}
	}
	plain := len(r.Attrs()) == 0 && (d.check == nil || d.check.isPlain(f))
	if plain && f.plain {
		if text := r.PlainContent(); text != nil {
			return d.plainChild(f, owner, item, index, text)
		}
	}
	d.path.push(f, item, index)
	var err error
	if plain && t.onlyChildren && (d.check == nil || len(t.attrs) == 0) {
		d.implied = QName{}
		err = d.children(f, t, f.add(owner, t)) // what element would come to
	} else {
		err = d.element(f, owner)
	}
	if err == nil {
		d.path.pop()
	}
	return err
}

func (d *Decoder) textRun(s *filling) error {
	text := d.reader.Text()
	at, found := d.firstFit(s, s.textPlaces, s.latest.index)
	if !found {
		at, found = d.firstFit(s, s.textPlaces, 0)
	}
	if !found {
		s.passedOver = true
		return d.lose(d.reader.Offset(), "", xmlchar.Trim(text), "the text %.80q is not allowed here", xmlchar.Trim(text))
	}
	if s.fixed != nil {
		d.checkFixedContent(s.fixed, text)
	}
	f, owner, _, _, err := d.occupy(s, at)
	if err != nil || owner == nil {
		return err
	}
	*f.slot(owner, f.number, bind.Add).(*string) = string(text)
	return d.Spend(simpleCost + len(text))
}
