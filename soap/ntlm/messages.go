package ntlm

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"unicode/utf16"

	"github.com/Azure/go-ntlmssp"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
)

// Offsets and values from MS-NLMP, section 2.2.
const (
	negotiateFlagsAt = 12
	requestTarget    = 0x04

	targetInfoFieldAt = 40 // a length, the same again, and an offset
	challengeHeadSize = 48

	pairEnd            = 0
	pairTargetName     = 9
	pairChannelBinding = 10
)

var errBadChallenge = errors.New("the server's NTLM challenge is malformed")

// negotiateMessage also asks for the target, without which some servers send no target information.
func negotiateMessage() ([]byte, error) {
	message, err := ntlmssp.NewNegotiateMessage("", "")
	if err != nil {
		return nil, err
	}
	message[negotiateFlagsAt] |= requestTarget
	return message, nil
}

// bindChallenge returns a CHALLENGE message whose target information also holds the service's name
// and the channel binding. The answer repeats that information under the password's proof, which
// is how Extended Protection works.
func bindChallenge(challenge []byte, service string, binding httpauth.Binding) ([]byte, error) {
	if len(challenge) < challengeHeadSize {
		return nil, errBadChallenge
	}
	info, err := serverPairs(challenge)
	if err != nil {
		return nil, err
	}
	if len(info) == 0 && binding == (httpauth.Binding{}) {
		return challenge, nil // a server this old may need the LMv2 response, which target information displaces
	}
	var name []byte
	for _, unit := range utf16.Encode([]rune(service)) {
		name = binary.LittleEndian.AppendUint16(name, unit)
	}
	info = appendPair(info, pairChannelBinding, binding[:])
	info = appendPair(info, pairTargetName, name)
	info = appendPair(info, pairEnd, nil)
	if len(info) > math.MaxInt16 {
		return nil, errBadChallenge
	}
	bound := slices.Concat(challenge, info)
	field := bound[targetInfoFieldAt:]
	binary.LittleEndian.PutUint16(field, uint16(len(info)))
	binary.LittleEndian.PutUint16(field[2:], uint16(len(info)))
	binary.LittleEndian.PutUint32(field[4:], uint32(len(challenge)))
	return bound, nil
}

// serverPairs returns the target information without its end mark. It drops the pairs that only
// a client may set, since a relay could plant the values that the real server expects.
func serverPairs(challenge []byte) ([]byte, error) {
	field := challenge[targetInfoFieldAt:]
	length, offset := uint64(binary.LittleEndian.Uint16(field)), uint64(binary.LittleEndian.Uint32(field[4:]))
	if length == 0 {
		return nil, nil
	}
	if offset+length > uint64(len(challenge)) {
		return nil, errBadChallenge
	}
	var kept []byte
	for rest := challenge[offset : offset+length]; len(rest) >= 4; {
		id, end := binary.LittleEndian.Uint16(rest), 4+int(binary.LittleEndian.Uint16(rest[2:]))
		switch {
		case id == pairEnd:
			return kept, nil
		case end > len(rest):
			return nil, errBadChallenge
		case id != pairTargetName && id != pairChannelBinding:
			kept = append(kept, rest[:end]...)
		}
		rest = rest[end:]
	}
	return kept, nil
}

func appendPair(info []byte, id uint16, value []byte) []byte {
	info = binary.LittleEndian.AppendUint16(info, id)
	info = binary.LittleEndian.AppendUint16(info, uint16(len(value)))
	return append(info, value...)
}
