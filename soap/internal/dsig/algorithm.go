package dsig

import (
	"crypto"
	_ "crypto/sha1" // each registers itself with crypto.Hash
	_ "crypto/sha256"
	_ "crypto/sha512"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

const (
	more         = "http://www.w3.org/2001/04/xmldsig-more#"
	encryption   = "http://www.w3.org/2001/04/xmlenc#"
	exclusiveURI = "http://www.w3.org/2001/10/xml-exc-c14n#"
	inclusiveURI = "http://www.w3.org/TR/2001/REC-xml-c14n-20010315"
	version11URI = "http://www.w3.org/2006/12/xml-c14n11"
	envelopedURI = Space + "enveloped-signature"
	// defaultPrefix stands for the default namespace in a PrefixList.
	defaultPrefix = "#default"
)

// suite is the algorithms that share a hash.
type suite struct {
	hash               crypto.Hash
	digest, rsa, ecdsa string
}

var suites = []suite{
	{crypto.SHA1, Space + "sha1", Space + "rsa-sha1", more + "ecdsa-sha1"},
	{crypto.SHA256, encryption + "sha256", more + "rsa-sha256", more + "ecdsa-sha256"},
	{crypto.SHA384, more + "sha384", more + "rsa-sha384", more + "ecdsa-sha384"},
	{crypto.SHA512, encryption + "sha512", more + "rsa-sha512", more + "ecdsa-sha512"},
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

func readDigestMethod(method *Element) (crypto.Hash, error) {
	for _, s := range suites {
		if s.digest == algorithmOf(method) {
			return s.hash, nil
		}
	}
	return 0, fmt.Errorf("the digest algorithm %.100q is not accepted", algorithmOf(method))
}

func readSignatureMethod(method *Element) (hash crypto.Hash, isECDSA bool, err error) {
	algorithm := algorithmOf(method)
	for _, s := range suites {
		if s.rsa == algorithm || s.ecdsa == algorithm {
			return s.hash, s.ecdsa == algorithm, nil
		}
	}
	return 0, false, fmt.Errorf("the signature algorithm %.100q is not accepted, only RSA and ECDSA", algorithm)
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

// ExclusiveForm gives the exclusive form with the prefixes that a user has named.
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
