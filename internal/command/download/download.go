// Package download makes the HTTP client that gets remote contracts.
package download

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
	"time"
)

const timeout = 2 * time.Minute

// Settings say how to reach a server.
type Settings struct {
	// Headers have the form "Name: value".
	Headers []string `yaml:"headers"`
	// CA, Cert and Key are PEM files.
	CA   string `yaml:"ca"`
	Cert string `yaml:"cert"`
	Key  string `yaml:"key"`
}

// Client gives the entries without their passwords, and a client that sends credentials, headers
// and the certificate only to the server of the first entry that is a URL.
func (s Settings) Client(entries []string) (client *http.Client, clean []string, err error) {
	t := &transport{header: http.Header{}}
	if user := os.Getenv("WSDLC_USER"); user != "" {
		t.user = url.UserPassword(user, os.Getenv("WSDLC_PASSWORD"))
	}
	clean = slices.Clone(entries)
	for i, entry := range entries {
		address, err := url.Parse(strings.ReplaceAll(entry, " ", "%20"))
		if err != nil || (address.Scheme != "http" && address.Scheme != "https") {
			continue
		}
		if t.first == nil {
			if t.first = address; address.User != nil {
				t.user = address.User
			}
		}
		address.User = nil
		clean[i] = address.String()
	}
	for _, header := range s.Headers {
		name, value, found := strings.Cut(header, ":")
		if !found || name == "" {
			return nil, nil, errors.New(`a header must have the form "Name: value"`)
		}
		t.header.Add(strings.TrimSpace(name), strings.TrimSpace(value))
	}
	if t.trusted, t.others, err = s.transports(); err != nil {
		return nil, nil, err
	}
	return &http.Client{Transport: t, Timeout: timeout}, clean, nil
}

// Transport gives one that also trusts the authorities in a PEM file, if ca is not empty.
func Transport(ca string) (*http.Transport, error) {
	t := &http.Transport{Proxy: http.ProxyFromEnvironment, TLSClientConfig: &tls.Config{MinVersion: tls.VersionTLS12}}
	if ca == "" {
		return t, nil
	}
	pem, err := os.ReadFile(ca)
	if err != nil {
		return nil, fmt.Errorf("reading the CA: %w", err)
	}
	if t.TLSClientConfig.RootCAs, err = x509.SystemCertPool(); err != nil {
		t.TLSClientConfig.RootCAs = x509.NewCertPool()
	}
	if !t.TLSClientConfig.RootCAs.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no PEM certificate", ca)
	}
	return t, nil
}

func (s Settings) transports() (trusted, others *http.Transport, err error) {
	if others, err = Transport(s.CA); err != nil {
		return nil, nil, err
	}
	trusted = others.Clone()
	if s.Cert != "" || s.Key != "" {
		pair, err := tls.LoadX509KeyPair(s.Cert, cmp.Or(s.Key, s.Cert))
		if err != nil {
			return nil, nil, fmt.Errorf("reading the client certificate: %w", err)
		}
		trusted.TLSClientConfig.Certificates = []tls.Certificate{pair}
	}
	return trusted, others, nil
}

type transport struct {
	first           *url.URL
	user            *url.Userinfo
	header          http.Header
	trusted, others *http.Transport
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	to := request.URL
	if t.first == nil || !strings.EqualFold(to.Host, t.first.Host) || (to.Scheme != t.first.Scheme && to.Scheme != "https") {
		request = request.Clone(request.Context())
		request.Header.Del("Referer") // a query can hold a key
		return t.others.RoundTrip(request)
	}
	request = request.Clone(request.Context())
	if t.user != nil {
		password, _ := t.user.Password()
		request.SetBasicAuth(t.user.Username(), password)
	}
	maps.Copy(request.Header, t.header)
	return t.trusted.RoundTrip(request)
}
