package dsig

import (
	"cmp"
	"crypto"
	_ "crypto/sha1" // each registers itself with crypto.Hash
	_ "crypto/sha256"
	_ "crypto/sha512"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

const (
	more         = "http://www.w3.org/2001/04/xmldsig-more#"
	more2007     = "http://www.w3.org/2007/05/xmldsig-more#"
	encryption   = "http://www.w3.org/2001/04/xmlenc#"
	exclusiveURI = "http://www.w3.org/2001/10/xml-exc-c14n#"
	inclusiveURI = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	version11URI = "http://www.w3.org/2006/12/xml-c14n11"
	envelopedURI = Space + "enveloped-signature"
	// defaultPrefix stands for the default namespace in a PrefixList.
	defaultPrefix = "#default"
)

// scheme is a way to make a signature's value from a hash.
type scheme uint8

const (
	withPKCS1 scheme = iota
	withPSS
	withECDSA
	withHMAC
)

// suite is the algorithms that share a hash.
type suite struct {
	hash       crypto.Hash
	digest     string
	signatures [withHMAC + 1]string // by scheme
}

var suites = []suite{
	{crypto.SHA1, Space + "sha1", [...]string{Space + "rsa-sha1", more2007 + "sha1-rsa-MGF1", more + "ecdsa-sha1", Space + "hmac-sha1"}},
	{crypto.SHA256, encryption + "sha256", [...]string{more + "rsa-sha256", more2007 + "sha256-rsa-MGF1", more + "ecdsa-sha256", more + "hmac-sha256"}},
	{crypto.SHA384, more + "sha384", [...]string{more + "rsa-sha384", more2007 + "sha384-rsa-MGF1", more + "ecdsa-sha384", more + "hmac-sha384"}},
	{crypto.SHA512, encryption + "sha512", [...]string{more + "rsa-sha512", more2007 + "sha512-rsa-MGF1", more + "ecdsa-sha512", more + "hmac-sha512"}},
}

const supportedHashes = "SHA-256, SHA-384, SHA-512 or SHA-1"

// unsupportedHashes names the other hashes of RFC 9231, by the way that its identifiers end.
var unsupportedHashes = map[string]string{"sha224": "SHA-224", "md5": "MD5", "ripemd160": "RIPEMD-160", "whirlpool": "Whirlpool"}

// suiteOf returns the suite of a hash, which is SHA-256 if it is zero.
func suiteOf(hash crypto.Hash) (suite, error) {
	for _, s := range suites {
		if s.hash == cmp.Or(hash, crypto.SHA256) {
			return s, nil
		}
	}
	return suite{}, fmt.Errorf("cannot sign with %v; choose %s", hash, supportedHashes)
}

var forms = map[string]Form{
	exclusiveURI:                   {Exclusive: true},
	exclusiveURI + "WithComments":  {Exclusive: true, comments: true},
	inclusiveURI:                   {},
	inclusiveURI + "#WithComments": {comments: true},
	version11URI:                   {version11: true},
	version11URI + "#WithComments": {version11: true, comments: true},
}

func algorithmOf(method *Element) string {
	algorithm, _ := method.Attr("", "Algorithm")
	return algorithm
}

// ReadDigestMethod returns the hash that a DigestMethod names.
func ReadDigestMethod(method *Element) (crypto.Hash, error) {
	for _, s := range suites {
		if s.digest == algorithmOf(method) {
			return s.hash, nil
		}
	}
	return 0, fmt.Errorf("the digest algorithm %.100q is not supported, only %s", algorithmOf(method), supportedHashes)
}

// DigestMethod returns the element that names a hash, which is SHA-256 if it is zero.
func DigestMethod(hash crypto.Hash) (string, error) {
	suite, err := suiteOf(hash)
	return method("DigestMethod", suite.digest), err
}

func readSignatureMethod(method *Element) (crypto.Hash, scheme, error) {
	for _, s := range suites {
		if i := slices.Index(s.signatures[:], algorithmOf(method)); i >= 0 {
			return s.hash, scheme(i), nil
		}
	}
	kind, hash, _ := strings.Cut(algorithmOf(method)[strings.LastIndexByte(algorithmOf(method), '#')+1:], "-")
	if (kind == "rsa" || kind == "ecdsa") && unsupportedHashes[hash] != "" {
		return 0, 0, fmt.Errorf("the signature algorithm %.100q uses %s, which is not supported, only %s", algorithmOf(method), unsupportedHashes[hash], supportedHashes)
	}
	return 0, 0, fmt.Errorf("the signature algorithm %.100q is not supported; the signer can use RSA or ECDSA with %s", algorithmOf(method), supportedHashes)
}

// readForm reads a CanonicalizationMethod or a Transform.
func readForm(method *Element) (Form, error) {
	const mostPrefixes = 1024
	form, known := forms[algorithmOf(method)]
	if !known {
		return form, fmt.Errorf("the transform %.100q is not accepted", algorithmOf(method))
	}
	list, err := method.Optional(exclusiveURI, "InclusiveNamespaces")
	if list == nil || !form.Exclusive {
		return form, err
	}
	prefixes, _ := list.Attr("", "PrefixList")
	for prefix := range strings.FieldsSeq(prefixes) {
		if len(form.Prefixes) == mostPrefixes {
			return form, fmt.Errorf("a PrefixList has more than %d prefixes", mostPrefixes)
		}
		if prefix == defaultPrefix {
			prefix = ""
		}
		form.Prefixes = append(form.Prefixes, prefix)
	}
	return form, nil
}

// ExclusiveForm returns the exclusive form with the prefixes that a user has named.
func ExclusiveForm(prefixes []string) (Form, error) {
	form := Form{Exclusive: true}
	for _, prefix := range prefixes {
		if prefix == defaultPrefix {
			prefix = ""
		} else if !xmlchar.IsNCName(prefix) {
			return form, fmt.Errorf("%q is neither a prefix nor %s", prefix, defaultPrefix)
		}
		form.Prefixes = append(form.Prefixes, prefix)
	}
	return form, nil
}

// element writes a form that this package signs with, as a CanonicalizationMethod or a Transform.
func (f Form) element(local string) string {
	switch {
	case !f.Exclusive:
		return method(local, inclusiveURI)
	case len(f.Prefixes) == 0:
		return method(local, exclusiveURI)
	}
	listed := make([]string, len(f.Prefixes))
	for i, prefix := range f.Prefixes {
		listed[i] = prefix
		if prefix == "" {
			listed[i] = defaultPrefix
		}
	}
	return fmt.Sprintf(`<ds:%s Algorithm="%s"><ec:InclusiveNamespaces xmlns:ec="%[2]s" PrefixList="%s"/></ds:%[1]s>`,
		local, exclusiveURI, strings.Join(listed, " "))
}

func method(local, algorithm string) string {
	return `<ds:` + local + ` Algorithm="` + algorithm + `"/>`
}
