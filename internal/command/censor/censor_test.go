package censor_test

import (
	"net/url"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestText(t *testing.T) {
	parse := func(text string) *url.URL { return check.Must(url.Parse(text)) }
	for _, c := range []struct {
		list       censor.List
		text, want string
	}{
		{censor.List{"", "abcd", "cdef"}, "an abcdef, a cdef", "an [hidden], a [hidden]"},
		{censor.List{"secret", "den"}, "secret", "[hidden]"},
		{censor.Secret(`a&"b`), `a&"b a&amp;"b a&amp;&quot;b a%26%22b`, "[hidden] [hidden] [hidden] [hidden]"},
		{censor.URL(parse("http://h/?lang=en&key=ab%2fcd")), "en ab%2fcd ab/cd", "en [hidden] [hidden]"},
		{censor.URL(parse("http://me:pw@h/")), "me pw bWU6cHc=", "me [hidden] [hidden]"},
		{censor.HTTPHeader("Authorization", "Basic bWU6cHc="), "Basic: pw bWU6cHc=", "Basic: [hidden] [hidden]"},
		{censor.HTTPHeader("cookie", ` id="first"; lang=en; key=second`), "first en second", "[hidden] en [hidden]"},
		{censor.Addresses(parse("http://erp01/svc")), "ERP01 at http://erp01/svc", "[hidden] at [hidden]"},
		{censor.Addresses(parse("http://orders:81/")), "no orders at orders:81", "no orders at [hidden]"},
	} {
		check.Equal(t, c.list.Text(c.text), c.want)
	}
}

func TestJSONKeepsItsKeys(t *testing.T) {
	got := censor.List{"Key", `a"b`}.JSON([]byte(`{"Key":"a Key","Other":["a\"b",1]}`))
	check.Equal(t, string(got), `{"Key":"a [hidden]","Other":["[hidden]",1]}`)
}
