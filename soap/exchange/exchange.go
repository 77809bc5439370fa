// Package exchange has what every caller of Exchange Web Services needs. It works with any
// package that was generated from an EWS contract.
//
// It imports soap, xsd and xmlio.
package exchange

import (
	"net/http/cookiejar"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	typesSpace  = "http://schemas.microsoft.com/exchange/services/2006/types"
	errorsSpace = "http://schemas.microsoft.com/exchange/services/2006/errors"
)

// WithEWS makes a client speak EWS. It asks for a version of the schema, such as a generated
// ExchangeVersionTypeExchange2013, keeps the server's cookies, and gives an *[Error] for each
// failure that Exchange reports. Clients that are given the same value share their cookies.
func WithEWS[Version ~string](version Version) soap.ClientOption {
	header := element(typesSpace, "RequestServerVersion", "")
	header.Attrs = []xsd.Attr{{Name: xsd.QName{Local: "Version"}, Value: string(version)}}
	jar, _ := cookiejar.New(nil) // it has no way to fail
	return soap.ClientOptions{
		soap.WithHeaderBlocks(soap.Header{Element: header.Document()}),
		soap.WithCookieJar(jar),
		soap.WithInterceptors(reportErrors),
	}
}

// WithImpersonation acts as the mailbox that has an SMTP address, and has the call routed to
// that mailbox's server.
func WithImpersonation(address string) soap.ClientOption {
	header := element(typesSpace, "ExchangeImpersonation", "",
		*element(typesSpace, "ConnectingSID", "", *element(typesSpace, "SmtpAddress", address)))
	return soap.ClientOptions{
		soap.WithHeaderBlocks(soap.Header{Element: header.Document()}),
		soap.WithHTTPHeader("X-AnchorMailbox", address),
	}
}

// WithBackoff makes up to attempts tries while a server is busy or passingly unavailable, and
// waits as long as it asks, up to five minutes at a time. It needs [WithEWS]. For other bounds,
// use [soap.WithRetry] in its place.
func WithBackoff(attempts int) soap.ClientOption {
	return soap.WithRetry(soap.RetryPolicy{Attempts: attempts, MaxDelay: 5 * time.Minute})
}

func element(space, local, text string, children ...xsd.Any) *xsd.Any {
	return &xsd.Any{Name: xsd.QName{Space: space, Local: local}, Text: text, Children: children}
}
