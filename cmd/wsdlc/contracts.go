package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/wsdl"
)

// splitContracts returns the entries of each contract that the arguments name. A file whose name
// ends in .xsd is no contract of its own, but is read with each of the others.
func splitContracts(args []string) (contracts [][]string) {
	isSchema := func(entry string) bool { return strings.EqualFold(filepath.Ext(entry), ".xsd") }
	schemas := slices.DeleteFunc(slices.Clone(args), func(entry string) bool { return !isSchema(entry) })
	for _, entry := range args {
		if !isSchema(entry) {
			contracts = append(contracts, append([]string{entry}, schemas...))
		}
	}
	if contracts == nil {
		return [][]string{schemas}
	}
	return contracts
}

// loadEach reads each contract by itself, since two services can give one name to different things.
func loadEach(cmd *cobra.Command, source config.Source, operations ...string) (models []*wsdl.Contract, err error) {
	for _, entries := range splitContracts(source.Contracts) {
		source.Contracts = entries
		model, err := load(cmd, source, operations...)
		if err != nil {
			return nil, err
		}
		models = append(models, model)
	}
	return models, nil
}
