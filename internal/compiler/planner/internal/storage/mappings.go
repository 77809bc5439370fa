package storage

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/compiler/valuespace"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// mappings are the user's own Go types for simple types.
type mappings struct {
	types map[*survey.Type]plan.Type
	local []string // the names of those that are in the generated package
}

func resolveMappings(contract *survey.Contract, values valuespace.Cache, wanted map[string]string) (mappings, error) {
	m := mappings{types: map[*survey.Type]plan.Type{}}
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(wanted)) {
		target, ok := parseGoType(wanted[name])
		if !ok {
			errs = append(errs, fmt.Errorf("cannot map %s: %q is not of the form import/path.Type", name, wanted[name]))
			continue
		}
		t, err := findSimple(contract, values, name)
		if errs = append(errs, err); t != nil {
			m.types[t] = target
		}
		if target.Package == "" {
			m.local = append(m.local, target.Name)
		}
	}
	return m, errors.Join(errs...)
}

// targets gives each Go type once, in order.
func (m mappings) targets() []plan.Type {
	return slices.Compact(slices.SortedFunc(maps.Values(m.types), func(a, b plan.Type) int {
		return cmp.Compare(a.Package+"."+a.Name, b.Package+"."+b.Name)
	}))
}

// parseGoType reads import/path.Type, or the name of a type in the generated package.
func parseGoType(text string) (t plan.Type, ok bool) {
	dot := strings.LastIndexByte(text, '.')
	t = plan.Type{Package: text[:max(dot, 0)], Name: text[dot+1:]}
	return t, (dot < 0 || plan.IsImportPath(t.Package)) && token.IsIdentifier(t.Name) && token.IsExported(t.Name)
}

// findSimple reads xs:name, {namespace}name or a name that only one simple type has.
// It gives nil for a built-in type that the contract does not use.
func findSimple(contract *survey.Contract, values valuespace.Cache, name string) (*survey.Type, error) {
	if local, builtin := strings.CutPrefix(name, "xs:"); builtin {
		name = schema.Name{Space: ns.Schema, Local: local}.String()
		if known := datatype.Builtin11(local); known != nil && (known.Primitive == datatype.None || known.HoldsQName()) {
			return nil, fmt.Errorf("cannot map xs:%s: its values are not single pieces of text", local)
		}
	}
	var found []*survey.Type
	var names []string
	for _, t := range slices.Concat(contract.Builtins, contract.Types) {
		if !t.Complex && t.Name.Local != "" {
			names = append(names, t.Name.Local)
			if t.Name.String() == name || (t.Name.Local == name && !t.Builtin) {
				found = append(found, t)
			}
		}
	}
	slices.Sort(names)
	switch {
	case len(found) > 1:
		return nil, fmt.Errorf("cannot map %s: several namespaces have that type; write {namespace}%s", name, name)
	case len(found) == 1 && values.Of(found[0].Type).HoldsQName():
		return nil, fmt.Errorf("cannot map %s: its values depend on the namespaces in scope", name)
	case len(found) == 1:
		return found[0], nil
	case datatype.Builtin11(strings.TrimPrefix(name, "{"+ns.Schema+"}")) == nil:
		return nil, noSuchType(name, suggest.Hint(name, names))
	case datatype.Builtin11(name) != nil:
		return nil, noSuchType(name, "did you mean xs:"+name+"?")
	}
	return nil, nil
}

func noSuchType(name, hint string) error {
	if hint != "" {
		hint = "; " + hint
	}
	return fmt.Errorf("cannot map %q: the contract has no such simple type%s", name, hint)
}
