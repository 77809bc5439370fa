package header

import (
	"crypto/sha1"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// Secret is a symmetric key, with the way in which a message refers to it.
type Secret struct {
	Value []byte
	// Token is the element that a Security header carries for it, if any, and ID is that element's.
	Token, ID string
	// Reference is a whole SecurityTokenReference.
	Reference string
}

// Reference returns a SecurityTokenReference around content. The tokenType may be empty.
func Reference(content, tokenType string) string {
	attrs := DeclareWSSE
	if tokenType != "" {
		attrs += DeclareWSSE11 + ` wsse11:TokenType="` + tokenType + `"`
	}
	return "<wsse:SecurityTokenReference" + attrs + ">" + content + "</wsse:SecurityTokenReference>"
}

// Pointer returns the content of a [Reference] to the token at a URI.
func Pointer(uri, valueType string) string {
	return `<wsse:Reference URI="` + dsig.Escape(uri) + `" ValueType="` + valueType + `"/>`
}

// KeyReference returns the reference to the EncryptedKey that has an ID.
func KeyReference(id string) string {
	return Reference(Pointer("#"+id, encryptedKeyType), encryptedKeyType)
}

// RequestKeyReference returns the reference by which a reply names the EncryptedKey of its request.
func RequestKeyReference(encrypted []byte) string {
	sum := sha1.Sum(encrypted)
	return Reference(binaryElement("KeyIdentifier", "", encryptedKeySHA1Type, sum[:]), encryptedKeyType)
}
