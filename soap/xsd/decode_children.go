package xsd

import (
	"slices"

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
	matcher contentmodel.Matcher
	owner   bind.Ref
	counts  int // where the fields' counts begin in Decoder.counts
	latest  place

	item        bind.Ref // the latest item, if the latest field is a group
	memberCount int
}

func (d *Decoder) children(t *typeDef, owner bind.Ref) error {
	s := filling{layout: t.layout, matcher: t.start, owner: owner, counts: len(d.counts)}
	if s.matcher.Unordered() {
		s.matcher = t.model.Start() // its counts cannot be shared
	}
	d.counts = append(d.counts, make([]int32, len(t.content))...)
	start, mixed := d.reader.Offset(), t.mixed
	anyName := t.is(bind.Parts) && d.Encoding != "" && len(t.terms) == 1 // toolkits name a lone result as they please
	for {
		var token xmlio.Token
		var err error
		if mixed {
			token, err = d.reader.Next()
		} else {
			token, err = d.reader.NextTag()
		}
		switch {
		case err != nil:
		case token == xmlio.Start:
			err = d.child(&s, t, anyName)
		case token == xmlio.Text:
			err = d.textRun(&s)
		default:
			if d.counts = d.counts[:s.counts]; s.matcher.Complete() {
				return nil
			}
			return d.missing(&s, start, s.matcher.Missing())
		}
		if err != nil {
			return err
		}
	}
}

func (d *Decoder) child(s *filling, t *typeDef, anyName bool) error {
	r := &d.reader
	if t.is(bind.Parts) && d.isResultMark() {
		return r.Skip()
	}
	symbol := 0
	if !anyName {
		symbol = s.symbol(r.Space(), r.Local())
	}
	term, inOrder := s.matcher.Step(symbol)
	var at place
	if inOrder {
		at = s.terms[term].first
	}
	// Most children go in the first field of their name, which is still empty.
	if !inOrder || at.index < s.latest.index || d.counts[s.counts+at.index] != 0 || s.item != nil {
		var found bool
		var err error
		if at, found, err = d.findPlace(s, symbol, term, inOrder); !found {
			return err
		}
	}
	f, owner, item, index, err := d.occupy(s, at)
	if err == nil {
		err = d.spendOnItem(index, f.typ.ready().size)
	}
	if err != nil {
		return err
	}
	if f.leaf != nil && len(r.Attrs()) == 0 && f.typ.ready().hasPlainText() {
		if text := r.PlainContent(); text != nil {
			return d.plainChild(f, owner, item, index, text)
		}
	}
	d.path.push(f, item, index)
	if err := d.element(f, owner); err != nil {
		return err
	}
	d.path.pop()
	return nil
}

// plainChild is a short cut for the commonest element, which has some text and nothing else.
func (d *Decoder) plainChild(f *field, owner bind.Ref, item, index int, text []byte) (err error) {
	padded := text[0] == ' '
	if !padded {
		if err = f.typ.parse(f.slot(owner, f.number, bind.Add), text, &d.reader, &d.texts); err == nil {
			return nil
		}
	}
	if d.path.push(f, item, index); padded {
		err = d.store(d.reader.Offset(), f, f.typ, f, owner, text)
	} else {
		err = d.invalidValue(d.reader.Offset(), "", text, err)
	}
	d.path.pop()
	return err
}

// findPlace passes over a child for which it finds none.
func (d *Decoder) findPlace(s *filling, symbol, term int, inOrder bool) (at place, found bool, err error) {
	if !inOrder {
		if term, inOrder, err = d.strayChild(s, symbol); err != nil || term < 0 {
			return at, false, err
		}
	}
	if at, found = d.placeFor(s, term, inOrder); !found {
		return at, false, d.unexpected("occurs more often than the schema allows")
	}
	if r := &d.reader; !inOrder {
		err = d.deviate(r.Offset(), string(r.Local()), nil, "the element %s is out of place", r.Name())
	}
	return at, err == nil, err
}

