// Package jsonapi lays contracts out as a JSON API: the path of each operation, and the HTTP
// headers that stand for its SOAP headers. Package openapi describes that API, and package gateway
// serves it.
package jsonapi

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Options choose what the API has.
type Options struct {
	// Operations are patterns of [path.Match], for names in the WSDL or in Go. Empty means all.
	Operations []string
	// Bindings are names in the WSDL or in Go. A port type that has none of them uses its default.
	Bindings    []string
	BigIntegers bool
}

// API is the operations of some contracts.
type API struct {
	Contracts []*Contract
	// Services are those that have a chosen operation.
	Services []*Service
}

// Contract is a contract with its plan, and the tables that the runtime works from.
type Contract struct {
	*dynamic.Contract
	Model *wsdl.Contract
	Types *Types
	// portTypes are the names of its services, chosen or not.
	portTypes []string
}

// Service is a port type, as one of its bindings carries it.
type Service struct {
	// Name is the first segment of its paths.
	Name       string
	Doc        plan.Doc
	Contract   *Contract
	Binding    *soap.Binding
	Operations []*Operation
}

// Operation is one POST of the API.
type Operation struct {
	*soap.Operation
	// Path is "/Service/Operation", unescaped, and ID a name that no other operation has.
	Path, ID      string
	Documentation string
	Planned       *plan.Operation

	RequestHeaders, ResponseHeaders []Header
}

// New lays out the contracts. It fails if an option names something that none of them has.
func New(models []*wsdl.Contract, options Options) (*API, error) {
	api := new(API)
	for _, model := range models {
		tables, err := dynamic.New(model, dynamic.Options{BigIntegers: options.BigIntegers, KeepPlan: true})
		if err != nil {
			return nil, err
		}
		contract := &Contract{Contract: tables, Model: model, Types: NewTypes(tables)}
		api.Contracts = append(api.Contracts, contract)
		for _, planned := range tables.Plan.Services {
			api.Services = append(api.Services, newService(contract, planned, options.Bindings))
		}
	}
	api.name() // before the choice, which therefore changes no path
	if err := api.checkBindings(options.Bindings); err != nil {
		return nil, err
	}
	return api, api.choose(options.Operations)
}

func newService(contract *Contract, planned *plan.Service, wanted []string) *Service {
	isWanted := func(b *plan.Binding) bool {
		return slices.Contains(wanted, b.Local) || slices.Contains(wanted, b.Variable)
	}
	binding := planned.Bindings[max(slices.IndexFunc(planned.Bindings, isWanted), 0)]
	name := xsd.QName{Space: binding.Space, Local: binding.Local}
	s := &Service{Name: planned.Name, Doc: planned.Doc, Contract: contract}
	s.Binding = contract.Bindings[slices.IndexFunc(contract.Bindings, func(b *soap.Binding) bool { return b.Name == name })]
	declared := contract.Model.Bindings[slices.IndexFunc(contract.Model.Bindings, func(b *wsdl.Binding) bool { return b.Name == name })]
	documentation := map[string]string{}
	for _, o := range declared.Operations {
		documentation[o.Name.Local] = cmp.Or(documentation[o.Name.Local], o.Documentation)
	}
	for i, o := range s.Binding.Operations {
		p := binding.Operations[i]
		s.Operations = append(s.Operations, &Operation{
			Operation: o, Documentation: documentation[o.Name], Planned: p,
			RequestHeaders: headersOf(o.Request, p.Input), ResponseHeaders: headersOf(o.Response, p.Output),
		})
	}
	return s
}

// name gives each operation its path and ID. Port types of one name share their paths, as when each
// file has one operation, unless their operations clash too.
func (api *API) name() {
	paths, uses := map[string]bool{}, map[string]int{}
	for _, s := range api.Services {
		clashes := func(o *Operation) bool { return paths["/"+s.Name+"/"+s.segment(o)] }
		for stem, n := s.Name, 2; slices.ContainsFunc(s.Operations, clashes); n++ {
			s.Name = stem + strconv.Itoa(n)
		}
		s.Contract.portTypes = append(s.Contract.portTypes, s.Name)
		for _, o := range s.Operations {
			o.Path, o.ID = Unique(paths, "/"+s.Name+"/"+s.segment(o)), s.segment(o)
			uses[o.ID]++
		}
	}
	ids := map[string]bool{}
	for _, s := range api.Services {
		for _, o := range s.Operations {
			if uses[o.ID] > 1 {
				o.ID = s.Name + "_" + o.ID
			}
			o.ID = Unique(ids, o.ID)
		}
	}
}

// segment returns the operation's name in the WSDL or, for an overload after the first, in Go.
func (s *Service) segment(o *Operation) string {
	if s.Binding.Operation(o.Name) != o.Operation {
		return o.Method
	}
	return o.Name
}

// Unique returns name, with a number after it if it is taken, and marks the result as taken.
func Unique(taken map[string]bool, name string) string {
	for stem, n := name, 2; taken[name]; n++ {
		name = stem + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

// CheckService returns an error unless one of the models has a service of that name.
func (api *API) CheckService(name string, models ...*wsdl.Contract) error {
	var names []string
	for _, c := range api.Contracts {
		if slices.Contains(models, c.Model) {
			names = append(names, c.portTypes...)
		}
	}
	if !slices.Contains(names, name) {
		return fmt.Errorf("there is no port type %q; choose from %s", name, strings.Join(names, ", "))
	}
	return nil
}

func (api *API) checkBindings(wanted []string) error {
	var names []string
	for _, c := range api.Contracts {
		for _, b := range c.Plan.Bindings {
			names = append(names, b.Local, b.Variable)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return fmt.Errorf("there is no SOAP binding %q; %s", name, hint(name, names))
		}
	}
	return nil
}

// choose drops the operations that match none of the patterns.
func (api *API) choose(patterns []string) error {
	if len(patterns) == 0 {
		return nil
	}
	chosen := map[*Operation]bool{}
	var errs []error
	for _, pattern := range patterns {
		errs = append(errs, api.addMatches(chosen, pattern))
	}
	for _, s := range api.Services {
		s.Operations = slices.DeleteFunc(s.Operations, func(o *Operation) bool { return !chosen[o] })
	}
	api.Services = slices.DeleteFunc(api.Services, func(s *Service) bool { return len(s.Operations) == 0 })
	return errors.Join(errs...)
}

func (api *API) addMatches(chosen map[*Operation]bool, pattern string) error {
	if _, err := path.Match(pattern, ""); err != nil {
		return fmt.Errorf("the operation pattern %q is malformed", pattern)
	}
	matches := func(name string) bool {
		ok, _ := path.Match(pattern, name)
		return ok
	}
	var names []string
	found := false
	for _, s := range api.Services {
		for _, o := range s.Operations {
			if names = append(names, o.Name); matches(o.Name) || matches(o.Method) || matches(o.Path[1:]) {
				chosen[o], found = true, true
			}
		}
	}
	if !found {
		return fmt.Errorf("no operation matches %q; %s", pattern, hint(pattern, names))
	}
	return nil
}

func hint(given string, names []string) string {
	return cmp.Or(suggest.Hint(given, names), "wsdlc inspect lists them")
}
