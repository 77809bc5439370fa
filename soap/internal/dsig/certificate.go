package dsig

import (
	"bytes"
	"crypto/x509"
	"encoding/asn1"
	"math/big"
)

// neverCritical are the encoded identifiers of the extensions that package x509 refuses as critical:
// the subject's and the authority's key identifiers, and the authority's information access.
var neverCritical = []string{"\x06\x03\x55\x1d\x0e", "\x06\x03\x55\x1d\x23", "\x06\x08\x2b\x06\x01\x05\x05\x07\x01\x01"}

// ParseCertificate is like [x509.ParseCertificate], but also reads the harmless departures from
// RFC 5280 that authorities have issued and OpenSSL accepts: a negative serial number, and an
// identifier that is marked as critical.
func ParseCertificate(der []byte) (*x509.Certificate, error) {
	certificate, refusal := x509.ParseCertificate(der)
	if refusal == nil {
		return certificate, nil
	}
	// Package x509 reads a corrected copy of the same length, and then gets the signed bytes back.
	corrected := bytes.Clone(der)
	for _, id := range neverCritical {
		corrected = bytes.Replace(corrected, []byte(id+"\x01\x01\xff"), []byte(id+"\x01\x01\x00"), 1)
	}
	var outline struct {
		Signed struct {
			Version int `asn1:"optional,explicit,default:0,tag:0"`
			Serial  asn1.RawValue
		}
	}
	var serial *big.Int
	if _, err := asn1.Unmarshal(corrected, &outline); err != nil {
		return nil, refusal
	}
	if _, err := asn1.Unmarshal(outline.Signed.Serial.FullBytes, &serial); err != nil {
		return nil, refusal
	}
	outline.Signed.Serial.Bytes[0] = 1 // which is a part of corrected
	certificate, err := x509.ParseCertificate(corrected)
	if err != nil {
		return nil, refusal
	}
	start := bytes.Index(corrected, certificate.RawTBSCertificate)
	certificate.Raw, certificate.RawTBSCertificate, certificate.SerialNumber = der, der[start:][:len(certificate.RawTBSCertificate)], serial
	return certificate, nil
}
