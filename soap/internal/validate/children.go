package validate

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// content follows the children that a struct would be written as.
type content struct {
	*Validator
	*model.Type
	matcher contentmodel.Matcher
	parent  *model.Field
	notes   *model.Notes
}

func (c *content) checkChildren(owner bind.Ref) {
	ordered := c.notes.Children(c.Layout, owner)
	if ordered == nil || c.Skip != nil {
		c.checkFields(c.Content, owner, 0)
		return
	}
	for i := 0; i < len(ordered) && !c.stopped(); i++ {
		c.checkOccurrence(ordered[i].Field, ordered[i].Held, ordered[i].Item, ordered[i].Index)
	}
}

// checkFields returns how many branches of a choice are set among the fields of owner.
func (c *content) checkFields(fields []*model.Field, owner bind.Ref, item int) (branches int) {
	branch := -1
	for _, f := range fields {
		at, held := 0, f.At(owner, 0)
		switch {
		case c.Skip != nil && f.Kind == bind.Element && slices.Contains(c.Skip, f.QName()):
			at = c.skip(f, owner)
		case held == nil && !f.Has(bind.NilPointer):
			continue // as most optional fields are
		case f.Plain && c.notes == nil && !c.checker.Active():
			c.checkLeaf(f, held, item, 0)
			for at = 1; f.Repeated() && !c.stopped(); at++ {
				if held = f.At(owner, at); held == nil {
					break
				}
				c.checkLeaf(f, held, item, at)
			}
		default:
			for !c.stopped() && c.checkOccurrence(f, held, item, at) {
				if at++; !f.Repeated() {
					break
				}
				held = f.At(owner, at)
			}
		}
		if at > 0 && f.Branch != branch {
			branch, branches = f.Branch, branches+1
		}
	}
	return branches
}

// skip counts the occurrences of a field whatever they hold, and one for a required field that has none.
func (c *content) skip(f *model.Field, owner bind.Ref) (count int) {
	if count = f.Count(owner); count == 0 && !f.Has(bind.Optional) {
		count = 1
	}
	for range count {
		c.step(f, nil)
	}
	return count
}

func (c *content) checkOccurrence(f *model.Field, held bind.Ref, item, at int) (present bool) {
	switch {
	case held == nil && !f.Has(bind.NilPointer):
		return false
	case f.Kind == bind.Text:
		text := *held.(*string)
		if text != "" {
			c.checker.Text(c.parent, text)
		}
		return text != ""
	case f.Kind == bind.Group:
		if set := c.checkFields(f.Members, held, at+1); set != 1 && f.Type.Has(bind.Choice) {
			c.checker.Report("", "", "item %d has %d branches of its choice set, want 1", at+1, set)
		}
		return true
	}
	o, err := f.Occurrence(held)
	if err == nil && o.Type == nil {
		return false
	}
	if err == nil {
		c.step(f, o.Value)
	}
	if step := c.at.Path.Push(f, item, at); err != nil {
		c.reportError(err)
	} else {
		(&element{Validator: c.Validator, Occurrence: o, field: f, notes: c.notes.Below(step)}).check()
	}
	c.at.Path.Pop()
	return true
}

// checkLeaf is a short cut for the commonest element, which has some text and nothing else.
func (c *content) checkLeaf(f *model.Field, value bind.Ref, item, at int) {
	if c.step(f, value); c.RefuseUnset || !check.Passes(f.Type, value) {
		c.at.Path.Push(f, item, at)
		c.checkSimple(f, f.Type, nil, value)
		c.at.Path.Pop()
	}
}

// step checks that the content model lets an element come next.
func (c *content) step(f *model.Field, value bind.Ref) {
	name, symbol := f.QName(), f.Term
	if f.Kind == bind.AnyElement {
		tree := f.Type.Schema.Values.Raw(value)
		name = *tree.Name
		if symbol = c.Symbol(name.Space, []byte(name.Local)); c.ChecksOpenChildren {
			c.checker.OpenElement(c.Type, f, name, *tree.Type)
		}
	}
	c.checker.Child(c.parent)
	if _, ok := c.matcher.Step(symbol); ok {
		return
	}
	if c.matcher.TooAmbiguous(symbol) {
		c.err = check.ErrTooAmbiguous
	} else if _, missing, ok := c.matcher.Recover(symbol); ok {
		c.reportMissing(missing)
	} else if f.Kind == bind.AnyElement {
		c.checker.Report(name.Local, "", "the element %s is not allowed here", name)
	} else {
		c.checker.Report(name.Local, "", "the element %s is one too many, or a second branch of a choice", name.Local)
	}
}

func (c *content) reportMissing(missing [][]int) {
	for _, terms := range slices.CompactFunc(missing, slices.Equal) {
		c.checker.Report("", "", "%s", c.DescribeMissing(terms))
	}
}
