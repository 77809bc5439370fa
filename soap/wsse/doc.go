// Package wsse is WS-Security 1.0 and 1.1, for clients and handlers. It sends and checks a
// UsernameToken and a Timestamp, and signs and verifies messages with X.509 certificates.
// It does not encrypt, so use it over TLS. Package xmlsig loads keys.
//
// It imports soap and xsd.
package wsse
