// Package reference says which attributes identify an element, and which refer to one. The decoder
// follows references and the verifier of signatures checks where they lead, so both must ask here.
//
// It imports xmlio.
package reference

import (
	"bytes"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Target returns the ID that an attribute refers to, and reports whether it is a reference:
// href="#id" of SOAP 1.1, enc:ref of SOAP 1.2, z:Ref of .NET, or ref="#id". Only PHP writes the
// last, and only in literal messages, so it does not count in an encoded one.
func Target(a *xmlio.Attr, encoded bool) (id []byte, refers bool) {
	id, isFragment := bytes.CutPrefix(a.Value, []byte{'#'})
	switch string(a.Local) {
	case "href":
		return id, a.Space == "" && isFragment
	case "ref":
		return id, a.Space == ns.Encoding12 || (a.Space == "" && isFragment && !encoded)
	case "Ref":
		return id, a.Space == ns.Serialization
	}
	return nil, false
}

// ID returns the ID by which references find the element that has these attributes: id, or else
// enc:id, or else z:Id. It reports whether there is one.
func ID(attrs []xmlio.Attr) (id []byte, found bool) {
	for _, name := range [...]xmlio.Name{{Local: "id"}, {Space: ns.Encoding12, Local: "id"}, {Space: ns.Serialization, Local: "Id"}} {
		for i := range attrs {
			if a := &attrs[i]; a.Space == name.Space && string(a.Local) == name.Local {
				return a.Value, true
			}
		}
	}
	return nil, false
}

// MayBeID reports whether a signature can name an element by this attribute. That holds for every
// attribute that [ID] reads, for their namesakes in any namespace, and for the ID of SAML 1.1.
func MayBeID(a *xmlio.Attr) bool {
	switch string(a.Local) {
	case "id", "Id", "ID", "AssertionID":
		return true
	}
	return false
}
