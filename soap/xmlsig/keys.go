package xmlsig

import (
	"bytes"
	"cmp"
	"crypto"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/pemcert"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// LoadKey reads a private key and its certificates from one file, as [ParseKey] does.
// For two PEM files with no password, use [tls.LoadX509KeyPair].
func LoadKey(path, password string) (tls.Certificate, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return tls.Certificate{}, err
	}
	certificate, err := ParseKey(data, password)
	if err != nil {
		return tls.Certificate{}, fmt.Errorf("%s: %w", path, err)
	}
	return certificate, nil
}

// ParseKey reads a private key and its certificates, in any order, from PEM or from PKCS #12
// (.p12, .pfx). The password is used only if the data is encrypted.
func ParseKey(data []byte, password string) (tls.Certificate, error) {
	if blocks := pemBlocks(data); len(blocks) > 0 {
		return keyFromPEM(blocks, password)
	}
	return keyFromPKCS12(data, password)
}

var errPassword = errors.New("the password is wrong")

// LoadCertificates reads the certificates of a PEM or DER file, to pin them.
func LoadCertificates(path string) ([]*x509.Certificate, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var certificates []*x509.Certificate
	if blocks := pemBlocks(data); len(blocks) > 0 {
		certificates, err = certificatesIn(blocks)
	} else if one, oneErr := dsig.ParseCertificate(data); oneErr == nil {
		certificates = append(certificates, one)
	} else {
		certificates, err = x509.ParseCertificates(data)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: want certificates in PEM or DER: %w", path, err)
	case len(certificates) == 0:
		return nil, fmt.Errorf("%s: found no certificate", path)
	}
	return certificates, nil
}

// LoadRoots reads the certificates of PEM or DER files into a pool.
func LoadRoots(paths ...string) (*x509.CertPool, error) {
	roots := x509.NewCertPool()
	for _, path := range paths {
		certificates, err := LoadCertificates(path)
		if err != nil {
			return nil, err
		}
		for _, certificate := range certificates {
			roots.AddCert(certificate)
		}
	}
	return roots, nil
}

// pemBlocks also reads PEM that has been indented, joined without a line break, or saved in UTF-16.
func pemBlocks(data []byte) (blocks []*pem.Block) {
	text, err := xmlio.ToUTF8(data, "")
	if err != nil {
		return nil
	}
	text = bytes.ReplaceAll(text, []byte("-----BEGIN "), []byte("\n-----BEGIN "))
	var rest []byte
	for line := range bytes.FieldsFuncSeq(text, func(c rune) bool { return c == '\n' || c == '\r' }) {
		rest = append(append(rest, bytes.TrimSpace(line)...), '\n')
	}
	for block, rest := pem.Decode(rest); block != nil; block, rest = pem.Decode(rest) {
		blocks = append(blocks, pemcert.Plain(block))
	}
	return blocks
}

func certificatesIn(blocks []*pem.Block) (certificates []*x509.Certificate, err error) {
	for _, block := range blocks {
		if block.Type != "CERTIFICATE" {
			continue
		}
		certificate, err := dsig.ParseCertificate(block.Bytes)
		if err != nil {
			return nil, fmt.Errorf("certificate %d: %w", len(certificates)+1, err)
		}
		certificates = append(certificates, certificate)
	}
	return certificates, nil
}

// keyFromPEM leaves out a certificate that cannot be read, unless it may be the key's own.
func keyFromPEM(blocks []*pem.Block, password string) (tls.Certificate, error) {
	var certificates []*x509.Certificate
	var unreadable error
	for _, block := range blocks {
		if found, err := certificatesIn([]*pem.Block{block}); err != nil {
			unreadable = fmt.Errorf("a certificate cannot be read: %w; `openssl x509 -text` shows it, and its issuer can replace it", errors.Unwrap(err))
		} else {
			certificates = append(certificates, found...)
		}
	}
	if unreadable != nil && certificates == nil {
		return tls.Certificate{}, unreadable
	}
	keys := slices.DeleteFunc(blocks, func(b *pem.Block) bool { return !strings.HasSuffix(b.Type, "PRIVATE KEY") })
	if len(keys) != 1 || len(certificates) == 0 {
		return tls.Certificate{}, fmt.Errorf("found %d private keys and %d certificates; put one key and its certificate in the same file",
			len(keys), len(certificates))
	}
	key, err := privateKeyIn(keys[0], password)
	if err != nil {
		return tls.Certificate{}, err
	}
	paired, err := pair(key, certificates)
	if err != nil {
		return tls.Certificate{}, cmp.Or(unreadable, err)
	}
	return paired, nil
}

// pair puts the key's own certificate first.
func pair(key crypto.PrivateKey, certificates []*x509.Certificate) (tls.Certificate, error) {
	signer, canSign := key.(crypto.Signer)
	if !canSign {
		return tls.Certificate{}, errors.New("the private key is not of a kind that signs")
	}
	own := slices.IndexFunc(certificates, func(c *x509.Certificate) bool {
		public, canCompare := c.PublicKey.(interface{ Equal(crypto.PublicKey) bool })
		return canCompare && public.Equal(signer.Public())
	})
	if own < 0 {
		return tls.Certificate{}, errors.New("none of the certificates belongs to the private key")
	}
	paired := tls.Certificate{PrivateKey: key, Leaf: certificates[own], Certificate: [][]byte{certificates[own].Raw}}
	for _, other := range slices.Delete(certificates, own, own+1) {
		paired.Certificate = append(paired.Certificate, other.Raw)
	}
	return paired, nil
}
