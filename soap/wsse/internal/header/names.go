// Package header is what the sender and the receiver of WS-Security both know: the shape of an
// envelope, the names in its Security header, and how that header refers to keys.
package header

import (
	"encoding/base64"
	"fmt"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	oasis   = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
	oasis11 = "http://docs.oasis-open.org/wss/oasis-wss-"
)

// The namespaces of WS-Security 1.0 and 1.1.
const (
	Space        = oasis + "wssecurity-secext-1.0.xsd"
	Space11      = oasis11 + "wssecurity-secext-1.1.xsd"
	UtilitySpace = dsig.UtilitySpace
)

// The declarations of their prefixes. Each element that is added to an envelope declares its own,
// since they may mean anything around it.
const (
	DeclareWSSE   = ` xmlns:wsse="` + Space + `"`
	DeclareWSSE11 = ` xmlns:wsse11="` + Space11 + `"`
	DeclareWSU    = ` xmlns:wsu="` + UtilitySpace + `"`
)

// The types of passwords, tokens and key identifiers.
const (
	TextType       = oasis + "username-token-profile-1.0#PasswordText"
	DigestType     = oasis + "username-token-profile-1.0#PasswordDigest"
	Base64Encoding = oasis + "soap-message-security-1.0#Base64Binary"

	CertificateType  = oasis + "x509-token-profile-1.0#X509v3"
	PathType         = oasis + "x509-token-profile-1.0#X509PKIPathv1"
	SubjectKeyIDType = oasis + "x509-token-profile-1.0#X509SubjectKeyIdentifier"
	ThumbprintType   = oasis11 + "soap-message-security-1.1#ThumbprintSHA1"

	encryptedKeyType     = oasis11 + "soap-message-security-1.1#EncryptedKey"
	encryptedKeySHA1Type = oasis11 + "soap-message-security-1.1#EncryptedKeySHA1"
)

// Name is that of the Security header.
var Name = xsd.QName{Space: Space, Local: "Security"}

// ContextSpace returns the namespace of WS-SecureConversation in a dialect.
func ContextSpace(dialect protection.Dialect) string {
	if dialect == protection.Dialect13 {
		return "http://docs.oasis-open.org/ws-sx/ws-secureconversation/200512"
	}
	return "http://schemas.xmlsoap.org/ws/2005/02/sc"
}

// DialectOf returns the dialect whose [ContextSpace] is space, and reports whether there is one.
func DialectOf(space string) (protection.Dialect, bool) {
	if space == ContextSpace(protection.Dialect13) {
		return protection.Dialect13, true
	}
	return protection.Dialect2005, space == ContextSpace(protection.Dialect2005)
}

// Tolerance is how far a creation time can be from the receiver's clock, and how long a message
// lasts unless it says otherwise.
const Tolerance = 5 * time.Minute

// FormatTime writes a time in UTC, to the millisecond.
func FormatTime(t time.Time) string { return t.UTC().Format("2006-01-02T15:04:05.000Z") }

// Element returns raw XML for an element with text or children.
func Element(space, local, text string, children ...xsd.Any) xsd.Any {
	return xsd.Any{Name: xsd.QName{Space: space, Local: local}, Text: text, Children: children}
}

// WithAttr returns an element with a further attribute.
func WithAttr(a xsd.Any, space, local, value string) xsd.Any {
	a.Attrs = append(a.Attrs, xsd.Attr{Name: xsd.QName{Space: space, Local: local}, Value: value})
	return a
}

func binaryElement(local, attrs, valueType string, value []byte) string {
	return fmt.Sprintf(`<wsse:%s%s EncodingType="%s" ValueType="%s">%s</wsse:%[1]s>`,
		local, attrs, Base64Encoding, valueType, base64.StdEncoding.EncodeToString(value))
}
