package xsd

import "github.com/wsdlc/wsdlc/soap/xsd/bind"

// Mender is offered a value that cannot be read, with its path as a [Problem] has it. If it
// reports true, the mended text is read in its place. Empty text stands for no value.
type Mender func(path, text string) (mended string, ok bool)

// unreadable is a value that its field has refused.
type unreadable struct {
	field  *field
	owner  bind.Ref
	into   bind.Ref // the room that was made for it
	typ    *typeDef
	text   []byte
	offset int
	last   string // the step that leads to an attribute
	cause  error
}

// mend reads a value a second time, as the user's hook spells it.
func (d *Decoder) mend(u unreadable) error {
	var mended string
	var ok bool
	if d.Mend != nil {
		mended, ok = d.Mend(d.path.with(u.last), string(u.text))
	}
	if !ok {
		return d.invalidValue(u.offset, u.last, u.text, u.cause)
	}
	if mended == "" {
		u.field.drop(u.owner, u.typ)
		return nil
	}
	return d.invalidValue(u.offset, u.last, []byte(mended), u.typ.parse(u.into, []byte(mended), &d.reader, &d.texts))
}
