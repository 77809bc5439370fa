package sample

import (
	"encoding/base64"
	"iter"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

const maxLength = 1 << 16

var usual = map[datatype.Primitive][]string{
	datatype.None: {"text"}, datatype.String: {"text", "en"}, datatype.AnyURI: {"https://example.com/"}, datatype.QName: {"name"},
	datatype.Boolean: {"true", "false", "1", "0"}, datatype.Decimal: {"1", "0", "-1"}, datatype.Float: {"1.5"}, datatype.Double: {"1.5"},
	datatype.HexBinary: {"CAFE"}, datatype.Base64Binary: {"ZXhhbXBsZQ=="}, datatype.Duration: {"PT1H", "P1D", "P1M", "P100Y", "-P100Y"},
	datatype.DateTime: {"2025-01-02T15:04:05Z", "2025-01-02T15:04:05", "2025-01-02T15:04:05.000Z", "2025-01-02T15:04:05+01:00", "9000-01-01T00:00:00Z", "0002-01-01T00:00:00Z"},
	datatype.Date:     {"2025-01-02", "2025-01-02Z", "2025-01-02+01:00", "9000-01-01", "0002-01-01"},
	datatype.Time:     {"15:04:05Z", "15:04:05", "23:59:59", "00:00:00"},
	datatype.GYear:    {"2025", "9000", "0002"}, datatype.GYearMonth: {"2025-01", "9000-01", "0002-01"},
	datatype.GMonth: {"--01", "--12"}, datatype.GMonthDay: {"--01-01", "--12-31"}, datatype.GDay: {"---01", "---31"},
}

// setValue prefers what the schema itself suggests, and then what the name does.
func (b *builder) setValue(n *node, declared *model.Field, t *model.Type) {
	n.values, n.isFixed = valuesOf(t), declared.Has(bind.Fixed)
	var preferred []string
	if declared.Has(bind.Default | bind.Fixed) {
		preferred = append(preferred, declared.Value)
	}
	if n.values.Builtin == "ID" {
		b.ids++
		preferred = append(preferred, "id"+strconv.Itoa(b.ids))
	}
	text, found := firstValid(n.values, slices.Values(slices.Concat(b.variedValues(n.values, n.isFixed), preferred, successes(n.name.Local, n.values), plausible(n, t.Name.Local))))
	if !found {
		text, found = b.fallback(n.values)
	}
	if !found {
		text, found = assertedValue(t)
	}
	if n.text = text; !found {
		b.fail(n, "no value was found that meets every facet")
	}
	if b.textSize += len(text); b.textSize > maxTextSize {
		b.fail(n, "the smallest valid message has more than %d bytes of text", maxTextSize)
	}
}

func (c *catalog) fallback(t *datatype.Type) (text string, found bool) {
	if text, found = c.fallbacks[t]; found {
		return text, true
	}
	if text, found = firstValid(t, candidates(t)); found {
		c.fallbacks[t] = text
	}
	return text, found
}

func firstValid(t *datatype.Type, texts iter.Seq[string]) (string, bool) {
	for text := range texts {
		if t.Check(text, nil) == nil {
			return text, true
		}
	}
	return "", false
}

// candidates go from the most readable to those that only a facet suggests.
func candidates(t *datatype.Type) iter.Seq[string] {
	texts := slices.Concat(t.Enumeration(), usual[t.Primitive])
	if t.Item != nil || t.Members != nil {
		texts = slices.Clone(t.Enumeration())
	}
	for _, member := range t.Members {
		if text, found := firstValid(member, candidates(member)); found {
			texts = append(texts, text)
		}
	}
	var patterns []string
	lengths := []int{1}
	for at := t; at != nil; at = at.Base {
		f := at.Facets
		patterns, texts = append(patterns, f.Patterns...), append(texts, nearBounds(t, f)...)
		for _, facet := range []string{f.Length, f.MinLength, f.MaxLength} {
			if length, err := strconv.Atoi(facet); err == nil && length <= maxLength {
				lengths = append(lengths, length)
			}
		}
	}
	for _, length := range lengths {
		texts = append(texts, ofLength(t, length))
	}
	return func(yield func(string) bool) {
		for _, text := range texts {
			if !yield(text) {
				return
			}
		}
		matches(patterns, lengths)(yield)
	}
}

func ofLength(t *datatype.Type, length int) string {
	switch {
	case t.Item != nil:
		item, _ := firstValid(t.Item, candidates(t.Item))
		return strings.TrimSpace(strings.Repeat(item+" ", length))
	case t.Primitive == datatype.HexBinary:
		return strings.Repeat("00", length)
	case t.Primitive == datatype.Base64Binary:
		return base64.StdEncoding.EncodeToString(make([]byte, length))
	}
	return strings.Repeat("x", length)
}

func nearBounds(t *datatype.Type, f datatype.Facets) (texts []string) {
	for _, bound := range []string{f.MinInclusive, f.MaxInclusive, f.MinExclusive, f.MaxExclusive} {
		if bound != "" {
			texts = append(texts, bound)
		}
		number, ok := new(big.Rat), false
		if t.Primitive == datatype.Decimal || t.Primitive == datatype.Float || t.Primitive == datatype.Double {
			number, ok = number.SetString(bound)
		}
		for digits, step := 0, int64(1); ok && digits <= 6; digits, step = digits+1, step*10 {
			for _, sign := range []int64{1, -1} {
				texts = append(texts, new(big.Rat).Add(number, big.NewRat(sign, step)).FloatString(digits))
			}
		}
	}
	return texts
}
