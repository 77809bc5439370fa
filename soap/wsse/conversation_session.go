package wsse

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/conversation"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
)

// session is the context of one user at one endpoint.
type session struct {
	// turn is a lock that a context can give up waiting for. It guards the rest.
	turn    chan struct{}
	current *conversation.Context
	granted time.Time
	// opener and like are the way and the request by which the context was opened, for cancelling it.
	opener caller
	like   soap.Request
}

func (s *session) lock(ctx context.Context) error {
	select {
	case s.turn <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (s *session) unlock() { <-s.turn }

// hold returns a context that can be used, which it opens or renews if need be. With an error it
// returns the service's response, if there was one.
func (s *session) hold(ctx context.Context, to caller, request *soap.Request) (*conversation.Context, *soap.Response, error) {
	if err := s.lock(ctx); err != nil {
		return nil, nil, err
	}
	defer s.unlock()
	asked, old := now(ctx), s.current
	age := asked.Sub(s.granted)
	if old != nil && (old.Lifetime == 0 || age < old.Lifetime/4*3) {
		return old, nil, nil
	}
	like := soap.Request{Message: &soap.Message{Version: request.Version}, HTTPHeader: request.HTTPHeader.Clone()}
	var next *conversation.Context
	if old != nil && age < old.Lifetime && to.plan.Bootstrap.Request.Endorsement.Key == protection.NoKey {
		next, _, _ = to.step(ctx, conversation.Renew, old, &like) // a service that does not renew may still issue
	}
	if next == nil {
		issued, response, err := to.step(ctx, conversation.Issue, nil, &like)
		if err != nil {
			return nil, response, fmt.Errorf("opening a secure conversation: %w", err)
		}
		next = issued
	}
	s.current, s.granted, s.opener, s.like = next, asked, to, like
	return next, nil, nil
}

// drop forgets a context that the service has lost, unless another call has replaced it already.
func (s *session) drop(ctx context.Context, lost *conversation.Context) {
	if s.lock(ctx) == nil {
		defer s.unlock()
		if s.current == lost {
			s.current = nil
		}
	}
}

func (s *session) cancel(ctx context.Context) error {
	if err := s.lock(ctx); err != nil {
		return err
	}
	defer s.unlock()
	if s.current == nil {
		return nil
	}
	_, _, err := s.opener.step(ctx, conversation.Cancel, s.current, &s.like)
	if s.current = nil; err != nil && !isLostContext(err) {
		return fmt.Errorf("cancelling a secure conversation: %w", err)
	}
	return nil
}

// step sends a request of the conversation's own, with the version and the HTTP headers of like.
func (to caller) step(ctx context.Context, kind conversation.Kind, target *conversation.Context, like *soap.Request) (granted *conversation.Context, _ *soap.Response, _ error) {
	inContext := to.plan.Request
	l, name := leg{Exchange: *to.plan.Bootstrap}, conversation.Name{}
	if target != nil {
		l.context, name = &target.Secret, target.Name
	}
	switch kind {
	case conversation.Renew:
		l.Request = l.Request.Renewing(inContext.Signature.Hash)
	case conversation.Cancel:
		l.Exchange = to.plan.Exchange
	}
	asking := conversation.NewRequest(conversation.Step{Kind: kind, Dialect: inContext.Dialect}, name, inContext.Encryption.Cipher.KeySize())
	l.read = func(in *soap.Arrival, opened *receiver.Opened) (err error) {
		switch {
		case opened.IsFault():
			return nil
		case in.Unsigned:
			return refused(errors.New("a context must be granted under a signature"))
		}
		granted, err = asking.ReadReply(in.XML, dsig.Limits{XML: in.Limits, Spend: in.Spend})
		in.XML = dsig.Apply(in.XML, opened.Body.SetContent("")) // the decoder has no type for it, and hooks must not see the key
		return err
	}
	action := asking.RequestAction()
	request := &soap.Request{
		Message: &soap.Message{Version: like.Version, Body: asking.Body()}, HTTPHeader: like.HTTPHeader.Clone(),
		Operation: &soap.Operation{Name: string(kind), Version: like.Version, Action: action, Request: &soap.Layout{Action: action}, Response: new(soap.Layout)},
	}
	for _, block := range wsa.Request(cmp.Or(to.binding.Addressing, ns.Addressing), action, wsa.NewMessageID(), to.endpoint, true) {
		request.Headers = append(request.Headers, soap.Header{Element: block.Document(), MustUnderstand: block.Name.Local == "Action" || block.Name.Local == "To"})
	}
	response, err := to.send(ctx, l, request)
	if err == nil && granted == nil && kind != conversation.Cancel {
		err = errors.New("the service has granted no context")
	}
	if err != nil {
		return nil, response, err
	}
	return granted, nil, nil
}
