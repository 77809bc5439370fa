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

// IsBase64 reports whether [DecodeBase64] would succeed, and takes no memory for that.
func IsBase64[S string | []byte](text S) bool {
	_, ok := squeezeBase64(nil, text)
	return ok
}

// DecodeBase64InPlace overwrites the text, even if it fails.
func DecodeBase64InPlace(text []byte) ([]byte, bool) { return squeezeBase64(text, text) }

// squeezeBase64 drops white space through a small buffer, since the text can be a large
// attachment. It never writes further into out than it has read of text. If out is nil, it
// only checks.
func squeezeBase64[S string | []byte](out []byte, text S) ([]byte, bool) {
	var buffer, unwanted [1024]byte
	size, padded := 0, false
	for len(text) > 0 {
		chunk := buffer[:0]
		for ; len(text) > 0 && len(chunk) < len(buffer); text = text[1:] {
			if !xmlchar.IsSpace(text[0]) {
				chunk = append(chunk, text[0])
			}
		}
		into := unwanted[:]
		if out != nil {
			into = out[size:]
		}
		n, err := strictBase64.Decode(into, chunk)
		if err != nil || (padded && n > 0) {
			return nil, false
		}
		size, padded = size+n, bytes.HasSuffix(chunk, []byte{'='})
	}
	size = min(size, len(out))
	return out[:size:size], true
}
