package wsse

import (
	"crypto/tls"
	"crypto/x509"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// Serving has a handler be the other side of any exchange, which no public option can do for all.
func Serving(x protection.Exchange, key tls.Certificate, client *x509.Certificate) soap.HandlerOption {
	return configure(func(c *config) {
		c.send, c.demand, c.confirms, c.stampsReplies = x.Reply, x.Request, x.Reply.Confirms, x.Reply.Timestamp
		c.verifier = newVerifier(nil, []VerifyOption{Pin(client), AllowWeakAlgorithms()})
		c.keys.Recipient, c.weakEncryption = client, []protection.Algorithm{x.Request.Encryption.Cipher, x.Request.Encryption.Transport}
		c.keys.Own, c.unusable.signing = dsig.NewKey(key, 0)
		c.decrypter, c.unusable.decrypting = decrypterOf(key)
	})
}
