package dsig

import (
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/asn1"
	"encoding/hex"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// IssuerSerial returns the X509IssuerName and the X509SerialNumber of a certificate, with the prefix ds.
func IssuerSerial(certificate *x509.Certificate) string {
	return "<ds:X509IssuerName>" + Escape(issuerName(certificate)) + "</ds:X509IssuerName>" +
		"<ds:X509SerialNumber>" + certificate.SerialNumber.String() + "</ds:X509SerialNumber>"
}

// attributeSET is one level of a distinguished name. Package asn1 goes by the suffix.
type attributeSET []attribute

type attribute struct {
	Type  asn1.ObjectIdentifier
	Value asn1.RawValue
}

// issuerName writes a name as RFC 4514 does. Go's own form reorders it, uses keywords that other
// stacks do not know, and encodes an e-mail address anew, so that they would not find the certificate.
func issuerName(certificate *x509.Certificate) string {
	var sets []attributeSET
	_, _ = asn1.Unmarshal(certificate.RawIssuer, &sets) // x509 has parsed it
	var levels []string
	for _, set := range slices.Backward(sets) {
		var parts []string
		for _, a := range set {
			parts = append(parts, a.String())
		}
		levels = append(levels, strings.Join(parts, "+"))
	}
	return strings.Join(levels, ",")
}

// keywordTypes are CN, C, L, ST, STREET, O and OU.
var keywordTypes = []string{"2.5.4.3", "2.5.4.6", "2.5.4.7", "2.5.4.8", "2.5.4.9", "2.5.4.10", "2.5.4.11"}

func (a attribute) String() string {
	var text string
	if _, err := asn1.Unmarshal(a.Value.FullBytes, &text); err == nil && slices.Contains(keywordTypes, a.Type.String()) {
		return pkix.RDNSequence{{{Type: a.Type, Value: text}}}.String()
	}
	return fmt.Sprintf("%s=#%x", a.Type, a.Value.FullBytes)
}

// NamesIssuer reports whether a distinguished name can be that of a certificate's issuer. Stacks
// differ in the order, the keywords, the escapes and the character set, so it compares only the
// ASCII letters and digits of the values. That finds a wrong name, and is no proof of a right one.
func NamesIssuer(name string, certificate *x509.Certificate) bool {
	return slices.Equal(valuesIn(name), valuesIn(issuerName(certificate)))
}

var (
	attributeStart = regexp.MustCompile(`(?:^|[,;+/])\s*[A-Za-z0-9.]+\s*=\s*`)
	escapeInName   = regexp.MustCompile(`\\(?:[0-9A-Fa-f]{2}|.)`)
	insignificant  = regexp.MustCompile(`[^0-9A-Za-z]+`)
)

// valuesIn returns the significant characters of each value in a distinguished name, sorted.
func valuesIn(name string) []string {
	values := attributeStart.Split(name, -1)
	for i, value := range values {
		values[i] = strings.ToLower(insignificant.ReplaceAllString(decodeValue(value), ""))
	}
	slices.Sort(values)
	return values
}

// decodeValue undoes both uses of hexadecimal that RFC 4514 has: for a whole value, and for one byte.
func decodeValue(value string) string {
	if digits, isEncoded := strings.CutPrefix(strings.TrimSpace(value), "#"); isEncoded {
		var text string
		der, _ := hex.DecodeString(digits) // what is cut short does not parse
		if _, err := asn1.Unmarshal(der, &text); err == nil {
			return text
		}
	}
	return escapeInName.ReplaceAllStringFunc(value, func(escape string) string {
		if decoded, err := hex.DecodeString(escape[1:]); err == nil {
			return string(decoded)
		}
		return escape[1:]
	})
}
