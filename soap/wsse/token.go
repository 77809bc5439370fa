package wsse

import (
	"context"
	"crypto/rand"
	"crypto/sha1"
	"encoding/base64"
	"slices"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// WithPasswordText sends a UsernameToken that holds the password itself.
func WithPasswordText(user, password string) soap.ClientOption {
	return adding(func(ctx context.Context) xsd.Any {
		token := usernameToken(user, withAttr(element(securitySpace, "Password", password), "Type", textType))
		if ctx.Value(nonceKey{}) != nil {
			token.Children = append(token.Children, freshness(newNonce(), formatTime(now(ctx)))...)
		}
		return token
	})
}

type nonceKey struct{}

// WithNonce has [WithPasswordText] send a Nonce and a Created too, which some servers demand.
// A digest always has them.
func WithNonce() soap.ClientOption {
	return soap.WithGuard(soap.Guard{Begin: func(ctx context.Context) context.Context { return context.WithValue(ctx, nonceKey{}, true) }})
}

// WithPasswordDigest sends a UsernameToken that holds a digest of the password, with a new nonce
// and time for each attempt.
func WithPasswordDigest(user, password string) soap.ClientOption {
	return adding(func(ctx context.Context) xsd.Any {
		nonce, created := newNonce(), formatTime(now(ctx))
		token := usernameToken(user, withAttr(element(securitySpace, "Password", digest(nonce, created, password)), "Type", digestType))
		token.Children = append(token.Children, freshness(nonce, created)...)
		return token
	})
}

// WithTimestamp sends a Timestamp that expires after lifetime.
func WithTimestamp(lifetime time.Duration) soap.ClientOption {
	return adding(func(ctx context.Context) xsd.Any {
		created := now(ctx)
		return element(utilitySpace, "Timestamp", "",
			element(utilitySpace, "Created", formatTime(created)), element(utilitySpace, "Expires", formatTime(created.Add(lifetime))))
	})
}

func newNonce() []byte {
	nonce := make([]byte, 16)
	rand.Read(nonce)
	return nonce
}

func freshness(nonce []byte, created string) []xsd.Any {
	return []xsd.Any{
		withAttr(element(securitySpace, "Nonce", base64.StdEncoding.EncodeToString(nonce)), "EncodingType", base64Encoding),
		element(utilitySpace, "Created", created),
	}
}

// digest is as the UsernameToken profile defines it, SHA-1 included.
func digest(nonce []byte, created, password string) string {
	sum := sha1.Sum(slices.Concat(nonce, []byte(created), []byte(password)))
	return base64.StdEncoding.EncodeToString(sum[:])
}

func element(space, local, text string, children ...xsd.Any) xsd.Any {
	return xsd.Any{Name: xsd.QName{Space: space, Local: local}, Text: text, Children: children}
}

func withAttr(a xsd.Any, name, value string) xsd.Any {
	a.Attrs = []xsd.Attr{{Name: xsd.QName{Local: name}, Value: value}}
	return a
}

func usernameToken(user string, password xsd.Any) xsd.Any {
	return element(securitySpace, "UsernameToken", "", element(securitySpace, "Username", user), password)
}

func isSecurity(h soap.Header) bool {
	return h.Element != nil && h.Element.Name() == securityName && h.IsForReceiver()
}

// adding puts an entry in the one Security header that a message can have for its receiver.
func adding(entry func(context.Context) xsd.Any) soap.ClientOption {
	return soap.ClientOptions{soap.WithUnderstoodHeaders(securityName), soap.WithInterceptors(func(next soap.Invoker) soap.Invoker {
		return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
			i := slices.IndexFunc(request.Headers, isSecurity)
			if i < 0 {
				empty := xsd.Any{Name: securityName, Namespaces: []xmlio.Namespace{{Prefix: "wsse", URI: securitySpace}, {Prefix: "wsu", URI: utilitySpace}}}
				i, request.Headers = len(request.Headers), append(request.Headers, soap.Header{Element: empty.Document(), MustUnderstand: true})
			}
			existing, err := request.Headers[i].Element.Any()
			if err != nil {
				return nil, err
			}
			security, added := *existing, entry(ctx)
			security.Children = slices.DeleteFunc(slices.Clone(security.Children), func(a xsd.Any) bool { return a.Name == added.Name })
			at := len(security.Children)
			if added.Name.Local == "Timestamp" {
				at = 0 // where a server that wants a strict layout looks
			}
			security.Children = slices.Insert(security.Children, at, added)
			request.Headers[i].Element = security.Document()
			return next(ctx, request)
		}
	})}
}
