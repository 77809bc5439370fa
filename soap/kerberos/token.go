package kerberos

import (
	"encoding/asn1"
	"encoding/base64"
	"encoding/binary"

	"github.com/jcmturner/gokrb5/v8/iana/chksumtype"
	"github.com/jcmturner/gokrb5/v8/messages"
	"github.com/jcmturner/gokrb5/v8/types"
	"golang.org/x/crypto/cryptobyte"
	tag "golang.org/x/crypto/cryptobyte/asn1"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/kerberos/internal/tickets"
)

var (
	spnegoID   = asn1.ObjectIdentifier{1, 3, 6, 1, 5, 5, 2}
	kerberosID = asn1.ObjectIdentifier{1, 2, 840, 113554, 1, 2, 2}
)

const (
	initialToken  = tag.Tag(0x60) // [APPLICATION 0] of RFC 2743, section 3.1
	requestID     = 0x0100        // marks an AP-REQ
	integrityFlag = 0x20
)

// negotiateToken returns the base64 of a SPNEGO token that presents the ticket. The tokens of
// gokrb5 have no place for a channel binding.
func negotiateToken(ticket *tickets.Ticket, binding httpauth.Binding) (string, error) {
	authenticator, err := types.NewAuthenticator(ticket.Owner.Realm, ticket.Owner.Name)
	if err != nil {
		return "", err
	}
	// RFC 4121, section 4.1.1.
	checksum := binary.LittleEndian.AppendUint32(nil, uint32(len(binding)))
	checksum = binary.LittleEndian.AppendUint32(append(checksum, binding[:]...), integrityFlag)
	authenticator.Cksum = types.Checksum{CksumType: chksumtype.GSSAPI, Checksum: checksum}

	request, err := messages.NewAPReq(ticket.Sealed, ticket.Key, authenticator)
	if err != nil {
		return "", err
	}
	encoded, err := request.Marshal()
	if err != nil {
		return "", err
	}
	token, err := wrapRequest(encoded)
	return base64.StdEncoding.EncodeToString(token), err
}

// wrapRequest puts an AP-REQ into the NegTokenInit of RFC 4178, which offers Kerberos alone.
func wrapRequest(request []byte) ([]byte, error) {
	type builder = cryptobyte.Builder
	field := func(b *builder, number tag.Tag, kind tag.Tag, content func(*builder)) {
		b.AddASN1(number.ContextSpecific().Constructed(), func(b *builder) { b.AddASN1(kind, content) })
	}
	mechanismToken := func(b *builder) {
		b.AddASN1(initialToken, func(b *builder) {
			b.AddASN1ObjectIdentifier(kerberosID)
			b.AddUint16(requestID)
			b.AddBytes(request)
		})
	}
	var token builder
	token.AddASN1(initialToken, func(b *builder) {
		b.AddASN1ObjectIdentifier(spnegoID)
		field(b, 0, tag.SEQUENCE, func(b *builder) {
			field(b, 0, tag.SEQUENCE, func(b *builder) { b.AddASN1ObjectIdentifier(kerberosID) })
			field(b, 2, tag.OCTET_STRING, mechanismToken)
		})
	})
	return token.Bytes()
}
