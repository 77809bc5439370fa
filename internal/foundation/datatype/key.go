package datatype

import (
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Key is the same for two texts just if they stand for the same value, whatever their types.
type Key struct {
	// Primitive is None for a list.
	Primitive Primitive
	Text      string
}

// Key returns the key of a text, which should be valid.
func (t *Type) Key(text string, scope Scope) Key {
	text = t.Normalize(text)
	switch {
	case t.Item != nil && t.XSD11 && t.length(text) == 1: // a list of one equals its item
		return t.Item.Key(text, scope)
	case t.Item != nil:
		return t.listKey(text, scope)
	case t.Members != nil:
		if member := t.Member(text, scope); member != nil {
			return member.Key(text, scope)
		}
	case t.Primitive == QName:
		text, _ = expand(text, scope)
	}
	if t.Primitive == None {
		return Key{String, text}
	}
	return Key{t.Primitive, canonical(t.Primitive, text, t.XSD11)}
}

// listKey is a digest, since the names in a list can be far longer than their prefixes.
func (t *Type) listKey(text string, scope Scope) Key {
	digest := sha256.New()
	var buffer []byte
	for item := range xmlchar.Words(text) {
		key := t.Item.Key(item, scope)
		buffer = append(append(append(buffer[:0], byte(key.Primitive)), key.Text...), 0)
		digest.Write(buffer)
	}
	return Key{Text: string(digest.Sum(nil))}
}

func canonical(p Primitive, text string, xsd11 bool) string {
	switch p {
	case String, AnyURI, QName:
		return text
	case HexBinary:
		return strings.ToUpper(text)
	case Base64Binary:
		return strings.ReplaceAll(text, " ", "")
	case Boolean:
		if value, ok := ParseBool(text); ok {
			return strconv.FormatBool(value)
		}
	case Decimal:
		if n, ok := ParseNumber(text); ok {
			return n.String()
		}
	case Float, Double:
		if f, ok := parseFloat(text, p.Bits(), xsd11); ok {
			if f == 0 {
				return "0" // of either sign
			}
			return FormatFloat(f, p.Bits())
		}
	case Duration:
		if s, ok := ParseSpan(text); ok {
			return fmt.Sprint(s.Negative && s != Span{Negative: true}, s.Months, s.Seconds, ".", s.Fraction)
		}
	default:
		if m, ok := parseMoment(text, p, xsd11); ok {
			return fmt.Sprint(m.Zone != "", m.Time(time.UTC).Unix(), ".", m.Fraction)
		}
	}
	return text
}
