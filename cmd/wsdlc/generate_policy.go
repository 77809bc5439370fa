package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/wsdl"
)

// reportPolicies warns of each assertion that wsse.FromPolicy cannot meet, which with Strict is an error.
func reportPolicies(cmd *cobra.Command, p config.Package, in *input) error {
	if !hasPolicy(in.contract) || (p.Quiet && !p.Strict) {
		return nil
	}
	services, err := generator.Describe(in.contract, in.options)
	severity := "warning"
	if p.Strict {
		severity = "error"
	}
	for _, service := range services {
		for _, requirement := range service.Security {
			if len(requirement.Options) > 0 {
				continue
			}
			tell(cmd, fmt.Sprintf("%s: %s: the security policy of %s", p.Output, severity, requirement))
			if p.Strict {
				err = errors.New("a security policy cannot be met; to generate the package anyway, leave out --strict")
			}
		}
	}
	return err
}

// hasPolicy spares most contracts from being planned again.
func hasPolicy(contract *wsdl.Contract) bool {
	for _, b := range contract.Bindings {
		if b.Policy != "" {
			return true
		}
	}
	return false
}
