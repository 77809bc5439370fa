package sender

import (
	"cmp"
	"crypto/sha1"
	"encoding/base64"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// AddTokens is the first step for a request. It puts the timestamp and the UsernameToken among the
// headers, in place of any that are there. They need no work on the encoded message, so
// interceptors see them, and a message that has nothing else can be streamed.
func (j *Job) AddTokens(message *soap.Message) error {
	if !j.Timestamp && j.Password == protection.NoUsernameToken {
		return nil
	}
	i := j.Target.Find(message.Headers)
	if i < 0 {
		empty := xsd.Any{Name: header.Name, Namespaces: []xmlio.Namespace{{Prefix: "wsse", URI: header.Space}, {Prefix: "wsu", URI: header.UtilitySpace}}}
		i, message.Headers = len(message.Headers), append(message.Headers, soap.Header{Element: empty.Document(), MustUnderstand: true})
	}
	block := &message.Headers[i]
	existing, err := block.Element.Any()
	if err != nil {
		return err
	}
	security := *existing
	without := func(name xsd.QName) []xsd.Any {
		return slices.DeleteFunc(slices.Clone(security.Children), func(a xsd.Any) bool { return a.Name == name })
	}
	if j.Timestamp { // first, where a server that wants a strict layout looks
		created, expires := j.times()
		timestamp := header.Element(header.UtilitySpace, "Timestamp", "", utility("Created", created), utility("Expires", expires))
		security.Children = slices.Insert(without(timestamp.Name), 0, timestamp)
	}
	if name := (xsd.QName{Space: header.Space, Local: "UsernameToken"}); j.Password != protection.NoUsernameToken {
		security.Children = append(without(name), xsd.Any{Name: name, Children: j.login()})
	} else if j.Uses(protection.ContextKey) {
		security.Children = without(name) // the context stands in for it
	}
	block.Element = security.Document()
	block.Role, block.MustUnderstand = cmp.Or(j.Target.Role, block.Role), block.MustUnderstand && !j.Target.MayIgnore
	return nil
}

func utility(local, text string) xsd.Any { return header.Element(header.UtilitySpace, local, text) }

func (j *Job) times() (created, expires string) {
	return header.FormatTime(j.Now), header.FormatTime(j.Now.Add(cmp.Or(j.Lifetime, header.Tolerance)))
}

// login returns the children of the UsernameToken.
func (j *Job) login() []xsd.Any {
	children := []xsd.Any{header.Element(header.Space, "Username", j.Keys.User)}
	password := func(text, kind string) xsd.Any {
		return header.WithAttr(header.Element(header.Space, "Password", text), "", "Type", kind)
	}
	if j.Password == protection.PasswordText {
		children = append(children, password(j.Keys.Password, header.TextType))
	}
	if j.Password != protection.PasswordDigest && !j.Nonce {
		return children
	}
	nonce, created := j.NewNonce(), header.FormatTime(j.Now)
	if j.Password == protection.PasswordDigest {
		children = append(children, password(Digest(nonce, created, j.Keys.Password), header.DigestType))
	}
	written := header.Element(header.Space, "Nonce", base64.StdEncoding.EncodeToString(nonce))
	return append(children, header.WithAttr(written, "", "EncodingType", header.Base64Encoding), utility("Created", created))
}

// Digest returns that of a password as the UsernameToken profile defines it, SHA-1 included.
func Digest(nonce []byte, created, password string) string {
	sum := sha1.Sum(slices.Concat(nonce, []byte(created), []byte(password)))
	return base64.StdEncoding.EncodeToString(sum[:])
}
