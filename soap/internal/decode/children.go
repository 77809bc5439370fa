package decode

import (
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// content is the children of one element. The matcher decides whether a child is in order, and
// the filling where it is stored.
type content struct {
	*Decoder
	model.Filling
	matcher contentmodel.Matcher
	parent  *model.Field
	typ     *model.Type
	order   model.Order // of the children so far, if the fields lose it

	guessable  uint64 // the terms that can be known by their spelling, as they share the parent's namespace
	next       uint   // the term after that of the latest child
	unusual    bool   // no child can take a short cut
	passedOver bool   // some content had no place
}

// countStack has an entry for each field of each open element.
type countStack struct {
	all []int32
	top int
}

// push returns n zeros. If the stack must grow, the open elements keep their part of the old one.
func (s *countStack) push(n int) []int32 {
	if s.top += n; s.top > len(s.all) {
		s.all = make([]int32, 2*s.top)
	}
	counts := s.all[s.top-n : s.top]
	clear(counts)
	return counts
}

// children reads the content of the element f into owner, a struct of type t.
func (d *Decoder) children(f *model.Field, t *model.Type, owner bind.Ref) error {
	var c content
	c.Decoder, c.parent, c.typ = d, f, t
	c.Layout, c.Owner, c.Counts = t.Layout, owner, d.counts.push(len(t.Content))
	t.StartMatcher(&c.matcher)
	c.unusual = t.Has(bind.Parts) || d.Reader == nil || t.LosesOrder ||
		(d.checker != nil && (f.Has(bind.Fixed) || d.checker.Active() || d.records.lieBelow(d.Path) || t.ChecksOpenChildren))
	if t.Guessable != 0 && !c.unusual && t.GuessSpace == d.reader.Space() {
		c.guessable = t.Guessable
	}
	start, keepsSpace := d.Offset(), t.Mixed || (t.Empty && !d.Lenient)
	for {
		if c.canGuess() {
			if err := c.guess(); err != nil {
				return err
			}
		}
		var token xmlio.Token
		var err error
		if keepsSpace {
			token, err = d.source.Next()
		} else {
			token, err = d.source.NextTag()
		}
		switch {
		case err != nil:
		case token == xmlio.Start && c.unusual:
			err = c.unusualChild()
		case token == xmlio.Start:
			err = c.child()
		case token == xmlio.Text:
			err = c.textRun()
		default:
			if !c.matcher.Complete() {
				err = c.incomplete(start)
			}
			if c.order != nil && err == nil {
				err = c.noteOrder()
			}
			d.counts.top -= len(c.Counts)
			return err
		}
		if err != nil {
			return err
		}
	}
}

// child reads a child from XML text, by the short cuts that most can take.
func (c *content) child() error {
	r := &c.reader
	symbol := c.Symbol(r.Space(), r.Local())
	if symbol >= len(c.Terms) {
		return c.unusualChild()
	}
	term, inOrder := c.matcher.Step(symbol)
	c.next = uint(symbol) + 1
	t := &c.Terms[term]
	if !inOrder || !c.IsFree(t) {
		return c.place(symbol, term, inOrder)
	}
	c.Take(t)
	if t.Lone && len(r.Attrs()) == 0 {
		if text := r.PlainContent(); text != nil {
			return c.plainChild(t.Field, c.Owner, 0, 0, text)
		}
	}
	return c.readChild(t.Field, c.Owner, 0, 0)
}

// unusualChild is child for one that no field is named for, or whose parent needs more care.
func (c *content) unusualChild() error {
	symbol := c.Symbol(c.source.Space(), c.source.Local())
	if c.typ.Has(bind.Parts) {
		if c.at(ns.RPC12, "result") { // by which SOAP 1.2 names the return value
			return c.source.Skip()
		}
		if c.Encoding != "" && len(c.Terms) == 1 {
			symbol = 0 // toolkits name a lone result as they please
		}
	}
	if c.checker != nil {
		c.checker.Child(c.parent)
	}
	term, inOrder := 0, false
	if symbol < len(c.Terms) || !c.lostItsNamespace() {
		term, inOrder = c.matcher.Step(symbol)
	}
	return c.place(symbol, term, inOrder)
}

func (c *content) place(symbol, term int, inOrder bool) error {
	at, found, err := c.findPlace(symbol, term, inOrder)
	if !found {
		c.passedOver = true
		return err
	}
	if c.checker != nil && c.ChecksOpenChildren && c.FieldAt(at).Kind == bind.AnyElement {
		c.checkOpenChild(c.FieldAt(at))
	}
	if c.records.take(c.Path, c.FieldAt(at)) {
		return c.readRecord(c.OccupyElsewhere(at, c.typ.New()), nil)
	}
	target, err := c.occupy(at)
	if err == nil && c.half != nil {
		err = c.half.meet(c, target)
	}
	if err != nil {
		return err
	}
	return c.readChild(target.Field, target.Owner, target.Item, target.Index)
}

func (c *content) occupy(at model.Place) (model.Target, error) {
	if index, size := c.NewItem(at); size > 0 {
		if err := c.values.SpendOnItem(index, size); err != nil {
			return model.Target{}, err
		}
	}
	if c.LosesOrder && c.Owner != nil {
		c.order = c.order.With(at)
	}
	return c.Occupy(at), nil
}

// readChild reads the child at hand into an occurrence of its field.
func (c *content) readChild(f *model.Field, owner bind.Ref, item, index int) (err error) {
	d, t := c.Decoder, f.Type.Ready()
	if owner != nil {
		if err := d.values.SpendOnItem(index, t.Size); err != nil {
			return err
		}
	}
	bare := d.Reader != nil && len(d.reader.Attrs()) == 0 && (d.checker == nil || !d.checker.Watches(f))
	if bare && f.Plain {
		if text := d.reader.PlainContent(); text != nil {
			return c.plainChild(f, owner, item, index, text)
		}
	}
	d.Path.Push(f, item, index)
	if bare && t.OnlyChildren && !f.Chooses && (d.checker == nil || len(t.Attrs) == 0) {
		err = d.children(f, t, f.Add(owner)) // which is what read would come to
	} else {
		err = element{Decoder: d, field: f, owner: owner}.read()
	}
	if err == nil {
		d.Path.Pop()
	}
	return err
}

func (c *content) textRun() error {
	text := c.source.Text()
	at, found := c.PlaceForText()
	if !found {
		if c.passedOver = true; !c.Empty {
			text = xmlchar.Trim(text)
		}
		return c.lose(c.Offset(), "", text, "the text %.80q is not allowed here", text)
	}
	if c.checker != nil {
		c.checker.Text(c.parent, string(text))
	}
	target, err := c.occupy(at)
	if err != nil || target.Owner == nil {
		return err
	}
	*target.Field.At(target.Owner, bind.Add).(*string) = string(text)
	return c.values.Spend(budget.Simple + len(text))
}

func (c *content) canGuess() bool { return c.guessable>>c.next&1 != 0 }

// guess reads plain children for as long as each is the next in the schema. Comparing a tag with
// the one that is expected takes half the time of reading it and looking it up.
func (c *content) guess() error {
	for ; c.canGuess(); c.next++ {
		t, matcher := &c.Terms[c.next], c.matcher
		if !c.IsFree(t) {
			return nil
		}
		if term, inOrder := matcher.Step(int(c.next)); !inOrder || term != int(c.next) {
			return nil
		}
		text := c.reader.PlainChild(t.Local())
		if text == nil {
			return nil
		}
		c.matcher = matcher
		c.Take(t)
		if err := c.plainChild(t.Field, c.Owner, 0, 0, text); err != nil {
			return err
		}
	}
	return nil
}

// plainChild is a short cut for the commonest element, which has some text and nothing else.
func (c *content) plainChild(f *model.Field, owner bind.Ref, item, index int, content []byte) (err error) {
	d, t := c.Decoder, f.Type
	var into bind.Ref
	if owner != nil && content[0] != ' ' {
		into = f.At(owner, bind.Add)
		err = lexical.Parse(t, into, content, nil, &d.texts)
	}
	if err == nil && (into != nil || owner == nil) &&
		(d.checker == nil || t.Simple.Unconstrained() || t.Simple.Check(d.texts.Keep(content), nil) == nil) {
		if owner == nil {
			return nil
		}
		return d.values.Spend(budget.String + len(content))
	}
	// The short cut has failed, stored nothing, or found the text invalid.
	d.Path.Push(f, item, index)
	switch value := (element{Decoder: d, field: f}).text(f, t, owner); {
	case err != nil:
		err = value.retry(into, content, err)
	case into == nil:
		err = value.store(content)
	default:
		err = value.check(content, d.scope())
	}
	d.Path.Pop()
	return err
}
