package httpauth

import (
	"crypto/md5"
	"crypto/sha256"
	"crypto/sha512"
	"crypto/tls"
	"crypto/x509"
	"encoding/binary"
	"net/url"
	"strings"
)

// Binding ties a login to the certificate of the server that it was sent to, so that nobody can
// relay it to another. It is the MD5 sum that NTLM and Kerberos both carry. The zero value means none.
type Binding [md5.Size]byte

// ChannelBinding returns the tls-server-end-point binding (RFC 5929) of a connection that carries
// a request for target. Plain HTTP has none, even if the connection to a proxy has TLS.
func ChannelBinding(target *url.URL, state *tls.ConnectionState) Binding {
	if target.Scheme != "https" || state == nil || len(state.PeerCertificates) == 0 {
		return Binding{}
	}
	data := append([]byte("tls-server-end-point:"), certificateHash(state.PeerCertificates[0])...)
	// RFC 4121, section 4.1.1.2: the types and lengths of two absent addresses come before the data.
	fields := binary.LittleEndian.AppendUint32(make([]byte, 16), uint32(len(data)))
	return md5.Sum(append(fields, data...))
}

// certificateHash uses the hash of the certificate's own signature. SHA-256 stands in for a
// weaker one, and for none, as with Ed25519.
func certificateHash(certificate *x509.Certificate) []byte {
	h := sha256.New()
	switch certificate.SignatureAlgorithm {
	case x509.SHA384WithRSA, x509.SHA384WithRSAPSS, x509.ECDSAWithSHA384:
		h = sha512.New384()
	case x509.SHA512WithRSA, x509.SHA512WithRSAPSS, x509.ECDSAWithSHA512:
		h = sha512.New()
	}
	h.Write(certificate.Raw)
	return h.Sum(nil)
}

// ServiceName returns the name under which a web server is usually registered, such as HTTP/mail.example.com.
func ServiceName(target *url.URL) string {
	return "HTTP/" + strings.TrimSuffix(strings.ToLower(target.Hostname()), ".")
}
