package envelope

import (
	"cmp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// fault takes the children of either version by their local names, since servers qualify them as they please.
func (d *Decoder) fault() error {
	f, seen := new(Fault), map[string]bool{}
	d.content.Fault, d.Disposable = f, false // it may have to be read again
	err := d.each("fault", func() error {
		name, err := d.faultChild(seen)
		if err != nil {
			return err
		}
		switch name {
		case "faultcode":
			f.Code, err = d.code()
		case "Code":
			err = d.codes(f)
		case "faultstring":
			f.Reason, f.Language, err = d.text()
		case "Reason":
			err = d.reasons(f)
		case "faultactor", "Node":
			f.Node, _, err = d.text()
		case "Role":
			f.Role, _, err = d.text()
		case "detail", "Detail":
			err = d.detail(f)
		default:
			err = d.passOver("fault")
		}
		return err
	})
	if err == nil && f.Code.Local == "" {
		return d.Deviate("the fault has no code")
	}
	return err
}

// faultChild returns the local name of the current element. A Code or a Reason that holds text alone
// gets the name of its like in SOAP 1.1. Looking ahead is costly, so it is done once for each.
func (d *Decoder) faultChild(seen map[string]bool) (string, error) {
	r := d.Reader()
	name := r.Name().Local
	like, found := likeIn11[name]
	if !found || seen[name] {
		return name, nil
	}
	seen[name] = true
	if r.IsEmpty() || r.FirstChild().Local != "" {
		return name, nil
	}
	return like, d.Deviate("the fault's %s holds text, want an element", name)
}

var likeIn11 = map[string]string{"Code": "faultcode", "Reason": "faultstring"}

func (d *Decoder) text() (text, language string, err error) {
	lang, _ := d.Reader().Attr(ns.XML, "lang")
	if err := d.Spend(len(lang)); err != nil {
		return "", "", err
	}
	language = string(lang)
	var gathered strings.Builder
	for {
		piece, token, err := d.Reader().Content()
		if err == nil && token == xmlio.Start && d.Mode == xsd.Lenient && !d.Exact {
			piece, token, err = d.markup()
		}
		if err == nil {
			err = d.Spend(textCost + len(piece))
		}
		gathered.Write(piece)
		if err == nil && token == xmlio.Start {
			err = d.passOver("fault")
		}
		if err != nil || token == xmlio.End {
			return gathered.String(), language, err
		}
	}
}

// markup reads the rest of an element as it is written, for a sender that forgot to escape it.
func (d *Decoder) markup() ([]byte, xmlio.Token, error) {
	markup, err := d.Reader().Markup()
	if err == nil {
		err = d.Deviate("the fault holds markup, which was kept as text")
	}
	return markup, xmlio.End, err
}

// code resolves a name while its element is still open.
func (d *Decoder) code() (xsd.QName, error) {
	r := d.Reader()
	token, err := r.Next()
	if err != nil || token == xmlio.End {
		return xsd.QName{}, err
	}
	if token == xmlio.Start {
		return xsd.QName{}, d.Errorf("found the element %s, want a fault code", r.Name())
	}
	if err := d.Spend(len(r.Text())); err != nil {
		return xsd.QName{}, err
	}
	name, err := r.Resolve(r.Text())
	if err != nil {
		name = xsd.QName{Local: string(xmlchar.Trim(r.Text()))}
		if err := d.Deviate("the fault code is not valid: %v", err); err != nil {
			return name, err
		}
	}
	_, _, err = d.text()
	return name, err
}

func (d *Decoder) codes(f *Fault) error {
	var hasValue, hasSubcode bool
	once := func(seen *bool) error {
		if !*seen {
			*seen = true
			return nil
		}
		return d.Deviate("the fault code has more than one %s", d.Reader().Local())
	}
	return d.each("fault code", func() error {
		switch string(d.Reader().Local()) {
		case "Subcode":
			if err := once(&hasSubcode); err != nil {
				return err
			}
			return d.codes(f)
		case "Value":
			if err := cmp.Or(once(&hasValue), d.Spend(textCost)); err != nil {
				return err
			}
			name, err := d.code()
			if f.Code.Local == "" {
				f.Code = name
			} else {
				f.Subcodes = append(f.Subcodes, name)
			}
			return err
		}
		return d.passOver("fault code")
	})
}

func (d *Decoder) reasons(f *Fault) error {
	first := true
	return d.each("fault reason", func() error {
		reason, language, err := d.text()
		if first {
			f.Reason, f.Language, first = reason, language, false
		} else {
			f.Translations = append(f.Translations, Translation{reason, language})
		}
		return err
	})
}
