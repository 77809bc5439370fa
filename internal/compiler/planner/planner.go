// Package planner decides every Go name and shape for a contract.
//
// It works in three passes: it surveys the whole contract, names everything, and builds the
// plan. Only then does it leave out what was not asked for, so that names never depend on that.
package planner

import (
	"errors"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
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
}

type planner struct {
	Options
	contract *wsdl.Contract
	values   valuespace.Cache
	errs     []error

	types    []*typeInfo
	infos    map[*schema.Type]*typeInfo
	items    []*itemInfo
	shared   map[string]*itemInfo
	roots    []*rootInfo
	rootOf   map[rootKey]*rootInfo
	services []*serviceInfo
	parts    map[string]*schema.Type
	mapped   map[*schema.Type]plan.Type

	tags      map[string]string
	scope     naming.Scope
	placeName map[string]string
	renamable []string
	renamed   map[string]bool
}

// Plan decides the package for a contract. It fails only if the options do not fit the contract.
func Plan(contract *wsdl.Contract, options Options) (*plan.Package, error) {
	p := &planner{
		Options: options, contract: contract, values: valuespace.Cache{}, infos: map[*schema.Type]*typeInfo{},
		shared: map[string]*itemInfo{}, rootOf: map[rootKey]*rootInfo{}, parts: map[string]*schema.Type{},
		mapped: map[*schema.Type]plan.Type{}, placeName: map[string]string{}, renamed: map[string]bool{},
	}
	p.survey()
	p.resolveMappings()
	p.nameEverything()
	p.breakRecursion()
	pkg := p.build(p.selection())
	p.checkRenames()
	if len(p.errs) > 0 {
		return nil, errors.Join(p.errs...)
	}
	return pkg, nil
}
