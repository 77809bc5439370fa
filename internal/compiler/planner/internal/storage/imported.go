package storage

import (
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// adopt holds a shared simple type as its twin is held, whatever the options here.
func (c chooser) adopt(t *survey.Type, twin sharing.Twin) *Simple {
	imported := c.imports[twin.Source]
	theirs := imported.Simple(twin.Type)
	s := &Simple{Underlying: c.localized(theirs.Underlying, twin.Source), Alias: theirs.Alias, Access: theirs.Access}
	switch item := theirs.Item; {
	case item != nil && item.Builtin:
		s.Underlying = Underlying{Type: c.localized(imported.Simple(item).Underlying, twin.Source).Type.In(plan.Slice)}
	case item != nil:
		s.Item = listItem(t)
	}
	switch {
	case t.IsDeclared():
		s.Named, s.Constants = t, constants(t.Type, c.Values(t), s.Type)
	case theirs.Named != nil:
		s.Named = c.Simple(t.Base).Named
	}
	return s
}

// localized gives an imported package's underlying type as this one must spell it.
func (c chooser) localized(u Underlying, source *sharing.Source) Underlying {
	if !u.Mapped {
		return u
	}
	if u.Type.Package == "" {
		u.Type.Package = source.Path
	}
	if !slices.Contains(c.Mapped, u.Type) {
		c.Mapped = append(c.Mapped, u.Type)
	}
	return u
}

// adoptFields does for the fields of built-in types what adopt does for other types.
func (c chooser) adoptFields(u sharing.Unit) {
	twin, shared := c.shared.Twins[u]
	if !shared {
		return
	}
	for i, f := range u.Fields() {
		if f.Type != nil && f.Type.Builtin && !f.Type.Complex {
			theirs := *c.imports[twin.Source].SimpleOf(twin.Fields()[i])
			theirs.Underlying = c.localized(theirs.Underlying, twin.Source)
			c.adopted[f] = &theirs
		}
	}
}

// checkMappings refuses to map a type whose Go type an import has decided otherwise.
func (c chooser) checkMappings(types []*survey.Type) (err error) {
	for _, t := range types {
		twin, shared := c.shared.Type(t)
		if target, mapped := c.mapped[t]; shared && mapped && target != c.Simple(t).Type {
			err = errors.Join(err, fmt.Errorf("cannot map %s to %s: the type comes from %s, so map it there", t.Name.Local, target, twin.Source.Path))
		}
	}
	return err
}
