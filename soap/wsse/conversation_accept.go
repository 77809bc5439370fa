package wsse

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/conversation"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/receiver"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// AcceptConversations lets a handler's callers open, renew and cancel secure conversations, in the
// versions of February 2005 and 1.3. To open or renew one, a caller needs the credentials that the
// other options require. [User] and [Signer] then report those for each call in the conversation. Calls
// outside a conversation are not affected. Serve it over TLS, unless messages are signed and encrypted.
//
// A key lasts for lifetime, or for an hour if that is not positive, and never longer than the
// certificate that opened the conversation. Without [WithStore], each handler keeps the newest 20,000
// in memory. WCF signs with SHA-1 by default, which needs the option [AllowWeakAlgorithms].
func AcceptConversations(lifetime time.Duration, options ...VerifyOption) soap.HandlerOption {
	if lifetime <= 0 {
		lifetime = time.Hour
	}
	v := newVerifier(nil, options)
	// Handlers that are given this one option may accept different callers, so each gets its own memory.
	return configure(func(c *config) {
		c.contexts = &contexts{lifetime: lifetime, verifier: v, memory: newMemory(mostContexts)}
	})
}

// contexts is a handler's side of secure conversation.
type contexts struct {
	lifetime time.Duration
	verifier verifier
	memory   Store
}

// contextRecord is what a store holds for one key of a context, as JSON.
type contextRecord struct {
	Secret  []byte    `json:"secret"`
	Expires time.Time `json:"expires"`
	User    string    `json:"user,omitempty"`
	Signer  []byte    `json:"signer,omitempty"`
	// HadPassword says that a UsernameToken was checked, whose User may be empty.
	HadPassword bool `json:"hadPassword,omitempty"`
	// Previous is where the store has the key that this one renews, which calls under way may still use.
	Previous string `json:"previous,omitempty"`
}

// suits reports whether the context was opened with each kind of credential that a handler requires.
// Another handler of the same store may require less.
func (r *contextRecord) suits(c *config) bool {
	return (c.logins == nil || r.HadPassword) && (!c.demand.SignsWith(protection.CertificateKey) || r.Signer != nil)
}

func contextKey(name conversation.Name) string {
	return storeKey("context", sha256.Sum256(fmt.Appendf(nil, "%q %q", name.Identifier, name.Instance)))
}

// visit is a request that is being opened.
type visit struct {
	in      *soap.Arrival
	message *receiver.Message
	job     *receiver.Job
	served  *served
}

// open opens a request that may belong to a conversation, or be about one. The action is not yet
// verified, but it only chooses among demands: a request about a conversation never reaches a method.
func (x *contexts) open(ctx context.Context, c *config, v visit) (*receiver.Opened, error) {
	var step conversation.Step
	if action := v.message.Addressed("Action"); action != nil {
		step = conversation.StepOf(action.Text())
	}
	name, isNamed := conversation.NameIn(v.message.Envelope)
	var record *contextRecord
	var err error
	if step.Kind != conversation.Issue && (isNamed || step.Kind != "") {
		if record, err = x.join(ctx, c, v, step.Kind, name); err != nil {
			return nil, err
		}
	}
	opened, err := v.message.Open(v.job)
	if err != nil {
		return nil, err
	}
	if v.served.member != nil && record.Signer != nil {
		if v.in.Signer, err = dsig.ParseCertificate(record.Signer); err != nil {
			return nil, storeFailure(err)
		}
	}
	if step.Kind == "" {
		return opened, nil
	}
	request, err := conversation.ReadRequest(step, name, v.in.XML, dsig.Limits{XML: v.in.Limits, Spend: v.in.Spend})
	if err != nil {
		return nil, err
	}
	body, err := x.answer(ctx, c, request, opened, record)
	v.in.Answer, v.served.reply.Timestamp = answerTo(v.message.Envelope, step.ReplyAction(), body), true
	return opened, err
}

