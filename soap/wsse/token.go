package wsse

import (
	"context"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// WithPasswordText sends a UsernameToken that holds the password itself.
func WithPasswordText(user, password string) soap.ClientOption {
	return withPassword(protection.PasswordText, user, password)
}

// WithPasswordDigest sends a UsernameToken that holds a digest of the password, with a new nonce
// and time for each attempt.
func WithPasswordDigest(user, password string) soap.ClientOption {
	return withPassword(protection.PasswordDigest, user, password)
}

func withPassword(form protection.Password, user, password string) soap.ClientOption {
	return configureTokens(func(c *config) {
		c.send.Password, c.keys.User, c.keys.Password, c.sendsTokens = form, user, password, true
	})
}

// WithNonce has [WithPasswordText] send a Nonce and a Created too, which some servers demand.
// A digest always has them.
func WithNonce() soap.ClientOption { return configureTokens(func(c *config) { c.send.Nonce = true }) }

// WithTimestamp sends a Timestamp that expires after lifetime.
func WithTimestamp(lifetime time.Duration) soap.ClientOption {
	return configureTokens(func(c *config) { c.send.Timestamp, c.send.Lifetime, c.sendsTokens = true, exactly(lifetime), true })
}

// WithReplyTimestamp is [WithTimestamp] for a handler: each reply, signed or not, gets a Timestamp that
// expires after lifetime. WCF's clients require one.
func WithReplyTimestamp(lifetime time.Duration) soap.HandlerOption {
	return configure(func(c *config) { c.send.Timestamp, c.send.Lifetime, c.stampsReplies = true, exactly(lifetime), true })
}

// exactly keeps a lifetime of zero from meaning the default. Times are written to the millisecond.
func exactly(lifetime time.Duration) time.Duration {
	if lifetime == 0 {
		return time.Nanosecond
	}
	return lifetime
}

// WithAssertion sends a SAML 1.1 or 2.0 assertion that the program has obtained, byte for byte. By
// itself it is a bearer token. For holder-of-key, add [WithSignature] with the assertion's key and
// NameKeyBy([HolderOfKey]). For sender-vouches, add [WithSignature] with [SignTokens].
//
// Assertions expire. To replace one, pass this option to a call.
func WithAssertion(xml []byte) soap.ClientOption {
	assertion, err := header.ParseAssertion(xml)
	return configure(func(c *config) {
		c.send.Assertion, c.keys.Assertion, c.unusable.assertion = protection.AnySAML, assertion, err
	})
}

// addTokens is the interceptor that writes the timestamp and the UsernameToken.
func (c *config) addTokens(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		if err := c.sending(ctx, c.send, c.keys).AddTokens(request.Message); err != nil {
			return nil, err
		}
		return next(ctx, request)
	}
}
