package main

import (
	"testing"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestAnImportGetsCredentialsOnlyOnTheImportersServer(t *testing.T) {
	importer := config.Source{Contracts: []string{"https://a.example/orders.wsdl"}, Settings: download.Settings{User: "ada"}}
	for contract, want := range map[string]string{
		"https://a.example/common.xsd":      "ada",
		"https://A.example:443/common.xsd":  "ada",
		"https://a.example:8443/common.xsd": "",
		"http://a.example/common.xsd":       "",
		"https://b.example/common.xsd":      "",
	} {
		check.Equal(t, importSource(importer, []string{contract}).User, want)
	}
}
