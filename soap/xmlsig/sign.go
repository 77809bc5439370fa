package xmlsig

import (
	"crypto"
	"crypto/tls"
	"encoding/base64"
	"errors"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// SignOptions adjust [Sign]. The zero value signs the whole document, with SHA-256 and exclusive canonicalisation.
type SignOptions struct {
	// ID chooses one element to sign, by its attribute Id, ID or id.
	ID string
	// Parent is the local name of the element that gets the signature: the nearest that encloses
	// what is signed, or else the first inside it. The signature takes the place of its placeholder,
	// or else is its last child. By default [Sign] looks for a placeholder, and then takes the signed element.
	Parent string
	// Inclusive chooses Canonical XML 1.0, which also signs the namespaces that an element inherits.
	Inclusive bool
	// Prefixes are signed by exclusive canonicalisation even where no name uses them. "#default"
	// is the default namespace. Those that values use, as in xsi:type, are added by themselves.
	Prefixes []string
	// Hash is crypto.SHA256, SHA384, SHA512 or SHA1.
	Hash crypto.Hash
	// NoPrefix writes <Signature xmlns="…"> in place of <ds:Signature>, as Brazil's NF-e wants.
	NoPrefix bool
	// XAdES, if not nil, adds signed properties. The zero [XAdES] makes a XAdES-BES signature.
	XAdES *XAdES
}

// Sign returns a copy of a document with a signature, which holds the certificate and the rest of
// its chain but for the root. The key is any [crypto.Signer] for RSA or ECDSA. The copy is in
// UTF-8, and otherwise the same to the byte.
//
// A Signature element with no text anywhere in it is a placeholder. Generated code writes one where
// a schema requires a signature and none was set. The signature takes its place, and keeps its Id.
// Of several, Sign takes a child of the signed element, or else the only one deeper inside it, or
// else a child of its nearest ancestor that has one.
//
// A signature that is added inside what an earlier one covers breaks that one. For several signers,
// sign an element by its ID, with a Parent outside it.
func Sign(document []byte, certificate tls.Certificate, options SignOptions) ([]byte, error) {
	key, err := dsig.NewKey(certificate, options.Hash)
	if err != nil {
		return nil, err
	}
	request := dsig.Request{IDs: []string{options.ID}, Enveloped: true, KeyInfo: x509Data(key), NoPrefix: options.NoPrefix}
	if request.Form, err = options.form(); err != nil {
		return nil, err
	}
	if document, err = xmlio.ToUTF8(document, ""); err != nil {
		return nil, err
	}
	parsed, err := dsig.Parse(dsig.LabelledUTF8(document), dsig.Limits{}, func(e dsig.Candidate) bool {
		return e.Depth == 0 || e.Name.Local == options.Parent || (options.ID != "" && e.HasID(options.ID)) || belongsToSignature(e)
	})
	if err != nil {
		return nil, err
	}
	if request.Parent, request.Placeholder, err = options.placeIn(parsed); err != nil {
		return nil, err
	}
	if request.Placeholder != nil {
		request.ID, _ = request.Placeholder.Attr("", "Id")
	}
	if options.XAdES != nil {
		if err := options.XAdES.addTo(&request, key.Chain[0], options.Hash); err != nil {
			return nil, err
		}
	}
	signature, err := parsed.Sign(key, request)
	if err != nil {
		return nil, err
	}
	return dsig.Apply(parsed.Data, request.Place(signature)), nil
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

func x509Data(key *dsig.Key) string {
	var certificates string
	for _, certificate := range key.Chain {
		certificates += "<ds:X509Certificate>" + base64.StdEncoding.EncodeToString(certificate.Raw) + "</ds:X509Certificate>"
	}
	return "<ds:X509Data>" + certificates + "</ds:X509Data>"
}
