package call

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// Security is what a call does of WS-Security.
type Security struct {
	// Token is "text" or "digest" to send a UsernameToken.
	Token string
	// Timestamp is the lifetime of one, if it is not 0.
	Timestamp time.Duration
}

// Options reads the secrets. For a request that is only shown, the password is a placeholder.
func (s Security) Options(user string, onlyShown bool) (soap.ClientOptions, error) {
	var options soap.ClientOptions
	if s.Timestamp > 0 {
		options = append(options, wsse.WithTimestamp(s.Timestamp))
	}
	if s.Token != "" {
		token, err := s.usernameToken(cmp.Or(user, os.Getenv("WSDLC_USER")), onlyShown)
		if err != nil {
			return nil, err
		}
		options = append(options, token)
	}
	return options, nil
}

func (s Security) usernameToken(user string, onlyShown bool) (soap.ClientOption, error) {
	password, isSet := os.LookupEnv("WSDLC_PASSWORD")
	if onlyShown {
		password, isSet = "[hidden]", true
	}
	switch {
	case s.Token != "text" && s.Token != "digest":
		return nil, fmt.Errorf("--username-token is %q, want text or digest", s.Token)
	case user == "":
		return nil, errors.New("--username-token needs --user or WSDLC_USER")
	case !isSet:
		return nil, errors.New("--username-token needs the password in WSDLC_PASSWORD")
	case s.Token == "digest":
		return wsse.WithPasswordDigest(user, password), nil
	}
	return wsse.WithPasswordText(user, password), nil
}
