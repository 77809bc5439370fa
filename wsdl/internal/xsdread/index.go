package xsdread

import (
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// index is the global definitions of the contract, and the built-in ones that it has used.
type index struct {
	log          *findings.Log
	xsd11        bool
	definitions  map[key]*definition
	ordered      []*definition
	namesakes    map[key][]*definition // by a key that has no namespace
	spaces       map[string]bool       // those that have a definition
	builtinTypes map[string]*schema.Type
	fallbacks    map[key]*definition
	builtinRead  map[string]bool
}

func newIndex(log *findings.Log, xsd11 bool) *index {
	return &index{
		log: log, xsd11: xsd11, definitions: map[key]*definition{}, namesakes: map[key][]*definition{}, spaces: map[string]bool{},
		builtinTypes: map[string]*schema.Type{}, fallbacks: map[key]*definition{}, builtinRead: map[string]bool{},
	}
}

func inSeparateWSDLs(a, b *dom.Node) bool {
	return a.Root() != b.Root() && !IsSchema(a.Root()) && !IsSchema(b.Root())
}

func (x *index) defineAll(gathered, redefinitions []*definition) {
	fingerprints, repeated := dom.Fingerprints{}, map[[2]*document]bool{}
	for _, def := range gathered {
		switch first := x.definitions[def.key]; {
		case first == nil:
			x.definitions[def.key], x.ordered = def, append(x.ordered, def)
			x.namesakes[def.withoutSpace()] = append(x.namesakes[def.withoutSpace()], def)
			x.spaces[def.name.Space] = true
		case first.node == def.node: // its document was read again, with other overrides
		case !fingerprints.Same(first.node, def.node):
			f := x.log.Mistake(def.node.Position, findings.FirstWins, "the %s %s is defined differently at %s", def.kind, def.name, first.node.Position)
			f.Subject = first.node
			if inSeparateWSDLs(first.node, def.node) {
				f.Hint = "if these are two services or versions, name one WSDL at a time; generate --import lets their packages share types"
			}
		case !repeated[[2]*document{first.document, def.document}]:
			repeated[[2]*document{first.document, def.document}] = true
			x.log.Warn(def.node.Position, "the %s %s is also defined, in the same way, at %s", def.kind, def.name, first.node.Position).Subject = first.node
		}
	}
	for _, def := range redefinitions {
		if def.previous = x.definitions[def.key]; def.previous == nil {
			x.log.Mistake(def.node.Position, findings.PassedOver, "there is no %s %s to redefine", def.kind, def.name)
			continue
		}
		def.previous.replaced = true
		x.definitions[def.key], x.ordered = def, append(x.ordered, def)
	}
}

func (x *index) defined(k key) *definition {
	if def := x.definitions[k]; def != nil {
		return def
	}
	return x.fallback(k)
}

// builtinType returns one of XML Schema's own types, or nil.
func (x *index) builtinType(name string) *schema.Type {
	if x.builtinTypes[name] == nil && (name == "anyType" || datatype.Builtin(name) != nil || (x.xsd11 && datatype.Builtin11(name) != nil)) {
		x.builtinTypes[name] = &schema.Type{
			Component: schema.Component{Name: schema.Name{Space: ns.Schema, Local: name}},
			Builtin:   true, XSD11: x.xsd11, Complex: name == "anyType", Derivation: schema.Restriction,
		}
	}
	return x.builtinTypes[name]
}

// fallback returns a definition of a built-in schema, and makes it part of the contract.
func (x *index) fallback(wanted key) *definition {
	space := wanted.name.Space
	if t := x.builtinType(wanted.name.Local); t != nil && space == ns.Schema && wanted.kind == "type" {
		return &definition{key: wanted, document: &document{builtin: true}, typ: t}
	}
	if builtinFiles[space] != "" && !x.builtinRead[space] {
		d := newDocument(parseBuiltin(space), space)
		d.builtin, x.builtinRead[space] = true, true
		x.log.Index(d.root)
		for _, n := range d.root.Children {
			def := newDefinition(x.log, d, n)
			x.fallbacks[def.key] = def
		}
	}
	def := x.fallbacks[wanted]
	if def != nil {
		x.definitions[wanted], x.ordered = def, append(x.ordered, def)
	}
	return def
}
