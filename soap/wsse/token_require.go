package wsse

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"slices"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/soap"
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
		password = digest(t.nonce, t.created, password)
	}
	got, want := sha256.Sum256([]byte(t.password)), sha256.Sum256([]byte(password))
	return subtle.ConstantTimeCompare(got[:], want[:]) == 1
}

// Password gives the password, for a server that keeps only hashes. It reports false for a digest.
func (t Token) Password() (string, bool) {
	if t.isDigest {
		return "", false
	}
	return t.password, true
}

type userKey struct{}

// User gives the user that [RequireUsernameToken] let in.
func User(ctx context.Context) string {
	user, _ := ctx.Value(userKey{}).(string)
	return user
}

// RequireUsernameToken refuses a request unless accept takes its token. It also refuses an
// expired Timestamp, a token that was made more than five minutes from now, and a nonce that
// this option has seen. A digest must have a nonce and a time.
func RequireUsernameToken(accept func(context.Context, Token) bool) soap.HandlerOption {
	seen := newReplayCache()
	return soap.HandlerOptions{
		soap.WithUnderstoodHeaders(securityName),
		soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
			return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
				token, err := readSecurity(request.Headers, now(ctx))
				if err != nil {
					return nil, err
				}
				if !accept(ctx, token) || token.isReplayed(seen, now(ctx)) {
					return nil, fault("FailedAuthentication", "the security token could not be authenticated")
				}
				return next(context.WithValue(ctx, userKey{}, token.User), request)
			}
		}),
	}
}

// isReplayed goes by the nonce, and also by the nonce joined to the time. A digest covers only the
// two joined, so bytes can be moved from one to the other.
func (t Token) isReplayed(seen *replayCache, now time.Time) bool {
	if len(t.nonce) == 0 {
		return false
	}
	life := lifetime{now, now.Add(2 * tolerance)}
	if created, err := xsd.ParseDateTime(t.created); err == nil {
		life.created = created.Time()
	}
	if seen.add(sha256.Sum256(t.nonce), life, now) != nil {
		return true
	}
	return t.isDigest && seen.add(sha256.Sum256(slices.Concat(t.nonce, []byte(t.created))), life, now) != nil
}

func fault(subcode, reason string) *soap.Fault {
	f := soap.SenderFault(reason)
	f.Subcodes = []xsd.QName{{Space: securitySpace, Local: subcode}}
	return f
}

func readSecurity(headers []soap.Header, now time.Time) (Token, error) {
	headers = slices.DeleteFunc(slices.Clone(headers), func(h soap.Header) bool { return !isSecurity(h) })
	if len(headers) != 1 {
		return Token{}, fault("InvalidSecurity", "the request needs exactly one Security header")
	}
	security, err := headers[0].Element.Any()
	if err != nil {
		return Token{}, err
	}
	if err := checkTimes(security.Child("Timestamp"), now); err != nil {
		return Token{}, err
	}
	return readToken(security.Child("UsernameToken"), now)
}

func textOf(a *xsd.Any) string {
	if a == nil {
		return ""
	}
	return a.Text
}

func readToken(a *xsd.Any, now time.Time) (Token, error) {
	password := a.Child("Password")
	if password == nil || a.Name.Space != securitySpace {
		return Token{}, fault("InvalidSecurity", "the request needs a UsernameToken with a password")
	}
	kind, _ := password.Attr(xsd.QName{Local: "Type"})
	t := Token{User: textOf(a.Child("Username")), password: password.Text, created: textOf(a.Child("Created")), isDigest: kind == digestType}
	var err error
	t.nonce, err = base64.StdEncoding.DecodeString(strings.TrimSpace(textOf(a.Child("Nonce"))))
	if t.isDigest {
		t.password = strings.TrimSpace(t.password)
	}
	switch {
	case kind != "" && kind != textType && !t.isDigest:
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
		tooOld := age > tolerance && (expires == nil || a.Name.Local != "Timestamp")
		if tooOld || (stated == created && age < -tolerance) || (stated == expires && age > 0) {
			return fault("MessageExpired", "the message has expired, or its sender's clock is wrong")
		}
	}
	return nil
}
