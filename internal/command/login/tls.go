package login

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"net/http"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/foundation/pemcert"
)

// tlsTransport returns a transport that trusts and shows the certificates that the settings name.
func (s Settings) tlsTransport() (*http.Transport, error) {
	// IIS asks for a client's certificate by renegotiating, once it has seen the path.
	config := &tls.Config{MinVersion: tls.VersionTLS12, Renegotiation: tls.RenegotiateFreelyAsClient}
	if s.CA != "" {
		authorities, err := pemcert.ReadFile(s.CA)
		if err != nil {
			return nil, fmt.Errorf("reading the CA: %w", err)
		}
		if config.RootCAs, err = x509.SystemCertPool(); err != nil {
			config.RootCAs = x509.NewCertPool()
		}
		if !config.RootCAs.AppendCertsFromPEM(authorities) {
			return nil, fmt.Errorf("%s holds no PEM certificate", s.CA)
		}
	}
	if s.ServerCert != "" {
		if err := trustOnly(config, s.ServerCert); err != nil {
			return nil, err
		}
	}
	if s.Cert != "" || s.Key != "" {
		pair, err := loadKeyPair(s.Cert, cmp.Or(s.Key, s.Cert))
		if err != nil {
			return nil, fmt.Errorf("reading the client certificate: %w", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	// A gateway makes many calls at once, and would reconnect all the time with the usual two idle connections.
	return &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: config, MaxIdleConnsPerHost: 256, IdleConnTimeout: 90 * time.Second}, nil
}

func loadKeyPair(certificatePath, keyPath string) (tls.Certificate, error) {
	certificate, certificateErr := pemcert.ReadFile(certificatePath)
	key, keyErr := pemcert.ReadFile(keyPath)
	if err := cmp.Or(certificateErr, keyErr); err != nil {
		return tls.Certificate{}, err
	}
	return tls.X509KeyPair(certificate, key)
}

// trustOnly makes config accept the first certificate of a PEM or DER file, whatever its names,
// dates and issuer, and no other. TLS still proves that the server has its key.
func trustOnly(config *tls.Config, path string) error {
	data, err := pemcert.ReadFile(path)
	if err != nil {
		return fmt.Errorf("reading the server's certificate: %w", err)
	}
	for block, rest := pem.Decode(data); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == "CERTIFICATE" {
			data = block.Bytes
			break
		}
	}
	trusted, err := x509.ParseCertificate(data)
	if err != nil {
		return fmt.Errorf("%s holds no certificate: %w", path, err)
	}
	config.InsecureSkipVerify = true // VerifyConnection takes the place of the usual checks
	config.VerifyConnection = func(state tls.ConnectionState) error {
		if len(state.PeerCertificates) == 0 || !state.PeerCertificates[0].Equal(trusted) {
			return fmt.Errorf("the server's certificate is not the one in %s, which --server-cert names", path)
		}
		return nil
	}
	return nil
}

// explainingTLS adds the way out to the error for a certificate that is not trusted.
func explainingTLS(next http.RoundTripper) httpauth.TransportFunc {
	return func(request *http.Request) (*http.Response, error) {
		response, err := next.RoundTrip(request)
		_, wrongName := errors.AsType[x509.HostnameError](err)
		_, unknownIssuer := errors.AsType[x509.UnknownAuthorityError](err)
		_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
		switch {
		case wrongName:
			err = fmt.Errorf("%w; use a host name that the certificate has, or --server-cert to trust it whatever host it names", err)
		case unknownIssuer:
			err = fmt.Errorf("%w; --ca names a further authority to trust, and --server-cert one certificate", err)
		case untrusted:
			err = fmt.Errorf("%w; --server-cert trusts one certificate as it is", err)
		}
		return response, err
	}
}
