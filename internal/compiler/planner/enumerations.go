package planner

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (p *planner) nameEnumerations() {
	var functions, constants []naming.Request
	for _, t := range p.types {
		if t.Complex || !isDeclared(t) {
			continue
		}
		s := p.simpleOf(t)
		constants = append(constants, p.addConstants(t, s)...)
		if len(s.Constants) > 0 && len(p.values.Of(t.Type).Enumeration()) > 0 {
			functions = append(functions,
				naming.Request{Name: t.id + "Values", Alternative: t.id + "ValueList", Key: t.id, Into: &s.Values},
				naming.Request{Name: "Parse" + t.id, Alternative: "Parse" + t.id + "Value", Key: t.id, Into: &s.Parser})
		}
	}
	p.assign(&p.scope, "", functions)
	for i, r := range constants {
		if r.Alternative == r.Name && p.scope.Has(r.Name) {
			constants[i].Alternative += "Value"
		}
	}
	p.assign(&p.scope, "", constants)
}

func (p *planner) addConstants(t *typeInfo, s *plan.Simple) (requests []naming.Request) {
	seen := map[plan.Literal]bool{}
	for _, source := range enumerationSources(t.Type) {
		for _, text := range source.Facets.Enumeration {
			value := literal(s.Underlying, p.values.Of(t.Type).Normalize(text))
			if value.Kind == 0 || seen[value] || p.values.Of(t.Type).Item != nil {
				continue
			}
			seen[value] = true
			constant := &plan.Constant{Value: value, Doc: paragraphs(source.ValueDocumentation[text])}
			name, spelled := naming.Constant(t.id, value.Text)
			s.Constants = append(s.Constants, constant)
			requests = append(requests, naming.Request{
				Name: name, Tag: p.tags[value.Space], Alternative: spelled, Key: t.id + " " + value.Text + " " + value.Space, Into: &constant.Name,
			})
		}
	}
	return requests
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

// literal gives the zero Literal if Go has no way to spell the value.
func literal(underlying plan.Type, text string) plan.Literal {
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
