package storage

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Constant is a value of an enumeration that Go can spell.
type Constant struct {
	Value         plan.Literal
	Documentation string
}

func constants(t *schema.Type, values *datatype.Type, underlying plan.Type) (found []Constant) {
	if values.Item != nil {
		return nil
	}
	seen := map[plan.Literal]bool{}
	for _, source := range enumerationSources(t) {
		for _, text := range source.Facets.Enumeration {
			if value := Literal(underlying, values.Normalize(text)); value.Kind != 0 && !seen[value] {
				seen[value] = true
				found = append(found, Constant{Value: value, Documentation: source.ValueDocumentation[text]})
			}
		}
	}
	return found
}

// enumerationSources gives the type whose values t inherits or, for a union, its anonymous
// members, whose values would otherwise have no constants of the union's type.
func enumerationSources(t *schema.Type) (sources []*schema.Type) {
	for len(t.Facets.Enumeration) == 0 && t.Base != nil {
		t = t.Base
	}
	for _, member := range t.Members {
		if member.Name.Local == "" {
			sources = append(sources, member)
		}
	}
	return append(sources, t)
}

// Literal gives the zero Literal if Go has no way to spell the value.
func Literal(underlying plan.Type, text string) plan.Literal {
	token := func(valid bool, spelling string) plan.Literal {
		if !valid {
			return plan.Literal{}
		}
		return plan.Literal{Kind: plan.TokenLiteral, Text: spelling}
	}
	bits, _ := strconv.Atoi(strings.TrimLeft(underlying.Name, "uint"))
	switch {
	case underlying == stringType:
		return plan.Literal{Kind: plan.StringLiteral, Text: text}
	case underlying == qnameType:
		var name schema.Name
		_ = name.UnmarshalText([]byte(text)) // the loader wrote it in this form
		return plan.Literal{Kind: plan.QNameLiteral, Text: name.Local, Space: name.Space}
	case underlying == named("bool"):
		value, valid := datatype.ParseBool(text)
		return token(valid, strconv.FormatBool(value))
	case bits == 0:
		return plan.Literal{}
	case underlying.Name[0] == 'u':
		value, err := strconv.ParseUint(cmp.Or(strings.TrimLeft(text, "+-0"), "0"), 10, bits)
		return token(err == nil && (value == 0 || text[0] != '-'), strconv.FormatUint(value, 10))
	}
	value, err := strconv.ParseInt(text, 10, bits)
	return token(err == nil, strconv.FormatInt(value, 10))
}
