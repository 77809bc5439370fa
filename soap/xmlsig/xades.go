package xmlsig

import (
	"cmp"
	"crypto"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// XAdES is the signed properties of a signature, as ETSI TS 101 903 defines them. [Sign] writes
// version 1.3.2. To these it adds the digest, issuer and serial number of the certificate, and the
// media type text/xml, and it signs the KeyInfo too.
type XAdES struct {
	// SigningTime is when the signer claims to have signed. [Sign] writes whole seconds, and uses the
	// current time if it is zero. [Verify] leaves it zero if the signature has none, and reads a time with
	// no zone as UTC.
	SigningTime time.Time
	// Policy, if not nil, makes the signature XAdES-EPES.
	Policy *Policy
	// Roles are those that the signer claims, such as "emisor" for Facturae.
	Roles []string
}

// Policy is a signature policy: the rules under which a signature is made. The receiver that requires
// one publishes these values.
type Policy struct {
	// ID is a URI, such as "urn:oid:2.16.724.1.3.1.1.2.1.9". [Verify] leaves it empty if the signature
	// says that its policy is implied.
	ID string
	// Digest is the digest of the policy's document, made with Hash, or SHA-256 if Hash is zero. [Verify]
	// leaves both zero if it does not support the hash.
	Digest []byte
	Hash   crypto.Hash
	// URL, if set, is where the policy's document is published. It is never fetched.
	URL string
}

const (
	xadesSpace = "http://uri.etsi.org/01903/v1.3.2#"
	// olderXAdESSpace has the same properties, and is only read.
	olderXAdESSpace = "http://uri.etsi.org/01903/v1.2.2#"
	propertiesType  = "http://uri.etsi.org/01903#SignedProperties"
)

func isXAdES(space string) bool { return space == xadesSpace || space == olderXAdESSpace }

// addTo adds the properties to a request, and the IDs by which they refer to its parts.
func (x *XAdES) addTo(request *dsig.Request, signer *x509.Certificate, hash crypto.Hash) error {
	properties, err := x.signatureProperties(signer, cmp.Or(hash, crypto.SHA256))
	if err != nil {
		return err
	}
	unique := rand.Text()
	id := "SignedProperties-" + unique
	request.ID = cmp.Or(request.ID, "Signature-"+unique)
	request.ReferenceID, request.KeyInfoID = "Reference-"+unique, "KeyInfo-"+unique

	format := `<xades:DataObjectFormat ObjectReference="#` + request.ReferenceID + `">` + element("MimeType", "text/xml") + `</xades:DataObjectFormat>`
	signed := `<xades:SignedProperties Id="` + id + `">` + properties + element("SignedDataObjectProperties", format) + `</xades:SignedProperties>`
	request.Properties = dsig.Properties{XML: signed, ID: id, Type: propertiesType}
	request.Object = `<xades:QualifyingProperties xmlns:xades="` + xadesSpace + `" Target="#` + dsig.Escape(request.ID) + `">` + signed + `</xades:QualifyingProperties>`
	return nil
}

func (x *XAdES) signatureProperties(signer *x509.Certificate, hash crypto.Hash) (string, error) {
	at := x.SigningTime
	if at.IsZero() {
		at = time.Now()
	}
	if err := checkValidAt(signer, at, 0); err != nil {
		return "", err
	}
	digest, err := digestAndMethod(hash, digestOf(signer, hash))
	if err != nil {
		return "", err
	}
	certificate := element("Cert", element("CertDigest", digest)+element("IssuerSerial", dsig.IssuerSerial(signer)))
	properties := element("SigningTime", at.Format(time.RFC3339)) + element("SigningCertificate", certificate)
	if x.Policy != nil {
		policy, err := x.Policy.element()
		if err != nil {
			return "", fmt.Errorf("XAdES.Policy: %w", err)
		}
		properties += policy
	}
	if err := checkTexts(x.Roles...); err != nil {
		return "", fmt.Errorf("XAdES.Roles: %w", err)
	}
	var roles string
	for _, role := range x.Roles {
		roles += element("ClaimedRole", dsig.Escape(role))
	}
	if roles != "" {
		properties += element("SignerRole", element("ClaimedRoles", roles))
	}
	return element("SignedSignatureProperties", properties), nil
}

func (p *Policy) element() (string, error) {
	hash := cmp.Or(p.Hash, crypto.SHA256)
	digest, err := digestAndMethod(hash, p.Digest)
	switch err = cmp.Or(err, checkTexts(p.ID, p.URL)); {
	case err != nil:
		return "", err
	case p.ID == "":
		return "", errors.New("the ID is empty")
	case len(p.Digest) != hash.Size():
		return "", fmt.Errorf("the Digest has %d bytes, and one of %v has %d; give it decoded, with its Hash", len(p.Digest), hash, hash.Size())
	}
	identifier := element("Identifier", dsig.Escape(p.ID))
	if strings.HasPrefix(p.ID, "urn:oid:") {
		identifier = strings.Replace(identifier, ">", ` Qualifier="OIDAsURN">`, 1)
	}
	content := element("SigPolicyId", identifier) + element("SigPolicyHash", digest)
	if p.URL != "" {
		content += element("SigPolicyQualifiers", element("SigPolicyQualifier", element("SPURI", dsig.Escape(p.URL))))
	}
	return element("SignaturePolicyIdentifier", element("SignaturePolicyId", content)), nil
}

func element(local, content string) string {
	return "<xades:" + local + ">" + content + "</xades:" + local + ">"
}

func digestAndMethod(hash crypto.Hash, digest []byte) (string, error) {
	method, err := dsig.DigestMethod(hash)
	return method + "<ds:DigestValue>" + base64.StdEncoding.EncodeToString(digest) + "</ds:DigestValue>", err
}

func digestOf(certificate *x509.Certificate, hash crypto.Hash) []byte {
	h := hash.New()
	h.Write(certificate.Raw)
	return h.Sum(nil)
}

func checkTexts(texts ...string) error {
	for _, text := range texts {
		if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !xmlchar.IsChar(r) }) {
			return fmt.Errorf("%.80q has a character that XML does not allow", text)
		}
	}
	return nil
}

// checkValidAt returns an error unless a certificate is valid at a signing time, give or take some doubt.
func checkValidAt(signer *x509.Certificate, at time.Time, doubt time.Duration) error {
	if at.Add(doubt).Before(signer.NotBefore) || at.Add(-doubt).After(signer.NotAfter) {
		return fmt.Errorf("the signing time %s is outside the validity of the certificate, from %s to %s",
			at.Format(time.RFC3339), signer.NotBefore.Format(time.RFC3339), signer.NotAfter.Format(time.RFC3339))
	}
	return nil
}
