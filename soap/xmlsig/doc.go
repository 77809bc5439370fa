// Package xmlsig signs and verifies stand-alone XML documents, such as electronic invoices, with
// an enveloped signature, which can be XAdES-BES or XAdES-EPES. It also loads keys and
// certificates, for itself and for package wsse, which signs SOAP messages.
//
// It imports xmlio and go-pkcs12.
package xmlsig
