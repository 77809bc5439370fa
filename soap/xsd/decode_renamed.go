package xsd

import (
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// isRenamed reports whether the element at hand may be f under a name of the sender's own: one
// that the schema does not declare, so that it is not the message of another operation.
func (d *Decoder) isRenamed(s *Schema, f *field) bool {
	if d.Mode != Lenient || string(d.reader.Local()) == f.Name || f.is(bind.Abstract) || f.typ.is(bind.Parts) {
		return false
	}
	_, declared := s.link().byLocal[string(d.reader.Local())]
	return !declared
}

// renamedRoot reads the element as f, or refuses it.
func (d *Decoder) renamedRoot(s *Schema, f *field) (*Document, error) {
	r := &d.reader
	if !d.resembles(s, f) {
		return nil, d.Errorf("found the element %s, want %s", r.Name(), f.name())
	}
	if err := d.Deviate("found the element %s, and read it as %s", r.Name(), f.name()); err != nil {
		return nil, err
	}
	return d.rootContent(s, f)
}

// resembles wants evidence besides the element's place, since a server's own <Error> must not
// pass for an empty reply: a first child that belongs to the type, or a name with the same stem.
func (d *Decoder) resembles(s *Schema, f *field) bool {
	t, first := f.typ.ready(), d.reader.FirstChild()
	sameStem := stem(string(d.reader.Local())) == stem(f.Name)
	switch {
	case first.Local == "" || t.layout == nil:
		return sameStem
	case len(t.byLocal[first.Local]) > 0:
		return sameStem || !s.Tables.Partial // it could be the reply of an operation that was left out
	}
	return sameStem && len(t.wildcards) > 0
}

// stem gives the name of a wrapper less the word by which toolkits mark a reply.
func stem(name string) string {
	name = strings.ToLower(name)
	for _, ending := range []string{"response", "result", "reply", "return", "output", "resp", "out"} {
		if rest, found := strings.CutSuffix(name, ending); found {
			return strings.TrimRight(rest, "._-")
		}
	}
	return name
}
