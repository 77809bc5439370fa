// Package names is the planner's phase that gives every Go name. It names the whole contract,
// so that no name depends on which operations are generated.
package names

import (
	"errors"
	"fmt"
	"go/token"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/storage"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Options are those of package generator, which documents them.
type Options struct {
	Rename  map[string]string
	Getters bool
}

// Names are those of one package.
type Names struct {
	// Tags has a short word for each namespace.
	Tags     map[string]string
	Types    map[*survey.Type]*Type
	Items    map[*survey.Item]*Item
	Fields   map[*survey.Field]*Field
	Roots    map[*survey.Root]*Root
	Services map[*survey.Service]*Service
	// Fingerprint is the constant by which an importing package checks this one.
	Fingerprint string
}

// Root is the name of an element's descriptor, which is empty if it needs none.
type Root struct {
	Descriptor string
}

// namer holds what this phase needs only while it works.
type namer struct {
	*Names
	contract *survey.Contract
	shared   *sharing.Shared
	imports  map[*sharing.Source]*Names
	storage  *storage.Storage
	scope    naming.Scope
	// placeNames are those of the types that anonymous ones stand in.
	placeNames map[string]string

	rename    map[string]string
	renamable []string
	errs      []error
}

// Assign gives usable Names even with an error, which comes only from a renaming.
// A shared type gets a name here too, but its members keep those of its source.
func Assign(contract *survey.Contract, shared *sharing.Shared, imports map[*sharing.Source]*Names, held *storage.Storage, options Options) (*Names, error) {
	n := &namer{
		Names: &Names{
			Tags: naming.Tags(contract.Namespaces()), Types: map[*survey.Type]*Type{}, Items: map[*survey.Item]*Item{},
			Fields: map[*survey.Field]*Field{}, Roots: map[*survey.Root]*Root{}, Services: map[*survey.Service]*Service{},
		},
		contract: contract, shared: shared, imports: imports, storage: held, placeNames: map[string]string{}, rename: options.Rename,
	}
	n.scope.Reserve(held.Reserved...)
	n.scope.Reserve("Bindings", "Schema", "Contract", "Validate")
	// The earlier keeps its name in a clash, so what users mention most goes first.
	n.nameTypes()
	n.nameInterfaces()
	n.nameStructFields()
	n.nameItems()
	n.nameServices()
	n.nameDescriptors()
	n.nameEnumerations()
	// What a later release adds comes last, so that it takes no name from an earlier one.
	n.nameServiceExtras()
	n.scope.Assign(naming.Request{Name: "SchemaFingerprint", Into: &n.Fingerprint})
	if options.Getters {
		n.nameGetters()
	}
	n.checkRenames()
	return n.Names, errors.Join(n.errs...)
}

func (n *namer) request(name schema.Name, into *string) naming.Request {
	return naming.Request{Name: naming.Exported(name.Local), Tag: n.Tags[name.Space], Key: name.Local + " " + name.Space, Into: into}
}

// assign answers requests, and then applies the user's renamings of prefix+name. A name that
// is replaced stays taken, so that no other moves.
func (n *namer) assign(scope *naming.Scope, prefix string, requests []naming.Request) {
	scope.Assign(requests...)
	if len(n.rename) == 0 {
		return
	}
	for _, r := range requests {
		old := prefix + *r.Into
		n.renamable = append(n.renamable, old)
		name, wanted := n.rename[old]
		switch {
		case !wanted || name == *r.Into:
		case !token.IsIdentifier(name) || !token.IsExported(name):
			n.errs = append(n.errs, fmt.Errorf("cannot rename %s: %q is not an exported Go name", old, name))
		case scope.Has(name):
			n.errs = append(n.errs, fmt.Errorf("cannot rename %s: the name %s is taken", old, name))
		default:
			scope.Reserve(name)
			*r.Into = name
		}
	}
}

func (n *namer) checkRenames() {
	unused := maps.Clone(n.rename)
	for _, old := range n.renamable {
		delete(unused, old)
	}
	for _, old := range slices.Sorted(maps.Keys(unused)) {
		hint := suggest.Hint(old, n.renamable)
		if hint != "" {
			hint = "; " + hint
		}
		n.errs = append(n.errs, fmt.Errorf("cannot rename %q: nothing is generated under that name%s", old, hint))
	}
}