// join finds the context that a request names, and has its key demanded.
func (x *contexts) join(ctx context.Context, c *config, v visit, kind conversation.Kind, name conversation.Name) (*contextRecord, error) {
	stored, err := cmp.Or(c.store, x.memory).Get(ctx, contextKey(name))
	record := new(contextRecord)
	if err == nil && len(stored) > 0 {
		err = json.Unmarshal(stored, record)
	}
	if err != nil {
		return nil, storeFailure(err)
	}
	if len(record.Secret) == 0 || now(ctx).After(record.Expires) || !record.suits(c) {
		v.in.Refusal = soap.SenderFault("the security context has expired, or is not known")
		v.in.Refusal.Subcodes = []xsd.QName{{Space: header.ContextSpace(name.Dialect), Local: "BadContextToken"}}
		return nil, errors.New(v.in.Refusal.Reason)
	}
	secret := &header.Secret{Value: record.Secret, Reference: name.Reference()}
	own := c.credentials
	own.verifier.seen = cmp.Or(own.verifier.seen, x.verifier.seen)
	own.verifier.trust.AllowWeak = own.verifier.trust.AllowWeak || (x.verifier.trust.AllowWeak && (kind != conversation.Renew || c.demand.Signatures() == nil))
	demand := c.demand.Renewing(0)
	if kind != conversation.Renew {
		demand = c.demand.InContext(true, 0, name.Dialect)
		*v.served = served{reply: c.send.InContext(false, c.send.Signature.Hash, name.Dialect), member: record}
		v.served.keys.Context = secret
	}
	*v.job = *c.receiving(ctx, demand, own)
	v.job.Context = secret
	return record, nil
}

// answer issues, renews or cancels a context, and returns the body of the reply. The record is nil for a new one.
func (x *contexts) answer(ctx context.Context, c *config, request *conversation.Request, opened *receiver.Opened, old *contextRecord) (*xsd.Document, error) {
	store := cmp.Or(c.store, x.memory)
	forget := func(keys ...string) error {
		for _, key := range slices.DeleteFunc(keys, func(key string) bool { return key == "" }) {
			if err := store.Delete(ctx, key); err != nil {
				return storeFailure(err)
			}
		}
		return nil
	}
	if request.Kind == conversation.Cancel {
		return request.Cancelled(), forget(old.Previous, contextKey(request.Target))
	}
	record, err := c.identify(ctx, opened)
	if err != nil {
		return nil, err
	}
	if old != nil {
		if record.User != old.User || !slices.Equal(record.Signer, old.Signer) {
			return nil, errors.New("a context can be renewed only with the credentials that opened it")
		}
		if err := forget(old.Previous); err != nil {
			return nil, err
		}
		record.Previous = contextKey(request.Target)
	}
	granted, body := request.Grant(now(ctx), x.lifetime)
	record.Secret, record.Expires = granted.Secret.Value, now(ctx).Add(x.lifetime)
	if signer := opened.Signer; signer != nil && signer.NotAfter.Before(record.Expires) {
		record.Expires = signer.NotAfter
	}
	value, err := json.Marshal(record)
	if err == nil {
		_, err = store.Add(ctx, StoreEntry{Key: contextKey(granted.Name), Value: value, Lifetime: x.lifetime, Created: now(ctx)}) // its name is new
	}
	if err != nil {
		return nil, storeFailure(err)
	}
	return body, nil
}

// identify checks the password of a request that no interceptor will see, and returns who has sent it.
func (c *config) identify(ctx context.Context, opened *receiver.Opened) (record contextRecord, err error) {
	if opened.Signer != nil {
		record.Signer = opened.Signer.Raw
	}
	record.HadPassword = c.logins != nil
	ctx = context.WithValue(ctx, signerKey{}, opened.Signer)
	for _, l := range c.logins {
		if record.User, err = l.check(ctx, c.store, rawXML(opened.Security)); err != nil {
			return record, err
		}
	}
	return record, nil
}

// rawXML returns an element as [login.check] reads it. It can be called with nil.
func rawXML(e *dsig.Element) *xsd.Any {
	if e == nil {
		return nil
	}
	raw := &xsd.Any{Name: e.Name, Text: e.ExactText()}
	for _, a := range e.Attrs {
		raw.Attrs = append(raw.Attrs, xsd.Attr{Name: a.Name, Value: a.Value})
	}
	for _, child := range e.Children {
		raw.Children = append(raw.Children, *rawXML(child))
	}
	return raw
}

// answerTo returns a reply with the addressing headers that relate it to a request, which has an Action.
func answerTo(request *header.Envelope, action string, body *xsd.Document) *soap.Message {
	space := request.Addressed("Action").Name.Space
	reply := &soap.Message{Body: body, Headers: []soap.Header{{Element: new(header.Element(space, "Action", action)).Document(), MustUnderstand: true}}}
	if id := request.Addressed("MessageID"); id != nil {
		reply.Headers = append(reply.Headers, soap.Header{Element: new(header.Element(space, "RelatesTo", id.Text())).Document()})
	}
	return reply
}
