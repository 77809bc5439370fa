package dynamic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ErrNotFound matches the error for an operation or an element that the contract lacks.
var ErrNotFound = errors.New("the contract has no")

const seeInspect = "wsdlc inspect lists them"

// Operation finds an operation of the named binding or, if that is empty, of the first that has it.
// The name is that in the WSDL or else that of the Go method, which tells overloads apart.
func (c *Contract) Operation(binding, name string) (*soap.Binding, *soap.Operation, error) {
	bindings, err := c.bindingsNamed(binding)
	if err != nil {
		return nil, nil, err
	}
	var names []string
	for _, b := range bindings {
		if o := b.Operation(name); o != nil {
			return b, o, nil
		}
	}
	for _, b := range bindings {
		for _, o := range b.Operations {
			if o.Method == name {
				return b, o, nil
			}
			names = append(names, o.Name)
		}
	}
	hint := cmp.Or(suggest.Hint(name, names), seeInspect)
	if binding != "" {
		return nil, nil, fmt.Errorf("the binding %s has no operation %q; %s", binding, name, hint)
	}
	return nil, nil, fmt.Errorf("%w operation %q; %s", ErrNotFound, name, hint)
}

func (c *Contract) bindingsNamed(name string) (found []*soap.Binding, err error) {
	if name == "" {
		return c.Bindings, nil
	}
	var names []string
	for _, b := range c.Bindings {
		if b.Name.Local == name {
			found = append(found, b)
		}
		names = append(names, b.Name.Local)
	}
	if found != nil {
		return found, nil
	}
	for _, b := range c.Bindings {
		if c.Access[b].Variable == name {
			return []*soap.Binding{b}, nil
		}
	}
	return nil, fmt.Errorf("the contract has no SOAP binding %q; %s", name, cmp.Or(suggest.Hint(name, names), seeInspect))
}

// Element finds a global element by its local name, or by {namespace}name.
func (c *Contract) Element(name string) (xsd.Declaration, error) {
	var found []xsd.QName
	var names, spellings []string
	for _, e := range c.Schema.Tables.Elements {
		qualified := "{" + e.Space + "}" + e.Name
		if e.Name == name || qualified == name {
			found, spellings = append(found, xsd.QName{Space: e.Space, Local: e.Name}), append(spellings, qualified)
		}
		names = append(names, e.Name)
	}
	switch len(found) {
	case 0:
		return xsd.Declaration{}, fmt.Errorf("%w global element %q; %s", ErrNotFound, name, cmp.Or(suggest.Hint(name, names), listSome(names)))
	case 1:
		return xsd.Declaration{Schema: c.Schema, Name: found[0]}, nil
	}
	return xsd.Declaration{}, fmt.Errorf("several elements are named %s; write one of %s", name, strings.Join(spellings, ", "))
}

func listSome(names []string) string {
	const shown = 10
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	switch {
	case len(names) == 0:
		return "it declares none"
	case len(names) > shown:
		return fmt.Sprintf("it has %s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return "it has " + strings.Join(names, ", ")
}
