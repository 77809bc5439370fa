// Package derive makes keys from a shared secret, as WS-SecureConversation and WS-Trust do.
package derive

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// defaultLabel is the client's label and then the service's, which are the same.
const defaultLabel = "WS-SecureConversationWS-SecureConversation"

// PSHA1 returns the first bytes of P_SHA-1, which section 5 of RFC 2246 defines.
func PSHA1(secret, seed []byte, size int) []byte {
	mac := hmac.New(sha1.New, secret)
	sum := func(data []byte) []byte {
		mac.Reset()
		mac.Write(data)
		return mac.Sum(nil)
	}
	var out []byte
	for a := sum(seed); len(out) < size; a = sum(a) {
		out = append(out, sum(slices.Concat(a, seed))...)
	}
	return out[:size]
}

// New returns a new key that is derived from parent, with its DerivedKeyToken.
func New(parent *header.Secret, size int, id string, dialect protection.Dialect) *header.Secret {
	nonce, space := make([]byte, 16), header.ContextSpace(dialect)
	rand.Read(nonce)
	return &header.Secret{
		Value: PSHA1(parent.Value, slices.Concat([]byte(defaultLabel), nonce), size),
		ID:    id,
		Token: fmt.Sprintf(`<wsc:DerivedKeyToken xmlns:wsc="%s"%s wsu:Id="%s">%s<wsc:Offset>0</wsc:Offset><wsc:Length>%d</wsc:Length>`+
			`<wsc:Nonce>%s</wsc:Nonce></wsc:DerivedKeyToken>`, space, header.DeclareWSU, id, parent.Reference, size, base64.StdEncoding.EncodeToString(nonce)),
		Reference: header.Reference(header.Pointer("#"+id, space+"/dk"), ""),
	}
}

// Token is a DerivedKeyToken that has been read.
type Token struct {
	// Size is the bytes of the key.
	Size int

	offset int
	seed   []byte
}

// IsToken reports whether an element is a DerivedKeyToken of either dialect.
func IsToken(element *dsig.Element) bool {
	_, known := header.DialectOf(element.Name.Space)
	return known && element.Name.Local == "DerivedKeyToken"
}

// Read reads all of a token but the reference to its parent. It refuses a key that is too short
// to be safe, or so far along that deriving it would be costly.
func Read(element *dsig.Element) (*Token, error) {
	const shortest, longest, farthest, longestSeed = 16, 64, 1024, 1024
	space := element.Name.Space
	if algorithm, _ := element.Attr("", "Algorithm"); algorithm != "" && algorithm != space+"/dk/p_sha1" {
		return nil, fmt.Errorf("the key derivation %.100q is not supported", algorithm)
	}
	size, sizeErr := number(element, "Length", 32)
	offset, offsetErr := number(element, "Offset", 0)
	generation, generationErr := number(element, "Generation", 0)
	label, labelErr := element.Optional(space, "Label")
	written, nonceErr := element.Only(space, "Nonce")
	if err := errors.Join(sizeErr, offsetErr, generationErr, labelErr, nonceErr); err != nil {
		return nil, err
	}
	nonce, err := written.Binary()
	if err != nil {
		return nil, err
	}
	t := &Token{Size: size, offset: offset + generation*size, seed: slices.Concat([]byte(defaultLabel), nonce)}
	if label != nil {
		t.seed = slices.Concat([]byte(label.Text()), nonce)
	}
	if size < shortest || size > longest || t.offset > farthest || len(t.seed) > longestSeed {
		return nil, fmt.Errorf("a derived key must have %d to %d bytes, an offset of at most %d, and a label and a nonce of at most %d bytes",
			shortest, longest, farthest, longestSeed)
	}
	return t, nil
}

func number(parent *dsig.Element, local string, absent int) (int, error) {
	element, err := parent.Optional(parent.Name.Space, local)
	if element == nil {
		return absent, err
	}
	value, err := strconv.ParseUint(element.Text(), 10, 15)
	if err != nil {
		return 0, fmt.Errorf("the %s of a derived key is %.40q, want a small number", local, element.Text())
	}
	return int(value), nil
}

// Key returns the key that the token derives from its parent's.
func (t *Token) Key(parent []byte) []byte { return PSHA1(parent, t.seed, t.offset+t.Size)[t.offset:] }
