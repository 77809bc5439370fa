// Package planner decides every Go name and shape for a contract.
//
// It works in phases, each a package beneath this one. A phase reads what the earlier ones
// gave, and changes none of it:
//
//  1. survey lists the types, fields, root elements and services;
//  2. storage decides how Go holds each value;
//  3. names gives every Go name;
//  4. selection finds what the chosen operations reach.
//
// This package then builds the plan from those. Only the last phase knows which operations
// were chosen, so no name or shape depends on that.
package planner

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/selection"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Options are those of package generator, which documents them.
type Options struct {
	Package            string
	BigIntegers        bool
	Operations         []string
	NoClient, NoServer bool
	Embed              bool
	Rename             map[string]string
	Map                map[string]string
	Getters            bool
}

// decisions are what the phases gave.
type decisions struct {
	contract *survey.Contract
	storage  *storage.Storage
	names    *names.Names
	chosen   *selection.Selection
}

// Plan decides the package for a contract. It fails only if the options do not fit the contract.
func Plan(contract *wsdl.Contract, options Options) (*plan.Package, error) {
	d, err := decide(contract, options)
	if err != nil {
		return nil, err
	}
	return build(d, options), nil
}

// decide goes on after an error, to report every option that is wrong.
func decide(contract *wsdl.Contract, options Options) (*decisions, error) {
	surveyed := survey.Of(contract)
	held, mapErr := storage.Decide(surveyed, storage.Options{BigIntegers: options.BigIntegers, Map: options.Map})
	named, renameErr := names.Assign(surveyed, held, names.Options{Rename: options.Rename, Getters: options.Getters})
	chosen, operationErr := selection.Of(surveyed, named, options.Operations)
	return &decisions{surveyed, held, named, chosen}, errors.Join(mapErr, renameErr, operationErr)
}
