package datatype

import (
	"bytes"
	"encoding/base64"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

var strictBase64 = base64.StdEncoding.Strict()

// DecodeBase64 reads xs:base64Binary, which may have white space anywhere.
func DecodeBase64(text []byte) ([]byte, bool) {
	out := make([]byte, strictBase64.DecodedLen(len(text)))
	if bytes.IndexByte(text, ' ') < 0 && bytes.IndexByte(text, '\t') < 0 {
		n, err := strictBase64.Decode(out, text) // passes over line breaks itself
		return out[:n], err == nil
	}
	return squeezeBase64(out, text)
}

// DecodeBase64InPlace overwrites the text, even if it fails.
func DecodeBase64InPlace(text []byte) ([]byte, bool) { return squeezeBase64(text, text) }

// squeezeBase64 drops white space through a small buffer, since the text can be a large
// attachment. It never writes further into out than it has read of text.
func squeezeBase64(out, text []byte) ([]byte, bool) {
	var buffer [1024]byte
	size, padded := 0, false
	for len(text) > 0 {
		chunk := buffer[:0]
		for ; len(text) > 0 && len(chunk) < len(buffer); text = text[1:] {
			if !xmlchar.IsSpace(text[0]) {
				chunk = append(chunk, text[0])
			}
		}
		n, err := strictBase64.Decode(out[size:], chunk)
		if err != nil || (padded && n > 0) {
			return nil, false
		}
		size, padded = size+n, bytes.HasSuffix(chunk, []byte{'='})
	}
	return out[:size:size], true
}
