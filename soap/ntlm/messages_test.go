package ntlm

import (
	"encoding/binary"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func challengeWith(info string) []byte {
	message := make([]byte, challengeHeadSize)
	binary.LittleEndian.PutUint16(message[targetInfoFieldAt:], uint16(len(info)))
	binary.LittleEndian.PutUint32(message[targetInfoFieldAt+4:], challengeHeadSize)
	return append(message, info...)
}

func TestNegotiateAsksForTheTarget(t *testing.T) {
	check.Equal(t, check.Must(negotiateMessage())[12]&4, 4)
}

func TestOnlyTheClientSetsTheBinding(t *testing.T) {
	const domain, planted, end = "\x02\x00\x02\x00D\x00", "\x0a\x00\x02\x00no\x09\x00\x02\x00no", "\x00\x00\x00\x00"
	challenge := challengeWith(domain + planted + end)
	bound := check.Must(bindChallenge(challenge, "H/x", httpauth.Binding([]byte("0123456789abcdef"))))
	check.Equal(t, string(bound[len(challenge):]), domain+"\x0a\x00\x10\x000123456789abcdef"+"\x09\x00\x06\x00H\x00/\x00x\x00"+end)
	check.Equal(t, string(check.Must(serverPairs(bound))), domain)
}

func TestMalformedChallenges(t *testing.T) {
	whole := challengeWith("\x02\x00\x02\x00D\x00")
	for _, challenge := range [][]byte{nil, whole[:40], whole[:len(whole)-1], challengeWith("\x02\x00\xff\xffD\x00")} {
		_, err := bindChallenge(challenge, "H/x", httpauth.Binding{})
		check.Fails(t, err, "malformed")
	}
}
