package xmlsig

import (
	"crypto"
	"crypto/tls"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// SignOptions adjust [Sign]. The zero value signs the whole document, with SHA-256 and exclusive canonicalisation.
type SignOptions struct {
	// ID chooses one element to sign, by its attribute Id, ID or id.
	ID string
	// Parent is the local name of the element that gets the signature as its last child: the
	// nearest that encloses what is signed, or else the first inside it. The default is the signed element.
	Parent string
	// Inclusive chooses Canonical XML 1.0, which also signs the namespaces that an element inherits.
	Inclusive bool
	// Prefixes are signed by exclusive canonicalisation even where no name uses them. "#default"
	// is the default namespace. Those that values use, as in xsi:type, are added by themselves.
	Prefixes []string
	// Hash is crypto.SHA256, SHA384, SHA512 or SHA1.
	Hash crypto.Hash
}

// Sign gives a copy of a document with a signature, which holds the certificate. The key is any
// [crypto.Signer] for RSA or ECDSA. The copy is in UTF-8, and otherwise the same to the byte.
func Sign(document []byte, certificate tls.Certificate, options SignOptions) ([]byte, error) {
	key, err := dsig.NewKey(certificate, options.Hash)
	if err != nil {
		return nil, err
	}
	request := dsig.Request{IDs: []string{options.ID}, Enveloped: true, KeyInfo: x509Data(key)}
	if request.Form, err = options.form(); err != nil {
		return nil, err
	}
	if document, err = xmlio.ToUTF8(document, ""); err != nil {
		return nil, err
	}
	document = labelledUTF8(document)
	parsed, err := dsig.Parse(document, dsig.Limits{}, func(e dsig.Candidate) bool {
		return e.Depth == 0 || e.Name.Local == options.Parent || (options.ID != "" && e.HasID(options.ID))
	})
	if err != nil {
		return nil, err
	}
	if request.Parent, err = options.parentIn(parsed); err != nil {
		return nil, err
	}
	signature, err := parsed.Sign(key, request)
	if err != nil {
		return nil, err
	}
	return dsig.Apply(document, request.Parent.Append(signature)), nil
}

func (o SignOptions) form() (dsig.Form, error) {
	switch {
	case !o.Inclusive:
		return dsig.ExclusiveForm(o.Prefixes)
	case len(o.Prefixes) > 0:
		return dsig.Form{}, errors.New("SignOptions.Inclusive signs every prefix, so leave out Prefixes")
	}
	return dsig.Form{}, nil
}

func (o SignOptions) parentIn(document *dsig.Document) (*dsig.Element, error) {
	signed, err := elementOrRoot(document, o.ID)
	if err != nil {
		return nil, err
	}
	var around *dsig.Element
	for _, e := range document.Kept {
		switch named := e.Name.Local == o.Parent; {
		case o.Parent == "" && e.Span == signed:
			return e, nil
		case named && e.Contains(signed):
			around = e
		case named && around == nil && signed.Contains(e.Span):
			return e, nil
		}
	}
	if around == nil {
		return nil, fmt.Errorf("no element %q is around or inside what is signed; check SignOptions.Parent", o.Parent)
	}
	return around, nil
}

func elementOrRoot(document *dsig.Document, id string) (dsig.Span, error) {
	if id == "" {
		return document.Root, nil
	}
	return document.Find(id)
}

func x509Data(key *dsig.Key) string {
	var certificates string
	for _, certificate := range key.Chain {
		certificates += "<ds:X509Certificate>" + base64.StdEncoding.EncodeToString(certificate.Raw) + "</ds:X509Certificate>"
	}
	return "<ds:X509Data>" + certificates + "</ds:X509Data>"
}

// labelledUTF8 corrects the declaration of a document that has been converted.
func labelledUTF8(document []byte) []byte {
	declared, offset := xmldecl.Encoding(document)
	if offset == 0 || strings.EqualFold(declared, "UTF-8") {
		return document
	}
	return dsig.Apply(document, dsig.Edit{Span: dsig.Span{Start: offset, End: offset + len(declared)}, Text: "UTF-8"})
}
