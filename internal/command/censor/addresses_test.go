package censor_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestAddressesIn(t *testing.T) {
	var many string
	for i := range 100 {
		many += fmt.Sprintf("10.0.0.%d failed; ", i)
	}
	for text, want := range map[string]string{ // an empty want means that nothing is hidden
		"no endpoint at net.tcp://billing/Pay.svc.": "no endpoint at [hidden].",
		"(jdbc:postgresql://db/orders?user=me)":     "(jdbc:[hidden])",
		`cannot open \\files\in\a.xml`:              "cannot open [hidden]",
		"db01:5432, db.example.com:1433":            "[hidden], [hidden]",
		"unknown host pay.corp.example.com.":        "unknown host [hidden].",
		"refused: billing/10.1.2.3:8443":            "refused: [hidden]",
		"192.168.0.7 and [fd00::7] are down":        "[hidden] and [[hidden]] are down",
		"{http://10.1.2.3/ns}Order":                 "{http://[hidden]/ns}Order",
		many:                                        "[hidden]",
		"no method for {http://example.com/}Order":  "",
		"code:404 at 2026-03-02T10:30:00+01:00":     "",
		"ORA-00942: Version=4.0.0.0, 1.10.0.0.1":    "",
		"ann@example.com has no local account":      "",
	} {
		check.Equal(t, censor.AddressesIn(text).Text(text), cmp.Or(want, text))
	}
}
