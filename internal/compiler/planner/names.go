package planner

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// nameEverything goes from what users mention most to what they mention least, since the
// earlier keeps its name in a clash.
func (p *planner) nameEverything() {
	p.scope.Reserve("Bindings", "Schema", "Contract", "Validate")
	p.nameGlobalTypes()
	p.nameAnonymousTypes()
	p.namePartsTypes()
	p.nameInterfaces()
	for _, t := range p.types {
		p.nameFields(t)
	}
	p.nameItems()
	p.nameServices()
	p.nameDescriptors()
	p.nameEnumerations()
}

// isDeclared reports whether a type gets a Go name. The others borrow the Go type of their base.
func isDeclared(t *typeInfo) bool {
	if t.Complex {
		return true
	}
	return (t.Name.Local != "" && !isEncoding(t.Type)) || len(t.Facets.Enumeration) > 0
}

func isEncoding(t *schema.Type) bool {
	return t.Name.Space == ns.Encoding11 || t.Name.Space == ns.Encoding12
}

func (p *planner) request(name schema.Name, into *string) naming.Request {
	return naming.Request{Name: naming.Exported(name.Local), Tag: p.tags[name.Space], Key: name.Local + " " + name.Space, Into: into}
}

func (p *planner) nameGlobalTypes() {
	var requests []naming.Request
	var named []*typeInfo
	for _, t := range p.types {
		switch {
		case t.Name.Local == "":
		case isDeclared(t):
			requests, named = append(requests, p.request(t.Name, &t.id)), append(named, t)
		default:
			t.id = p.tags[t.Name.Space] + ":" + t.Name.Local
		}
	}
	p.assign(&p.scope, "", requests)
	for _, t := range named {
		p.placeName[placeKey(schema.Place{Kind: "type", Space: t.Name.Space, Path: []string{t.Name.Local}})] = t.id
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
func (p *planner) nameAnonymousTypes() {
	byDepth := map[int][]*typeInfo{}
	for _, t := range p.types {
		if t.Name.Local == "" && t.parts == nil {
			byDepth[len(t.Place.Path)] = append(byDepth[len(t.Place.Path)], t)
		}
	}
	var ids naming.Scope
	for _, depth := range slices.Sorted(maps.Keys(byDepth)) {
		var declared, borrowing []naming.Request
		for _, t := range byDepth[depth] {
			if r := p.placeRequest(t); isDeclared(t) {
				declared = append(declared, r)
			} else {
				r.Name, r.Alternative = "."+r.Name, ""
				borrowing = append(borrowing, r)
			}
		}
		p.assign(&p.scope, "", declared)
		ids.Assign(borrowing...)
		for _, t := range byDepth[depth] {
			if key := placeKey(t.Place); isDeclared(t) && (p.placeName[key] == "" || t.id < p.placeName[key]) && !t.isInsideNamedType() {
				p.placeName[key] = t.id
			}
		}
	}
}

// isInsideNamedType reports whether the type's place is that of the named type that restricts it.
func (t *typeInfo) isInsideNamedType() bool {
	return len(t.Place.Path) == 1 && strings.HasSuffix(t.Place.Kind, "Type")
}

func (p *planner) placeRequest(t *typeInfo) naming.Request {
	name, role := p.nameOfPlace(t.Place), "Content"
	switch {
	case t.isInsideNamedType():
		name += "Base"
	case t.Place.Kind == "attribute":
		role = "Attr"
	case !t.Complex:
		role = "Value"
	}
	key := fmt.Sprintf("%s %09d", placeKey(t.Place), t.Place.Ordinal)
	return naming.Request{Name: name, Tag: p.tags[t.Place.Space], Alternative: name + role, Key: key, Into: &t.id}
}

func (p *planner) nameOfPlace(place schema.Place) string {
	if name := p.placeName[placeKey(place)]; name != "" {
		return name
	}
	last := place.Path[len(place.Path)-1]
	if place.Path = place.Path[:len(place.Path)-1]; len(place.Path) == 0 {
		return naming.Exported(last)
	}
	return naming.Join(p.nameOfPlace(place), last)
}

func (p *planner) nameItems() {
	var requests []naming.Request
	for _, item := range p.items {
		role := "Sequence"
		if item.Choice {
			role = "Choice"
		}
		r := p.request(item.Origin.Name, &item.id)
		switch {
		case item.Origin.Substitution:
			r.Name += role
		case item.Origin.Name.Local != "":
			r.Alternative = r.Name + "Group"
		default:
			r.Name = item.owner.id + strings.TrimSuffix(item.field.name, "s")
			r.Alternative = item.owner.id + role
		}
		r.Key += fmt.Sprint(" ", item.owner.id, " ", item.field.name)
		requests = append(requests, r)
	}
	p.assign(&p.scope, "", requests)
	for _, item := range p.items {
		p.nameRecord(&item.record, item.id)
	}
}

func (p *planner) nameDescriptors() {
	var requests []naming.Request
	for _, root := range p.roots {
		if !root.Abstract && root.typ.parts == nil {
			r := p.request(root.Name, &root.descriptor)
			r.Name += "Element"
			r.Alternative = r.Name + "Descriptor"
			if !root.Global {
				r.Alternative, r.Key = naming.Exported(strings.TrimPrefix(root.typ.id, "xs:"))+r.Name, r.Key+" "+root.typ.id
			}
			requests = append(requests, r)
		}
	}
	p.assign(&p.scope, "", requests)
}

func byName[T any](list []T, name func(T) string) []T {
	slices.SortFunc(list, func(a, b T) int { return cmp.Compare(name(a), name(b)) })
	return list
}
