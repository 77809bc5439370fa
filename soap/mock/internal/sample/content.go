package sample

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// The bounds on optional content, and then on all of it.
const (
	headerBudget, bodyBudget = 10, 200
	optionalDepth            = 6
	maxElements              = 100000
	maxTextSize              = 16 << 20
)

// builder makes the tree of one element.
type builder struct {
	*catalog
	rootName string
	// encoded says that every element names its type, as in SOAP encoding.
	encoded bool
	// optional includes optional content, while there is room.
	optional bool
	// needed, unless it is nil, has the names that the identity constraints met so far mention.
	// Those are written even where they are optional, and so is every ID.
	needed map[string]bool
	open   map[*model.Type]bool
	// tests and inherited are those of the open elements.
	tests     []bind.Test
	inherited model.Inherited
	variation variation
	// budget is how many more elements are written before only required ones are.
	budget                 int
	written, textSize, ids int
	err                    error
}

func (b *builder) fail(at *node, format string, args ...any) {
	if b.err == nil {
		b.err = fmt.Errorf("%s: %s", at.path(), fmt.Sprintf(format, args...))
	}
}

func (b *builder) hasRoom(parent *node) bool {
	return b.optional && b.budget > 0 && parent.depth < optionalDepth
}

// isNeeded reports whether a particle leads straight to something that a constraint mentions.
func (b *builder) isNeeded(p *particle) bool {
	if p.field != nil {
		return b.needed[p.field.Name]
	}
	return b.needed != nil && slices.ContainsFunc(p.children, b.isNeeded)
}

func (b *builder) particle(parent *node, p *particle) {
	count, height := p.min, b.heights.once(p)
	isWildcard := p.field != nil && p.field.Kind == bind.AnyElement
	if count == 0 && !isWildcard && height < impossible && (b.isNeeded(p) || (b.hasRoom(parent) && !isFailure(p))) {
		count = 1
	}
	if height < impossible && !isWildcard && b.budget > 0 && parent.depth < optionalDepth && b.varies() {
		count = p.min + b.variation.random.IntN(min(p.spare, 3)+1)
	}
	if count > 0 && height == impossible {
		b.fail(parent, "no finite content is valid here, or it needs a type or an element that the contract leaves abstract")
	}
	for ; count > 0 && b.err == nil; count-- {
		if b.written++; b.written+count > maxElements {
			b.fail(parent, "the smallest valid message has more than %d elements", maxElements)
		}
		switch {
		case p.field != nil:
			b.leaf(parent, p)
		case p.isChoice:
			b.particle(parent, b.branch(parent, p))
		default:
			for _, child := range p.children {
				b.particle(parent, child)
			}
		}
	}
}

// branch takes the usual one while there is room, and the smallest after that.
func (b *builder) branch(parent *node, choice *particle) *particle {
	if parent.depth < optionalDepth && b.varies() {
		if child := choice.children[b.variation.random.IntN(len(choice.children))]; b.heights.particle(child) < impossible {
			return child
		}
	}
	for _, child := range choice.children {
		if b.isNeeded(child) && parent.depth < optionalDepth && b.heights.particle(child) < impossible {
			return child
		}
	}
	if b.hasRoom(parent) {
		if usual := usualBranch(choice, b.rootName); b.heights.particle(usual) < impossible {
			return usual
		}
	}
	return slices.MinFunc(choice.children, func(x, y *particle) int { return cmp.Compare(b.heights.particle(x), b.heights.particle(y)) })
}

func (b *builder) leaf(parent *node, p *particle) {
	if p.field.Kind == bind.AnyElement {
		b.wildcard(parent, p)
		return
	}
	if chosen := b.heights.chooseType(p.field); p.min > 0 || (!b.open[chosen.typ] && !isReference(valuesOf(chosen.typ))) {
		b.element(parent, chosen.element, chosen.typ)
	}
}

func (b *builder) wildcard(parent *node, p *particle) {
	if chosen := b.heights.chooseFor(p, b.open); chosen.element != nil {
		b.element(parent, chosen.element, chosen.typ)
		return
	}
	n := parent.addChild(xsd.QName{Space: admittedSpace(p.field), Local: "example"})
	if isStrict(p.field) && !b.schema.Tables.Open { // a type stands in for the declaration that it wants
		n.xsiType = xsd.QName{Space: ns.Schema, Local: "string"}
	}
}

func admittedSpace(wildcard *model.Field) string {
	if !wildcard.Has(bind.Except) && len(wildcard.Spaces) > 0 {
		return wildcard.Spaces[0]
	}
	space := "urn:example"
	for slices.Contains(wildcard.Spaces, space) {
		space += ":other"
	}
	return space
}

func (b *builder) element(parent *node, e *model.Field, t *model.Type) {
	b.budget--
	n, tests, inherited := parent.addChild(e.QName()), b.tests, b.inherited
	if n.constraints = e.Constraints; b.needed != nil {
		addNames(b.needed, e.Constraints)
	}
	if !t.Has(bind.Array) && (t != e.Type || b.encoded) {
		n.xsiType = t.Name
	}
	b.enter(e, t)
	if b.attributes(n, t); e.Chooses {
		t = b.chooseAlternative(n, e, t)
	}
	if t.HasInheritable {
		b.inherited = inherited.With(b.schema, t, n.attributeTexts)
	}
	wasOpen := b.open[t]
	b.open[t] = true
	defer func() { b.open[t], b.tests, b.inherited = wasOpen, tests, inherited }()
	endsHere := wasOpen || b.budget < 0 || b.heights.of(t) == impossible
	switch content := b.content(t); {
	case t.Has(bind.Array):
		n.itemType = cmp.Or(t.Content[0].Type.Name, xsd.QName{Space: ns.Schema, Local: "anyType"})
		b.particle(n, content)
	case canBeNil(e) && (t.Has(bind.Abstract) || (content != nil && endsHere && b.canEnd(t))):
		n.isNil = true
	case valuesOf(t) != nil:
		b.setValue(n, e, t)
	case content != nil && !e.Has(bind.Fixed):
		b.particle(n, content)
	}
}

// canEnd is false where nil would leave out what a constraint mentions.
func (b *builder) canEnd(t *model.Type) bool {
	return b.heights.of(t) > 1 || !b.isNeeded(b.content(t))
}

func (b *builder) attributes(n *node, t *model.Type) {
	if !t.Ready().HasAttrs() {
		return
	}
	for _, a := range t.Attrs {
		values := valuesOf(a.Type)
		// The envelope's own attributes change its meaning.
		special := isReference(values) || slices.Contains([]string{ns.Envelope11, ns.Envelope12, ns.XML}, a.Space)
		needed := b.needed[a.Name] || (b.needed != nil && values.Builtin == "ID")
		if !a.Has(bind.Optional) || needed || (b.hasRoom(n) != b.varies() && !special) {
			b.setValue(n.addAttribute(a.QName()), a, a.Type)
		}
	}
}

// isReference reports whether a value needs something else to refer to, or cannot be valid at all.
func isReference(t *datatype.Type) bool {
	if t != nil && t.Item != nil {
		t = t.Item
	}
	return t != nil && slices.Contains([]string{"IDREF", "ENTITY", "NOTATION", "error"}, t.Builtin)
}
