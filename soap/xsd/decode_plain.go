package xsd

import "github.com/wsdlc/wsdlc/soap/xsd/bind"

// Most elements hold some text and nothing else. These are the short cuts for them.

func (s *filling) canGuess() bool { return s.guessable>>s.next&1 != 0 }

// guessChildren reads plain children for as long as each is the next in the schema. Comparing a
// tag with the one that is expected takes half the time of reading it and looking it up.
func (d *Decoder) guessChildren(s *filling) error {
	for ; s.canGuess(); s.next++ {
		t, matcher := &s.terms[s.next], s.matcher
		if !d.isFree(s, t) {
			return nil
		}
		if term, inOrder := matcher.Step(int(s.next)); !inOrder || term != int(s.next) {
			return nil
		}
		text := d.reader.PlainChild(t.name.Local)
		if text == nil {
			return nil
		}
		s.matcher = matcher
		d.take(s, t)
		if err := d.plainChild(t.field, s.owner, 0, 0, text); err != nil {
			return err
		}
	}
	return nil
}

// isFree reports whether a child can go in the first field of its name, as most do.
func (d *Decoder) isFree(s *filling, t *term) bool {
	return t.first.member == notInGroup && t.first.index >= s.latest.index && !s.inItem && d.counts[s.counts+t.first.index] == 0
}

func (d *Decoder) take(s *filling, t *term) { d.counts[s.counts+t.first.index], s.latest = 1, t.first }

// plainChild is a short cut for the commonest element, which has some text and nothing else.
func (d *Decoder) plainChild(f *field, owner bind.Ref, item, index int, text []byte) error {
	var into bind.Ref
	var err error
	if owner != nil && text[0] != ' ' {
		into = f.slot(owner, f.number, bind.Add)
		err = f.typ.parse(into, text, &d.reader, &d.texts)
	}
	if err == nil && (into != nil || owner == nil) && (d.check == nil || d.accepts(f.typ, text)) {
		if owner == nil {
			return nil
		}
		return d.Spend(stringCost + len(text))
	}
	d.path.push(f, item, index)
	err = d.finishPlainChild(f, owner, into, text, err)
	d.path.pop()
	return err
}

// finishPlainChild takes over where the short cut has stored nothing, failed or found the text invalid.
func (d *Decoder) finishPlainChild(f *field, owner, into bind.Ref, text []byte, failure error) error {
	v := simpleValue{declared: f, field: f, typ: f.typ, owner: owner, offset: d.reader.Offset()}
	switch {
	case failure != nil:
		return d.mend(v, into, text, failure)
	case into == nil:
		return d.value(v, text, &d.reader)
	}
	d.checkValue(&v, text, &d.reader)
	return nil
}
