package derive

import (
	"encoding/hex"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// stream is what `openssl kdf TLS1-PRF` makes with SHA1 from "secret", and the default label followed by "nonce".
const stream = "f083452a7247df8456a8f4b2b13e3e14c5f926a1c67d5ec2052173144c4804088a1dbf21ba7dcd6b"

func read(content string) (*Token, error) {
	text := `<DerivedKeyToken xmlns="http://schemas.xmlsoap.org/ws/2005/02/sc">` + content + `</DerivedKeyToken>`
	document, err := dsig.Parse([]byte(text), dsig.Limits{}, func(dsig.Candidate) bool { return true })
	if err != nil {
		return nil, err
	}
	return Read(document.Kept[0])
}

const nonce = "<Nonce>bm9uY2U=</Nonce>"

func TestKeys(t *testing.T) {
	for content, want := range map[string]string{
		nonce: stream[:64],
		nonce + "<Offset>3</Offset><Length>24</Length>":            stream[6:54],
		nonce + "<Generation>1</Generation><Length>16</Length>":    stream[32:64],
		"<Label>" + defaultLabel + "no</Label><Nonce>bmNl</Nonce>": stream[:64],
	} {
		check.Equal(t, hex.EncodeToString(check.Must(read(content)).Key([]byte("secret"))), want)
	}
}

func TestRefusals(t *testing.T) {
	for content, cause := range map[string]string{
		"":                                       "has no Nonce",
		nonce + "<Length>1</Length>":             "must have 16 to 64 bytes",
		nonce + "<Generation>30000</Generation>": "an offset of at most",
		nonce + "<Offset>99999999999999</Offset>": "want a small number",
	} {
		_, err := read(content)
		check.Fails(t, err, cause)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(nonce + "<Offset>3</Offset><Generation>2</Generation><Length>24</Length><Label>l</Label>")
	f.Fuzz(func(t *testing.T, content string) {
		if token, err := read(content); err == nil && len(token.Key([]byte("secret"))) < 16 {
			t.Error("a key is too short")
		}
	})
}
