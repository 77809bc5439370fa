// Package wsse is WS-Security 1.0 and 1.1, for clients and handlers: passwords, timestamps,
// signatures, encryption, SAML assertions and secure conversations. Package xmlsig loads keys.
//
// If the contract has a security policy, [FromPolicy] is the one option that a client needs. The
// others set the same things by hand, and combine in any order. Those that begin with With say how
// messages are sent, and those that begin with Require say what is demanded of messages that arrive.
//
// It imports soap and xsd.
package wsse
