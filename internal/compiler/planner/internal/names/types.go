package names

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// Type is the names that a type gives rise to.
type Type struct {
	// ID is its Go name or, if it needs none, something that cannot be one.
	ID string
	// Embedded is the field that holds its base, if one does.
	Embedded string
	// Interface is set if it has one. Accessor is too, unless the type is shared with a package
	// that derives nothing from it, since no method can be added to it here.
	Interface, Accessor string
	// Constants are by the index of those in its storage. Values and Parser are an enumeration's functions.
	Constants      []string
	Values, Parser string
	Members
}

func (n *namer) nameTypes() {
	for _, t := range n.contract.Builtins {
		n.Types[t] = &Type{ID: "xs:" + t.Name.Local}
	}
	for _, t := range n.contract.Types {
		n.Types[t] = new(Type)
	}
	n.nameGlobalTypes()
	n.nameAnonymousTypes()
	n.namePartsTypes()
}

func (n *namer) nameGlobalTypes() {
	var requests []naming.Request
	var declared []*survey.Type
	for _, t := range n.contract.Types {
		switch {
		case t.Name.Local == "":
		case t.IsDeclared():
			requests, declared = append(requests, n.request(t.Name, &n.Types[t].ID)), append(declared, t)
		default:
			n.Types[t].ID = n.Tags[t.Name.Space] + ":" + t.Name.Local
		}
	}
	n.assign(&n.scope, "", requests)
	for _, t := range declared {
		n.placeNames[placeKey(schema.Place{Kind: "type", Space: t.Name.Space, Path: []string{t.Name.Local}})] = n.Types[t].ID
	}
}

func placeKey(place schema.Place) string {
	kind := place.Kind
	if kind == "complexType" || kind == "simpleType" {
		kind = "type"
	}
	return strings.Join(place.Path, "/") + " " + place.Space + " " + kind
}

// nameAnonymousTypes works from the outside in, so that a name can build on the one around it.
func (n *namer) nameAnonymousTypes() {
	byDepth := map[int][]*survey.Type{}
	for _, t := range n.contract.Types {
		if t.Name.Local == "" && t.Parts == nil {
			byDepth[len(t.Place.Path)] = append(byDepth[len(t.Place.Path)], t)
		}
	}
	var ids naming.Scope
	for _, depth := range slices.Sorted(maps.Keys(byDepth)) {
		var declared, borrowing []naming.Request
		for _, t := range byDepth[depth] {
			if r := n.placeRequest(t); t.IsDeclared() {
				declared = append(declared, r)
			} else {
				r.Name, r.Alternative = "."+r.Name, ""
				borrowing = append(borrowing, r)
			}
		}
		n.assign(&n.scope, "", declared)
		ids.Assign(borrowing...)
		for _, t := range byDepth[depth] {
			key, id := placeKey(t.Place), n.Types[t].ID
			if t.IsDeclared() && (n.placeNames[key] == "" || id < n.placeNames[key]) && !isInsideNamedType(t) {
				n.placeNames[key] = id
			}
		}
	}
}

// isInsideNamedType reports whether the type's place is that of the named type that restricts it.
func isInsideNamedType(t *survey.Type) bool {
	return len(t.Place.Path) == 1 && strings.HasSuffix(t.Place.Kind, "Type")
}

func (n *namer) placeRequest(t *survey.Type) naming.Request {
	name, role := n.nameOfPlace(t.Place), "Content"
	switch {
	case isInsideNamedType(t):
		name += "Base"
	case t.Place.Kind == "attribute":
		role = "Attr"
	case !t.Complex:
		role = "Value"
	}
	key := fmt.Sprintf("%s %09d", placeKey(t.Place), t.Place.Ordinal)
	return naming.Request{Name: name, Tag: n.Tags[t.Place.Space], Alternative: name + role, Key: key, Into: &n.Types[t].ID}
}

func (n *namer) nameOfPlace(place schema.Place) string {
	if name := n.placeNames[placeKey(place)]; name != "" {
		return name
	}
	last := place.Path[len(place.Path)-1]
	if place.Path = place.Path[:len(place.Path)-1]; len(place.Path) == 0 {
		return naming.Exported(last)
	}
	return naming.Join(n.nameOfPlace(place), last)
}

func (n *namer) namePartsTypes() {
	var requests []naming.Request
	for _, t := range n.contract.Types {
		if parts := t.Parts; parts != nil {
			name, role := naming.Exported(parts.Operation)+naming.Exported(parts.Direction), "Parts"
			if parts.Encoded {
				role = "Encoded"
			}
			r := naming.Request{Name: name, Alternative: name + role, Key: parts.Key, Into: &n.Types[t].ID}
			if !n.scope.Has(name) {
				r.Tag = serviceName(parts.PortType)
			}
			requests = append(requests, r)
		}
	}
	n.assign(&n.scope, "", requests)
}

func (n *namer) nameInterfaces() {
	var requests []naming.Request
	for _, t := range n.contract.Types {
		if !n.storage.HasInterface(t) {
			continue
		}
		own := n.Types[t]
		requests = append(requests, naming.Request{Name: "Any" + own.ID, Alternative: "AnyKindOf" + own.ID, Key: own.ID, Into: &own.Interface})
		if twin, shared := n.shared.Type(t); shared {
			own.Accessor = n.imports[twin.Source].Types[twin.Type].Accessor
			n.scope.Reserve(own.Accessor)
		} else {
			requests = append(requests, naming.Request{Name: "As" + own.ID, Alternative: "AsBase" + own.ID, Key: own.ID, Into: &own.Accessor})
		}
	}
	n.assign(&n.scope, "", requests)
}

func (n *namer) nameDescriptors() {
	var requests []naming.Request
	for _, root := range n.contract.Roots {
		n.Roots[root] = new(Root)
		if root.Abstract || root.Type.Parts != nil {
			continue
		}
		r := n.request(root.Name, &n.Roots[root].Descriptor)
		r.Name += "Element"
		r.Alternative = r.Name + "Descriptor"
		if id := n.Types[root.Type].ID; !root.Global {
			r.Alternative, r.Key = naming.Exported(strings.TrimPrefix(id, "xs:"))+r.Name, r.Key+" "+id
		}
		requests = append(requests, r)
	}
	n.assign(&n.scope, "", requests)
}
