package soap

import (
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
)

// WithAddressing sends the headers of WS-Addressing 1.0 even if the contract does not require them.
func WithAddressing() ClientOption {
	return clientOption(func(s *clientSettings) { s.addressing = ns.Addressing })
}

// WithAddressingAttributes sets mustUnderstand and the role, which SOAP 1.1 calls the actor, on each
// WS-Addressing header that is sent. Addressing headers that arrive with that role are acted on.
//
// Without it no header has a role, and mustUnderstand is set only on the Action and To of a
// request whose contract requires them.
func WithAddressingAttributes(mustUnderstand bool, role string) Option {
	return option(func(s *settings) { s.addressingStyle = addressingStyle{&mustUnderstand, role} })
}

// WithMessageIDs has next called once for the WS-Addressing MessageID of each call, as a test that
// compares requests with golden files needs. It must be safe for concurrent use. The default,
// which nil restores, is a random UUID.
func WithMessageIDs(next func() string) ClientOption {
	if next == nil {
		next = wsa.NewMessageID
	}
	return clientOption(func(s *clientSettings) { s.newMessageID = next })
}

// WithAnyReplyTo accepts a request whose ReplyTo or FaultTo is not anonymous, and answers it on
// the same connection. The handler never calls that address.
func WithAnyReplyTo() HandlerOption {
	return handlerOption(func(s *handlerSettings) { s.anyReplyTo = true })
}
