// Package pemcert reads OpenSSL's TRUSTED CERTIFICATE, which crypto/tls and crypto/x509 pass over.
package pemcert

import (
	"encoding/asn1"
	"encoding/pem"
	"os"
)

// Plain returns a TRUSTED CERTIFICATE as a CERTIFICATE, and any other block as it is. One that is
// rejected for some use also stays as it is, since it must not come to be trusted for every use.
func Plain(block *pem.Block) *pem.Block {
	if block.Type != "TRUSTED CERTIFICATE" {
		return block
	}
	var certificate asn1.RawValue
	var settings struct {
		Trusted  []asn1.ObjectIdentifier `asn1:"optional"`
		Rejected []asn1.ObjectIdentifier `asn1:"optional,tag:0"`
	}
	rest, err := asn1.Unmarshal(block.Bytes, &certificate)
	if err == nil && len(rest) > 0 {
		_, err = asn1.Unmarshal(rest, &settings)
	}
	if err != nil || len(settings.Rejected) > 0 {
		return block
	}
	return &pem.Block{Type: "CERTIFICATE", Bytes: certificate.FullBytes}
}

// ReadFile returns the PEM blocks of a file, each made [Plain], or the file as it is if it has none.
func ReadFile(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	var plain []byte
	for block, rest := pem.Decode(data); block != nil; block, rest = pem.Decode(rest) {
		plain = append(plain, pem.EncodeToMemory(Plain(block))...)
	}
	if plain == nil {
		return data, err
	}
	return plain, err
}
