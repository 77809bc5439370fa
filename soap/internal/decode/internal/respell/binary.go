package respell

import (
	"encoding/base64"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// unescape undoes what base64 suffers when it is escaped once too often for XML, JSON or a URL.
// None of these sequences can be part of the data.
var unescape = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer(
		"\r", "", "\n", "", "\t", "",
		"&#13;", "", "&#10;", "", "&#xD;", "", "&#xd;", "", "&#xA;", "", "&#xa;", "",
		`\r`, "", `\n`, "", `\/`, "/",
		"%0D", "", "%0d", "", "%0A", "", "%0a", "",
		"%2B", "+", "%2b", "+", "%2F", "/", "%2f", "/", "%3D", "=", "%3d", "=",
	)
})

var dataURLHead = form(`(?i)data:[^,]*;base64`)

func spellBase64(text string) (string, bool) {
	if head, rest, found := strings.Cut(text, ","); found && len(head) <= longest && dataURLHead().MatchString(head) {
		text = rest
	}
	text = unescape().Replace(withoutIndentation(text))
	// A space within a line is a plus sign that a form decoded, or shows that this is prose.
	if strings.Contains(text, " ") {
		return "", false
	}
	alphabet := base64.RawStdEncoding
	if strings.ContainsAny(text, "-_") {
		alphabet = base64.RawURLEncoding
	}
	data, ok := decodePieces(alphabet, text)
	return base64.StdEncoding.EncodeToString(data), ok
}

func withoutIndentation(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for line := range strings.Lines(text) {
		out.WriteString(xmlchar.Trim(line))
	}
	return out.String()
}

// decodePieces reads base64 that was encoded a buffer at a time, each with padding of its own.
// The last piece may have too little padding or too much.
func decodePieces(alphabet *base64.Encoding, text string) ([]byte, bool) {
	data := make([]byte, 0, alphabet.DecodedLen(len(text)))
	strict := alphabet.Strict()
	for text != "" {
		piece, _, _ := strings.Cut(text, "=")
		rest := strings.TrimLeft(text[len(piece):], "=")
		padding := len(text) - len(piece) - len(rest)
		padded := padding <= 2 && (len(piece)+padding)%4 == 0
		if piece == "" || (rest != "" && !padded) {
			return nil, false
		}
		// Without the right padding, bits that are left over show that the text was cut off.
		encoding := strict
		if padded {
			encoding = alphabet
		}
		var err error
		if data, err = encoding.AppendDecode(data, []byte(piece)); err != nil {
			return nil, false
		}
		text = rest
	}
	return data, true
}

func spellHex(text string) (string, bool) {
	if len(text) > 2 && strings.EqualFold(text[:2], "X'") && strings.HasSuffix(text, "'") {
		text = text[2 : len(text)-1]
	}
	// Dashes and colons must set off single bytes: the groups of a GUID have two byte orders.
	bytewise := strings.ContainsAny(text, "-:")
	var out strings.Builder
	out.Grow(len(text))
	for group := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune("-: \t\r\n", c) }) {
		for _, prefix := range []string{"0x", "0X", `\x`} {
			group = strings.TrimPrefix(group, prefix)
		}
		if len(group)%2 != 0 || (bytewise && len(group) != 2) {
			return "", false
		}
		out.WriteString(group)
	}
	return out.String(), !bytewise || (text[0] != '-' && out.Len() > 2)
}
