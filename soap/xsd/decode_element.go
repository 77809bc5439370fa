package xsd

import "github.com/wsdlc/wsdlc/soap/xsd/bind"

// element reads the element at which the reader stands into a new occurrence of f. Here and in
// all that it calls, a nil owner means that nothing is stored.
func (d *Decoder) element(f *field, owner bind.Ref) error {
	if d.check != nil && (f.constraints != nil || f.typ.ready().open || d.check.identity.Active()) {
		return d.checkedElement(f, owner)
	}
	return d.readElement(f, owner)
}

func (d *Decoder) readElement(f *field, owner bind.Ref) error {
	t := f.typ.ready()
	switch {
	case t.open:
		return d.openElement(f, f.slot(owner, f.number, bind.Add).(*Any))
	case t.iface != nil || (len(d.reader.Attrs()) > 0 && (t.simple != nil || d.mayBeMarked())):
		return d.attributed(f, t, owner)
	case t.simple != nil:
		return d.simple(f, t, f, owner)
	}
	return d.concrete(f, t, f.add(owner, t), false)
}

// mayBeMarked is false for a start tag that surely has no reference, xsi:type or xsi:nil.
func (d *Decoder) mayBeMarked() bool {
	attrs := d.reader.Attrs()
	for i := range attrs {
		if a := &attrs[i]; a.Space != "" || (len(a.Value) > 0 && a.Value[0] == '#') {
			return true
		}
	}
	return false
}

// attributed is element for one that may have an href, an xsi:type or an xsi:nil.
func (d *Decoder) attributed(f *field, declared *typeDef, owner bind.Ref) error {
	if id, refers := d.reference(declared); refers {
		return d.follow(id, func() error { return d.readElement(f, owner) })
	}
	t, named, err := d.instanceType(f, declared)
	if err != nil {
		return err
	}
	isNil, absent, err := d.nilMark(f)
	switch {
	case err != nil:
		return err
	case absent:
		return d.reader.Skip()
	case declared.simple != nil:
		return d.attributedSimple(f, declared, t, named, owner, isNil)
	}
	if t != declared && owner != nil {
		if err := d.Spend(t.size); err != nil {
			return err
		}
	}
	var value bind.Ref
	if isNil {
		value = f.addNil(owner, t != declared || (d.hasOwnAttrs() && (len(t.attrs) > 0 || t.anyAttr != nil)))
	} else {
		value = f.add(owner, declared)
	}
	if declared.iface != nil && value != nil && !f.exact {
		value = declared.iface(value, t.new())
	}
	return d.concrete(f, t, value, isNil)
}

func (d *Decoder) concrete(f *field, t *typeDef, value bind.Ref, isNil bool) error {
	if t.is(bind.Abstract) && !isNil {
		if err := d.Deviate("the type %s is abstract, so the element needs an xsi:type", t.name.Local); err != nil {
			return err
		}
	}
	return d.complex(f, t, value, isNil)
}

func (d *Decoder) complex(f *field, t *typeDef, value bind.Ref, isNil bool) error {
	d.implied = QName{} // it was not for the children
	if len(d.reader.Attrs()) > 0 || t.requiredAttrs > 0 || (d.check != nil && len(t.attrs) > 0) {
		if err := d.attributes(t, value); err != nil {
			return err
		}
	}
	switch {
	case isNil:
		return d.nilContent(f, t)
	case t.value != nil:
		return d.simple(f, t.value.typ.ready(), t.value, value)
	case t.is(bind.Array):
		return d.array(t, value)
	}
	return d.children(f, t, value)
}

// attributedSimple reads a simple value, whose xsi:type may name the type t.
func (d *Decoder) attributedSimple(f *field, declared, t *typeDef, named QName, owner bind.Ref, isNil bool) error {
	var err error
	switch {
	case t.layout == nil:
		err = d.attributes(noAttributes, nil)
	case d.check != nil && t != noAttributes:
		err = d.attributes(t, nil)
	}
	if err == nil && named.Local != "" && owner != nil {
		err = d.noteType(declared, t, named, isNil)
	}
	switch {
	case err != nil:
		return err
	case isNil:
		f.addNil(owner, false)
		return d.nilContent(f, declared)
	case d.check != nil && t != declared:
		d.check.named = t.valueType()
	}
	if _, refers := d.reader.Attr("", "href"); refers && t.layout == nil && declared.isBinary() && d.reader.IsEmpty() {
		d.byHref = true // whatever it names, the bytes are not here
	}
	return d.simple(f, declared, f, owner)
}

// noteType keeps in the document's notes what a simple value's Go type has no room for: its
// xsi:type, and the attributes of a complex type that one names.
func (d *Decoder) noteType(declared, t *typeDef, named QName, isNil bool) error {
	note := &Any{Type: named, Nil: isNil}
	if !isNil && declared.hasPlainText() {
		d.spelling = note
	}
	if t.layout != nil {
		d.openAttributes(note)
	}
	if len(note.Attrs) > 0 && d.Mode == Lenient {
		if err := d.lose(d.reader.Offset(), "", nil, "the attributes of the type %s have no field in a simple value", named); err != nil {
			return err
		}
	}
	return d.note(note)
}

func (d *Decoder) note(note *Any) error {
	if d.notes == nil {
		d.notes = new(notes)
	}
	d.notes.set(d.path, note)
	return d.Spend(noteCost + entryCost*len(d.path) + note.cost())
}
