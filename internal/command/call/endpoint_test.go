package call_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestDefaultEndpoint(t *testing.T) {
	const plain, secure = "http://a.example/soap", "https://a.example/soap"
	for _, c := range []struct {
		addresses      []string
		contract       string
		hasCredentials bool
		refusal        string
	}{
		{[]string{secure}, "a.wsdl", true, ""},
		{[]string{plain}, "a.wsdl", false, ""},
		{[]string{plain}, "http://a.example/soap?wsdl", true, ""},
		{[]string{"http://A.example:80/soap"}, "http://a.example/soap?wsdl", true, ""},
		{[]string{"https://a.example:443/soap"}, "http://a.example/soap?wsdl", true, ""},
		{[]string{"http://a.example:8080/soap"}, "http://a.example/soap?wsdl", true, "not on the server"},
		{[]string{"http://a.example:443/soap"}, "https://a.example/soap?wsdl", true, "not on the server"},
		{nil, "a.wsdl", false, "no address"},
		{[]string{plain, secure}, "a.wsdl", false, plain + ", " + secure},
		{[]string{"REPLACE_WITH_ACTUAL_URL"}, "a.wsdl", false, "not an HTTP URL"},
		{[]string{plain}, "a.wsdl", true, "without TLS"},
		{[]string{plain}, "https://a.example/soap?wsdl", false, "not on the server"},
		{[]string{secure}, "https://b.example/a.wsdl", false, "not on the server"},
	} {
		endpoint, err := call.DefaultEndpoint(c.addresses, c.contract, c.hasCredentials)
		if c.refusal != "" {
			check.Fails(t, err, c.refusal, "--url")
			continue
		}
		check.OK(t, err)
		check.Equal(t, endpoint, c.addresses[0])
	}
}
