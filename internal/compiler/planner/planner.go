// Package planner decides every Go name and shape for a contract.
//
// It works in phases, each a package beneath this one. A phase reads what the earlier ones
// gave, and changes none of it:
//
//  1. survey lists the types, fields, root elements and services;
//  2. sharing pairs the types with those that imported packages have;
//  3. storage decides how Go holds each value;
//  4. names gives every Go name;
//  5. selection finds what the chosen operations reach.
//
// This package then builds the plan from those. Only the last phase knows which operations
// were chosen, so no name or shape depends on that. An imported package goes through the same
// phases first.
package planner

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/names"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/selection"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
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
	Imports            []Import
	NoInit             bool
	// Guessed says that these are the options of an importing package, whose Map may not fit.
	Guessed bool
	Getters bool
	// StdMethods is empty, which stands for all, if they are not known.
	StdMethods plan.StdMethods
}

// decisions are what the phases gave.
type decisions struct {
	library  *library
	contract *survey.Contract
	shared   *sharing.Shared
	storage  *storage.Storage
	names    *names.Names
	chosen   *selection.Selection
}

// Plan decides the package for a contract. It fails only if the options do not fit the contract.
func Plan(contract *wsdl.Contract, options Options) (*plan.Package, error) {
	d, err := newLibrary().decide(contract, options)
	if err != nil {
		return nil, err
	}
	return build(d, options), nil
}

// decide goes on after an error in a phase, to report every option that is wrong.
func (l *library) decide(contract *wsdl.Contract, options Options) (*decisions, error) {
	sources, err := l.open(options.Imports)
	if err != nil {
		return nil, err
	}
	surveyed := survey.Of(contract)
	shared := sharing.Find(surveyed, sources, options.NoInit)
	held, mapErr := storage.Decide(surveyed, shared, l.storages, storage.Options{BigIntegers: options.BigIntegers, Map: options.Map, Guessed: options.Guessed})
	named, renameErr := names.Assign(surveyed, shared, l.names, held, names.Options{Rename: options.Rename, Getters: options.Getters})
	chosen, operationErr := selection.Of(surveyed, named, options.Operations)
	return &decisions{l, surveyed, shared, held, named, chosen}, errors.Join(mapErr, renameErr, operationErr)
}
