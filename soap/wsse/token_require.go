package wsse

import (
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/memory"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/sender"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Token is a UsernameToken that a server has received.
type Token struct {
	User string

	password, created string
	nonce             []byte
	isDigest          bool
}

// Matches reports whether the token was made with a password, as text or as a digest.
func (t Token) Matches(password string) bool {
	if t.isDigest {
		password = sender.Digest(t.nonce, t.created, password)
	}
	got, want := sha256.Sum256([]byte(t.password)), sha256.Sum256([]byte(password))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// Password returns the password, for a server that keeps only hashes. It reports false for a digest.
func (t Token) Password() (string, bool) {
	if t.isDigest {
		return "", false
	}
	return t.password, true
}

type userKey struct{}

// User returns the user that [RequireUsernameToken] let in.
func User(ctx context.Context) string {
	user, _ := ctx.Value(userKey{}).(string)
	return user
}

// RequireUsernameToken refuses a request unless accept takes its token. It also refuses an
// expired Timestamp, a token that was made more than five minutes from now, and a nonce that
// this option has seen. A digest must have a nonce and a time.
func RequireUsernameToken(accept func(context.Context, Token) bool) soap.HandlerOption {
	l := &login{accept: accept, seen: newMemory(mostReplays)}
	return soap.HandlerOptions{configure(func(c *config) { c.logins = append(slices.Clip(c.logins), l) }), soap.WithInterceptors(l.intercept)}
}

// login is the demand for a UsernameToken.
type login struct {
	accept func(context.Context, Token) bool
	seen   Store
}

// intercept checks the token once the request is decoded, so that a password alone needs no guard.
func (l *login) intercept(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		c, found := ctx.Value(configKey{}).(*config)
		if !found {
			return nil, errors.New("an interceptor passed on a context that does not derive from the one it was given")
		}
		s := cmp.Or(c.servedIn(ctx), new(served))
		if s.member != nil {
			return next(ctx, request) // the password has opened its conversation
		}
		user, err := l.checkHeaders(ctx, c, request.Headers)
		if _, isFault := errors.AsType[*soap.Fault](err); isFault && s.isMalleable {
			return nil, refusal
		} else if err != nil {
			return nil, err
		}
		return next(context.WithValue(ctx, userKey{}, user), request)
	}
}

func (l *login) checkHeaders(ctx context.Context, c *config, headers []soap.Header) (user string, err error) {
	i := c.target.Find(headers)
	if i < 0 || (c.target.Role == "" && c.target.Find(headers[i+1:]) >= 0) {
		return "", errNoSecurity()
	}
	security, err := headers[i].Element.Any()
	if err != nil {
		return "", err
	}
	return l.check(ctx, c.store, security)
}

func errNoSecurity() error {
	return fault("InvalidSecurity", "the request needs exactly one Security header")
}

// check returns the user of a Security header, which may be nil. The store is nil unless an option has set one.
func (l *login) check(ctx context.Context, store Store, security *xsd.Any) (user string, err error) {
	if security == nil {
		return "", errNoSecurity()
	}
	if err := checkTimes(security.Child("Timestamp"), now(ctx)); err != nil {
		return "", err
	}
	token, err := readToken(security.Child("UsernameToken"), now(ctx))
	if err != nil {
		return "", err
	}
	if l.accept(ctx, token) {
		if err = token.remember(ctx, cmp.Or(store, l.seen)); !errors.Is(err, errReplayed) && !errors.Is(err, memory.ErrForgotten) {
			return token.User, err
		}
	}
	return "", fault("FailedAuthentication", "the security token could not be authenticated")
}

// remember goes by the nonce, and also by the nonce joined to the time. A digest covers only the
// two joined, so bytes can be moved from one to the other.
func (t Token) remember(ctx context.Context, store Store) error {
	if len(t.nonce) == 0 {
		return nil
	}
	created, until := now(ctx), now(ctx).Add(2*header.Tolerance)
	if stated, err := xsd.ParseDateTime(t.created); err == nil {
		created = stated.Time()
	}
	if err := remember(ctx, store, "nonce", sha256.Sum256(t.nonce), created, until); err != nil || !t.isDigest {
		return err
	}
	return remember(ctx, store, "nonce", sha256.Sum256(slices.Concat(t.nonce, []byte(t.created))), created, until)
}

func fault(subcode, reason string) *soap.Fault {
	f := soap.SenderFault(reason)
	f.Subcodes = []xsd.QName{{Space: header.Space, Local: subcode}}
	return f
}

func textOf(a *xsd.Any) string {
	if a == nil {
		return ""
	}
	return a.Text
}

func readToken(a *xsd.Any, now time.Time) (Token, error) {
	password := a.Child("Password")
	if password == nil || a.Name.Space != header.Space {
		return Token{}, fault("InvalidSecurity", "the request needs a UsernameToken with a password")
	}
	kind, _ := password.Attr(xsd.QName{Local: "Type"})
	t := Token{User: textOf(a.Child("Username")), password: password.Text, created: textOf(a.Child("Created")), isDigest: kind == header.DigestType}
	var err error
	t.nonce, err = base64.StdEncoding.DecodeString(strings.TrimSpace(textOf(a.Child("Nonce"))))
	if t.isDigest {
		t.password = strings.TrimSpace(t.password)
	}
	switch {
	case kind != "" && kind != header.TextType && !t.isDigest:
		return Token{}, fault("UnsupportedSecurityToken", "the type of the password is not supported")
	case err != nil || (t.isDigest && (len(t.nonce) == 0 || t.created == "")):
		return Token{}, fault("InvalidSecurityToken", "a digest needs a time and a nonce in base64")
	}
	return t, checkTimes(a, now)
}

// checkTimes lets an element that says when it expires be older than the tolerance.
func checkTimes(a *xsd.Any, now time.Time) error {
	created, expires := a.Child("Created"), a.Child("Expires")
	for _, stated := range []*xsd.Any{created, expires} {
		if stated == nil {
			continue
		}
		moment, err := xsd.ParseDateTime(stated.Text)
		if err != nil {
			return fault("InvalidSecurity", "a time in the Security header is not valid")
		}
		age := now.Sub(moment.Time())
		tooOld := age > header.Tolerance && (expires == nil || a.Name.Local != "Timestamp")
		if tooOld || (stated == created && age < -header.Tolerance) || (stated == expires && age > 0) {
			return fault("MessageExpired", "the message has expired, or its sender's clock is wrong")
		}
	}
	return nil
}
