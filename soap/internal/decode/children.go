package decode

import (
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/check"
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

	careful    bool // no child can take a short cut
	passedOver bool // some content had no place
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
func (d *Decoder) children(f *model.Field, t *model.Type, owner bind.Ref) (err error) {
	var c content
	c.Decoder, c.parent, c.typ, c.matcher = d, f, t, t.Matcher()
	c.Layout, c.Owner, c.Counts = t.Layout, owner, d.counts.push(len(t.Content))
	c.careful = t.Has(bind.Parts) || d.Reader == nil || t.LosesOrder || t.Mixed || t.Empty ||
		(d.checker != nil && (f.Has(bind.Fixed) || d.checker.Active() || d.records.lieBelow(d.Path) || t.ChecksOpenChildren))
	start := d.Offset()
	if c.careful {
		err = c.readCarefully()
	} else {
		err = c.readQuickly()
	}
	if err == nil && !c.matcher.Complete() {
		err = c.incomplete(start)
	}
	if err == nil && c.order != nil {
		err = c.noteOrder()
	}
	d.counts.top -= len(c.Counts)
	return err
}

// readCarefully reads up to the end tag, from any source.
func (c *content) readCarefully() (err error) {
	next := c.source.NextTag
	if c.Mixed || (c.Empty && !c.Lenient) {
		next = c.source.Next
	}
	for token := xmlio.Start; err == nil && token != xmlio.End; {
		if token, err = next(); err == nil && token == xmlio.Start {
			err = c.carefulChild()
		} else if err == nil && token == xmlio.Text {
			err = c.textRun()
		}
	}
	return err
}

// readQuickly is readCarefully for XML text, by the short cuts that most children can take.
func (c *content) readQuickly() (err error) {
	r := &c.reader
	mayGuess := r.Space() == c.Space && !c.matcher.Unordered() // a child with the prefix of its parent is in that one's namespace
	for err == nil {
		tag, ended := r.SkipToTag()
		if ended {
			return nil
		}
		var guess contentmodel.Guess
		if tag != nil && mayGuess {
			guess = c.matcher.Guess(tag)
		}
		if !guess.Found() {
			if ended, err = c.next(); ended {
				return nil
			}
			continue
		}
		t, length := &c.Terms[guess.Term()], guess.Length()
		if tag[length] != '>' || !c.IsFree(t) {
			err = c.guessed(guess)
			continue
		}
		// Most children have no attributes, and are the first in their field.
		c.matcher.Take(guess)
		if c.Take(t); t.Plain {
			if text := r.PlainElement(length); text != nil {
				err = c.plainChild(t.Field, c.Owner, 0, 0, text)
				continue
			}
		}
		if err = r.EnterTag(length); err == nil {
			err = c.readChild(t.Field, c.Owner, 0, 0)
		}
	}
	return err
}

// guessed reads a child whose local name the matcher has guessed.
func (c *content) guessed(guess contentmodel.Guess) error {
	if err := c.reader.EnterTag(guess.Length()); err != nil {
		return err
	}
	if c.reader.Space() != c.Space { // it has declared its prefix anew
		return c.carefulChild()
	}
	c.matcher.Take(guess)
	return c.place(guess.Term(), guess.Term(), true)
}

// next reads whatever was not guessed, and reports whether that is the end tag.
func (c *content) next() (ended bool, err error) {
	switch token, err := c.reader.NextTag(); {
	case err != nil:
		return false, err
	case token == xmlio.End:
		return true, nil
	case token == xmlio.Text:
		return false, c.textRun()
	}
	symbol := c.Symbol(c.reader.Space(), c.reader.Local())
	if symbol >= len(c.Terms) {
		return false, c.carefulChild()
	}
	term, inOrder := c.matcher.Step(symbol)
	return false, c.place(symbol, term, inOrder)
}

// carefulChild reads a child with no short cut: either no field has its name, or its parent is read carefully.
func (c *content) carefulChild() error {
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
	if inOrder && !c.careful && symbol == term && c.IsFree(&c.Terms[term]) {
		c.Take(&c.Terms[term])
		return c.readChild(c.Terms[term].Field, c.Owner, 0, 0)
	}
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

// plainChild is a short cut for the commonest element, which has some text and nothing else.
func (c *content) plainChild(f *model.Field, owner bind.Ref, item, index int, content []byte) (err error) {
	d, t := c.Decoder, f.Type
	var into bind.Ref
	switch {
	case owner == nil:
		if d.isValid(t, content) {
			return nil
		}
	case content[0] != ' ':
		into = f.At(owner, bind.Add)
		if err = lexical.Parse(t, into, content, nil, &d.texts); err == nil &&
			(d.checker == nil || t.ValidLengths.Has(len(content)) || check.Passes(t, into) || d.isValid(t, content)) {
			return d.values.Spend(budget.String + len(content))
		}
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

func (d *Decoder) isValid(t *model.Type, content []byte) bool {
	return t.ValidLengths.Has(len(content)) || t.Simple.Check(d.texts.Keep(content), nil) == nil
}
