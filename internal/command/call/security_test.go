package call_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
)

func TestUnmetPolicyNamesTheFlag(t *testing.T) {
	policy := wsdl.Security{UsernameToken: true, PasswordDigest: true, Signature: true}
	check.Equal(t, call.Security{}.Unmet(policy), []string{"a UsernameToken: add --username-token digest", "a signature: add --sign"})
	check.Equal(t, call.Security{Token: "digest", Sign: "key.pem"}.Unmet(policy), nil)
}
