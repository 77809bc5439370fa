package planner

import (
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

func (p *planner) failf(hint, format string, args ...any) {
	if hint != "" {
		format, args = format+"; %s", append(args, hint)
	}
	p.errs = append(p.errs, fmt.Errorf(format, args...))
}

// assign answers requests, and then applies the user's renamings of prefix+name. A name that
// is replaced stays taken, so that no other moves.
func (p *planner) assign(scope *naming.Scope, prefix string, requests []naming.Request) {
	scope.Assign(requests...)
	if len(p.Rename) == 0 {
		return
	}
	for _, r := range requests {
		old := prefix + *r.Into
		p.renamable = append(p.renamable, old)
		name, wanted := p.Rename[old]
		switch {
		case !wanted || name == *r.Into:
		case !token.IsIdentifier(name) || !token.IsExported(name):
			p.failf("", "cannot rename %s: %q is not an exported Go name", old, name)
		case scope.Has(name):
			p.failf("", "cannot rename %s: the name %s is taken", old, name)
		default:
			scope.Reserve(name)
			*r.Into = name
		}
		p.renamed[old] = true
	}
}

func (p *planner) checkRenames() {
	for _, old := range slices.Sorted(maps.Keys(p.Rename)) {
		if !p.renamed[old] {
			p.failf(suggest.Hint(old, p.renamable), "cannot rename %q: nothing is generated under that name", old)
		}
	}
}

func (p *planner) resolveMappings() {
	for _, name := range slices.Sorted(maps.Keys(p.Map)) {
		target, ok := parseGoType(p.Map[name])
		if !ok {
			p.failf("", "cannot map %s: %q is not of the form import/path.Type", name, p.Map[name])
			continue
		}
		if t := p.findSimple(name); t != nil {
			p.mapped[t] = target
		}
		if target.Package == "" {
			p.scope.Reserve(target.Name)
		}
	}
}

// parseGoType reads import/path.Type, or the name of a type in the generated package.
func parseGoType(text string) (t plan.Type, ok bool) {
	dot := strings.LastIndexByte(text, '.')
	t = plan.Type{Package: text[:max(dot, 0)], Name: text[dot+1:]}
	plain := !strings.ContainsFunc(t.Package, func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune("\"'`\\*[]:", c) })
	return t, plain && dot != 0 && token.IsIdentifier(t.Name) && token.IsExported(t.Name)
}

// findSimple reads xs:name, {namespace}name or a name that only one simple type has.
// It gives nil after an error, and for a built-in type that the contract does not use.
func (p *planner) findSimple(name string) *schema.Type {
	if local, builtin := strings.CutPrefix(name, "xs:"); builtin {
		name = schema.Name{Space: ns.Schema, Local: local}.String()
		if values := datatype.Builtin(local); values != nil && (values.Primitive == datatype.None || values.HoldsQName()) {
			p.failf("", "cannot map xs:%s: its values are not single pieces of text", local)
			return nil
		}
	}
	var found []*schema.Type
	var names []string
	for t := range p.infos {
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
		p.failf("", "cannot map %s: several namespaces have that type; write {namespace}%s", name, name)
	case len(found) == 1 && p.values.Of(found[0]).HoldsQName():
		p.failf("", "cannot map %s: its values depend on the namespaces in scope", name)
	case len(found) == 1:
		return found[0]
	case datatype.Builtin(name) != nil:
		p.failf("did you mean xs:"+name+"?", "cannot map %q: the contract has no such simple type", name)
	case datatype.Builtin(strings.TrimPrefix(name, "{"+ns.Schema+"}")) == nil:
		p.failf(suggest.Hint(name, names), "cannot map %q: the contract has no such simple type", name)
	}
	return nil
}
