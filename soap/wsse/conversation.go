package wsse

import (
	"cmp"
	"context"
	"crypto"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
)

// Conversation is a client's side of WS-SecureConversation. It holds one security context for each
// endpoint and set of credentials. The zero value is ready, and is safe for concurrent use.
type Conversation struct {
	// Version13 chooses version 1.3, as in WCF's ws2007HttpBinding. The default is the version of February
	// 2005, as in its wsHttpBinding.
	Version13 bool
	// Hash is the hash for signatures. Zero means SHA-256. WCF expects SHA-1 by default.
	Hash crypto.Hash

	mutex    sync.Mutex
	sessions map[[sha256.Size]byte]*session
}

// WithConversation logs in once, with the credentials of the other options, and agrees on a key with
// the service. Each call then proves that it has that key. The key is renewed after three quarters of
// its lifetime. If the service has lost it, the client logs in again and, over TLS, repeats the call.
//
// It needs TLS, unless messages are both signed and encrypted; the agreed key then does both. A nil
// conversation means a new one with the defaults, which cannot be closed.
func WithConversation(conversation *Conversation) soap.ClientOption {
	conversation = cmp.Or(conversation, new(Conversation))
	return configure(func(c *config) { c.conversation = conversation })
}

// Close cancels the contexts that are open, so that the services can forget them. A later call opens a new one.
func (c *Conversation) Close(ctx context.Context) error {
	c.mutex.Lock()
	sessions := slices.Collect(maps.Values(c.sessions))
	c.mutex.Unlock()
	var errs []error
	for _, s := range sessions {
		errs = append(errs, s.cancel(ctx))
	}
	return errors.Join(errs...)
}

func (c *Conversation) dialect() protection.Dialect {
	if c.Version13 {
		return protection.Dialect13
	}
	return protection.Dialect2005
}

// send makes a call in its context.
func (c *Conversation) send(ctx context.Context, to caller, request *soap.Request) (*soap.Response, error) {
	s := c.sessionFor(to)
	for again := true; ; again = false {
		held, response, err := s.hold(ctx, to, request)
		if err != nil {
			return response, err
		}
		response, err = to.send(ctx, leg{Exchange: to.plan.Exchange, context: &held.Secret}, request)
		if !isLostContext(err) {
			return response, err
		}
		s.drop(ctx, held)
		// Without TLS anyone could have made that fault, to have the call carried out twice.
		if !again || to.endpoint.Scheme != "https" {
			return response, err
		}
	}
}

func isLostContext(err error) bool {
	fault, isFault := errors.AsType[*soap.Fault](err)
	if !isFault {
		return false
	}
	for _, code := range append(slices.Clip(fault.Subcodes), fault.Code) {
		if code.Local == "BadContextToken" || code.Local == "RenewNeeded" {
			return true
		}
	}
	return false
}

// sessionFor keeps users apart, whose credentials may be options of single calls.
func (c *Conversation) sessionFor(to caller) *session {
	keys, identity := to.plan.keys, sha256.New()
	fmt.Fprintf(identity, "%q %q %q %v %v", &to.endpoint, keys.User, keys.Password, keys.Assertion, to.binding.Name)
	if keys.Own != nil {
		identity.Write(keys.Own.Chain[0].Raw)
	}
	key := [sha256.Size]byte(identity.Sum(nil))
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.sessions[key] == nil {
		if c.sessions == nil {
			c.sessions = map[[sha256.Size]byte]*session{}
		}
		const most = 1000
		for other := range c.sessions {
			if len(c.sessions) < most {
				break
			}
			delete(c.sessions, other) // its user will log in again, and the service lets it expire
		}
		c.sessions[key] = &session{turn: make(chan struct{}, 1)}
	}
	return c.sessions[key]
}
