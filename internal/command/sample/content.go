package sample

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// The bounds on optional content, and then on all of it.
const (
	headerBudget, bodyBudget = 10, 200
	optionalDepth            = 8
	maxElements              = 100000
)

var xsiType = schema.Name{Space: ns.Instance, Local: "type"}

func (w *writer) fail(at source.Position, format string, args ...any) {
	if w.err == nil {
		w.err = source.Diagnostics{{Position: at, Message: fmt.Sprintf(format, args...)}}
	}
}

func (w *writer) wantsOptional() bool { return w.budget > 0 && len(w.hasChildren) < optionalDepth }

func (w *writer) particle(p *schema.Particle) {
	count, height := p.Min, w.heights.once(p)
	if count == 0 && w.wantsOptional() && p.Wildcard == nil && height < impossible {
		count = 1
	}
	if count > 0 && height == impossible {
		w.fail(p.Position, "no finite message can satisfy this, or it needs a type that the contract leaves abstract")
	}
	for ; count > 0 && w.err == nil; count-- {
		if w.written++; w.written > maxElements {
			w.fail(p.Position, "the smallest valid message has more than %d elements", maxElements)
		}
		switch p.Compositor {
		case schema.Choice:
			w.particle(w.branch(p))
		case schema.Sequence, schema.All:
			for _, child := range p.Children {
				w.particle(child)
			}
		default:
			w.leaf(p)
		}
	}
}

// branch takes the first that is possible while there is room, and the smallest after that.
func (w *writer) branch(choice *schema.Particle) *schema.Particle {
	if first := choice.Children[0]; w.wantsOptional() && w.heights.particle(first) < impossible {
		return first
	}
	return slices.MinFunc(choice.Children, func(a, b *schema.Particle) int { return cmp.Compare(w.heights.particle(a), w.heights.particle(b)) })
}

func (w *writer) leaf(p *schema.Particle) {
	e, t, _ := w.heights.choose(p)
	switch {
	case e == nil:
		name := schema.Name{Space: "urn:example", Local: "example"}
		if !p.Wildcard.Except && len(p.Wildcard.Spaces) > 0 {
			name.Space = p.Wildcard.Spaces[0]
		}
		w.start(name)
		w.end()
	case p.Min > 0 || !w.open[t]:
		w.element(e, t)
	}
}

func (w *writer) element(e *schema.Element, t *schema.Type) {
	w.budget--
	w.start(e.Name)
	wasOpen := w.open[t]
	w.open[t] = true
	switch {
	case t.ArrayItem != nil:
		w.array(t.ArrayItem)
	case t != e.Type || (w.encoding != "" && t.Name.Local != ""):
		w.Attr(xsiType, w.Qualify(t.Name))
	}
	w.attributes(t)
	if e.Nillable && len(contents(t)) > 0 && e.Constraint == nil && (wasOpen || w.budget < 0 || w.heights.known(t) == impossible) {
		w.Attr(schema.Name{Space: ns.Instance, Local: "nil"}, "true")
	} else if values := w.values.OfContent(t); values != nil {
		w.Text(w.value(e.Component, values, e.Constraint))
	} else if e.Constraint == nil || !e.Constraint.Fixed {
		for _, content := range contents(t) {
			w.particle(content)
		}
	}
	w.open[t] = wasOpen
	w.end()
}

func (w *writer) attributes(t *schema.Type) {
	for _, step := range lineage(t) {
		for _, a := range step.Attributes {
			// An optional reference would need something to refer to, and the envelope's own attributes change its meaning.
			values := w.values.Of(a.Type)
			special := slices.Contains([]string{"IDREF", "IDREFS", "ENTITY", "ENTITIES", "NOTATION"}, values.Builtin) ||
				slices.Contains([]string{ns.Envelope11, ns.Envelope12, ns.XML}, a.Name.Space)
			if a.Required || (w.wantsOptional() && !special) {
				w.Attr(a.Name, w.value(a.Component, values, a.Constraint))
			}
		}
	}
}

func (w *writer) array(item *schema.Element) {
	p := &schema.Particle{Position: item.Position, Element: item, Min: 1, Max: 1}
	count := 0
	if w.wantsOptional() && !w.open[item.Type] && w.heights.once(p) < impossible {
		count = 1
	}
	itemType := w.Qualify(cmp.Or(item.Type.Name, schema.Name{Space: ns.Schema, Local: "anyType"}))
	if w.encoding == ns.Encoding12 {
		w.Attr(schema.Name{Space: ns.Encoding12, Local: "itemType"}, itemType)
		w.Attr(schema.Name{Space: ns.Encoding12, Local: "arraySize"}, fmt.Sprint(count))
	} else {
		if w.encoding != "" {
			w.Attr(xsiType, w.Qualify(schema.Name{Space: ns.Encoding11, Local: "Array"}))
		}
		w.Attr(schema.Name{Space: ns.Encoding11, Local: "arrayType"}, fmt.Sprintf("%s[%d]", itemType, count))
	}
	if count > 0 {
		w.particle(p)
	}
}
