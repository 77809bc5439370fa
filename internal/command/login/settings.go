package login

import (
	"errors"
	"net/http"
	"strings"

	"github.com/spf13/pflag"
)

// Settings are the flags that say how to reach a server. They are also keys of wsdlc.yaml.
type Settings struct {
	Auth string `yaml:"auth"`
	User string `yaml:"user"`
	// Headers have the form "Name: value".
	Headers []string `yaml:"headers"`

	Keytab           string `yaml:"keytab"`
	ServiceName      string `yaml:"service-name"`
	NoChannelBinding bool   `yaml:"no-channel-binding"`

	// CA, ServerCert, Cert and Key are PEM files.
	CA         string `yaml:"ca"`
	ServerCert string `yaml:"server-cert"`
	Cert       string `yaml:"cert"`
	Key        string `yaml:"key"`
}

// AddFlags adds a flag for each setting. The prefix is that of [Login].
func (s *Settings) AddFlags(flags *pflag.FlagSet, prefix string) {
	flags.StringVar(&s.Auth, "auth", "", "`scheme`: "+schemeList+" (default: basic, or what the server offers in its place)")
	flags.StringVar(&s.User, "user", "", "user `name` (default: $"+prefix+"_USER)")
	flags.StringArrayVarP(&s.Headers, "header", "H", nil, "HTTP header to send, as `'Name: value'` (repeatable)")
	flags.StringVar(&s.Keytab, "keytab", "", "`file` with the user's Kerberos keys (default: a password, or the tickets of kinit)")
	flags.StringVar(&s.ServiceName, "service-name", "", "the server's `name` for Kerberos and NTLM (default: HTTP/ and its host)")
	flags.BoolVar(&s.NoChannelBinding, "no-channel-binding", false, "do not bind a Kerberos or NTLM login to the server's certificate")
	flags.StringVar(&s.CA, "ca", "", "PEM `file` of further certificate authorities to trust")
	flags.StringVar(&s.ServerCert, "server-cert", "", "`file` of the one certificate to trust, whatever host it names")
	flags.StringVar(&s.Cert, "cert", "", "PEM `file` of the client certificate")
	flags.StringVar(&s.Key, "key", "", "PEM `file` of the client certificate's key, if --cert lacks it")
}

// Login returns who the settings and the variables that start with prefix say to be.
func (s Settings) Login(prefix string) Login {
	l := Login{Prefix: prefix, Auth: s.Auth, User: s.User, keytab: s.Keytab, serviceName: s.ServiceName, noChannelBinding: s.NoChannelBinding}
	if header, _ := s.header(); header.Get("Authorization") != "" { // Transport reports a malformed one
		l.Auth = None
	}
	return l
}

// Transport returns a transport that adds the credentials of who, the headers and the client
// certificate to every request. The caller keeps it from other servers.
func (s Settings) Transport(who Login) (http.RoundTripper, error) {
	header, err := s.header()
	if err != nil {
		return nil, err
	}
	base, err := s.tlsTransport()
	if err != nil {
		return nil, err
	}
	transport, err := who.transport(base)
	if err != nil {
		return nil, err
	}
	return explainingTLS(withHeader(transport, header)), nil
}

// Anonymous returns a transport for the servers that get no credentials. It trusts --ca, and has no other setting.
func (s Settings) Anonymous() (http.RoundTripper, error) {
	base, err := Settings{CA: s.CA}.tlsTransport()
	if err != nil {
		return nil, err
	}
	return base, nil
}

func (s Settings) header() (http.Header, error) {
	header := http.Header{}
	for _, line := range s.Headers {
		name, value, found := strings.Cut(line, ":")
		name = strings.TrimSpace(name)
		if !found || name == "" || strings.Contains(name, " ") {
			return nil, errors.New(`a header must have the form "Name: value"`)
		}
		header.Add(name, strings.TrimSpace(value))
	}
	return header, nil
}
