package wire

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// identity knows a constraint by what it says, since its name does not travel.
func (c *comparison) identity(at site, was, is *schema.Element) {
	if len(was.Identity)+len(is.Identity) == 0 {
		return
	}
	var replacements []string
	for from, to := range c.moves {
		replacements = append(replacements, "{"+from+"}", "{"+to+"}")
	}
	moved := strings.NewReplacer(replacements...).Replace
	sameAs := func(key func(*schema.IdentityConstraint) string) func(*schema.IdentityConstraint) string {
		return func(k *schema.IdentityConstraint) string { return moved(key(k)) }
	}
	oldRule, newRule := c.was.identityRule, c.is.identityRule
	m := newMatching(was.Identity, is.Identity).byKeys(sameAs(oldRule), newRule)
	unchanged := len(m.pairs)
	m.byKeys(sameAs(uniquePaths), uniquePaths)
	for _, p := range m.pairs[unchanged:] {
		text := change.Became("the constraint "+p.was.Name.Local, identityKinds[p.was.Kind], identityKinds[p.is.Kind])
		c.report(at, is.Position, note("identity", text, change.Resized(p.is.Kind == schema.Key, p.was.Kind == schema.Key)))
	}
	m.pairs = nil
	for _, p := range m.by(func(k *schema.IdentityConstraint) string { return k.Name.Local }).pairs {
		c.report(at, is.Position, note("identity", "the constraint "+p.was.Name.Local+" now checks something else", change.Resized(true, true)))
	}
	for _, k := range m.removed {
		c.report(at, is.Position, note("identity", identityKinds[k.Kind]+" "+k.Name.Local+" removed", change.Widened))
	}
	for _, k := range m.added {
		c.report(at, is.Position, note("identity", identityKinds[k.Kind]+" "+k.Name.Local+" added", change.Narrowed))
	}
}

var identityKinds = map[schema.IdentityKind]string{schema.Unique: "xs:unique", schema.Key: "xs:key", schema.KeyRef: "xs:keyref"}

func identityPaths(k *schema.IdentityConstraint) string {
	return fmt.Sprint(slices.Sorted(strings.SplitSeq(k.Selector, "|")), k.Fields)
}

// uniquePaths is the same for an xs:key and an xs:unique of the same values.
func uniquePaths(k *schema.IdentityConstraint) string {
	return either(k.Kind == schema.KeyRef, "", identityPaths(k))
}

func (v *version) identityRule(k *schema.IdentityConstraint) string {
	rule := identityKinds[k.Kind] + identityPaths(k)
	if key := v.keys[k.Refer]; key != nil {
		rule += identityPaths(key)
	}
	return rule
}