// strayChild finds the term of a child that the model does not allow next. It gives -1 if
// there is none, having passed over the child.
func (d *Decoder) strayChild(s *filling, symbol int) (term int, inOrder bool, err error) {
	r := &d.reader
	if namesakes := s.byLocal[string(r.Local())]; symbol >= len(s.terms) && len(namesakes) == 1 {
		symbol = namesakes[0]
		if err := d.wrongNamespace(string(r.Local()), "element", s.terms[symbol].field, r.Space()); err != nil {
			return 0, false, err
		}
		if term, ok := s.matcher.Step(symbol); ok {
			return term, true, nil
		}
	}
	if term = symbol; symbol >= len(s.terms) {
		i := slices.IndexFunc(s.wildcards, func(w int) bool { return s.matches(w, symbol) })
		if i < 0 {
			return -1, false, d.unexpected("is not in the schema")
		}
		term = s.wildcards[i]
	}
	if term, missing, ok := s.matcher.Recover(symbol); ok {
		return term, true, d.missing(s, r.Offset(), missing)
	}
	return term, false, nil
}

func (d *Decoder) missing(s *filling, offset int, missing [][]int) error {
	if len(d.Deviations) > maxProblems {
		return nil
	}
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		if err := d.deviate(offset, "", nil, "%s", s.describeMissing(terms)); err != nil {
			return err
		}
	}
	return nil
}

// placeFor falls back on a wildcard where a model is ambiguous, and on an earlier field where
// the children are out of order or may come in any.
func (d *Decoder) placeFor(s *filling, term int, inOrder bool) (place, bool) {
	unordered := s.matcher.Unordered()
	for _, from := range [...]int{s.latest.index, 0} {
		if unordered {
			from = 0
		}
		if at, found := d.firstFit(s, s.terms[term].places, from); found {
			return at, true
		}
		for _, w := range s.wildcards {
			if inOrder && s.terms[w].admits(d.reader.Space()) {
				if at, found := d.firstFit(s, s.terms[w].places, from); found {
					return at, true
				}
			}
		}
	}
	return place{}, false
}

func (d *Decoder) firstFit(s *filling, places []place, from int) (place, bool) {
	if s.item != nil && len(places) > 1 {
		if i := slices.IndexFunc(places, s.continuesItem); i >= 0 {
			return places[i], true
		}
	}
	for _, at := range places {
		if at.index >= from && (d.counts[s.counts+at.index] == 0 || s.content[at.index].repeated()) {
			return at, true
		}
	}
	return place{}, false
}

func (s *filling) continuesItem(at place) bool {
	if s.item == nil || at.index != s.latest.index {
		return false
	}
	members := s.content[at.index].members
	if at.member == s.latest.member {
		return members[at.member].repeated()
	}
	return at.member > s.latest.member && members[at.member].branch == members[s.latest.member].branch
}

// occupy moves to a place, and starts a new item there if it must.
func (d *Decoder) occupy(s *filling, at place) (f *field, owner bind.Ref, item, index int, err error) {
	f, count := s.content[at.index], &d.counts[s.counts+at.index]
	if at.member == notInGroup {
		s.latest, s.item = at, nil
		*count++
		return f, s.owner, 0, int(*count) - 1, nil
	}
	switch {
	case !s.continuesItem(at):
		if err := d.spendOnItem(int(*count), f.itemSize); err != nil {
			return nil, nil, 0, 0, err
		}
		s.item, s.memberCount = f.slot(s.owner, f.number, bind.Add), 0
		*count++
	case at.member != s.latest.member:
		s.memberCount = 0
	}
	s.latest = at
	s.memberCount++
	return f.members[at.member], s.item, int(*count), s.memberCount - 1, nil
}

func (d *Decoder) textRun(s *filling) error {
	text := d.reader.Text()
	at, found := d.firstFit(s, s.textPlaces, s.latest.index)
	if !found {
		at, found = d.firstFit(s, s.textPlaces, 0)
	}
	if !found {
		return d.deviate(d.reader.Offset(), "", xmlchar.Trim(text), "the text %.80q is not allowed here", xmlchar.Trim(text))
	}
	f, owner, _, _, err := d.occupy(s, at)
	if err != nil {
		return err
	}
	*f.slot(owner, f.number, bind.Add).(*string) = string(text)
	return nil
}
