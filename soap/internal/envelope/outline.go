package envelope

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Outline is what must be known of an envelope to choose its operation.
type Outline struct {
	// Child is the first element of the body.
	Root, Child xsd.QName
	// Action is that of WS-Addressing.
	Action string
}

// Outline reads on from the root, as far as the first child of the body.
func (d *Decoder) Outline() (o Outline, err error) {
	r := d.Reader()
	o.Root = r.Name()
	for parent, depth := "", 1; err == nil && depth > 0; {
		var token xmlio.Token
		switch token, err = r.NextTag(); {
		case err != nil || token == xmlio.Text:
		case token == xmlio.End:
			depth--
		case depth == 1:
			parent, depth = r.Name().Local, 2
		case parent == "Body" && !d.isIndependent(true):
			o.Child = r.Name()
			return o, nil
		case o.Action == "" && ns.IsAddressing(r.Space()) && string(r.Local()) == "Action":
			o.Action, _, err = d.text()
			o.Action = strings.TrimSpace(o.Action)
		default:
			err = r.Skip()
		}
	}
	return o, d.Locate(err)
}

// RootOf returns the name of a document's root, or the zero name if it does not begin as XML does.
func RootOf(document []byte) xsd.QName {
	var r xmlio.Reader
	if r.Reset(document, xmlio.Options{}); r.Root() != nil {
		return xsd.QName{}
	}
	return r.Name()
}
