package wsdl

import (
	"cmp"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// operation gives nil for one that is passed over. The style is the binding's default.
func (l *loader) operation(abstract, bound *dom.Node, style string) *Operation {
	l.log.Uses(bound.Position, abstract)
	name := abstract.Get("name")
	input, output := abstract.Child(ns.WSDL, "input"), abstract.Child(ns.WSDL, "output")
	if input == nil {
		l.log.Note(abstract.Position, "the operation %s has no input, which SOAP over HTTP cannot carry, and was passed over", name)
		return nil
	}
	o := &Operation{Component: component(abstract, schema.Name{Local: name})}
	o.Documentation = cmp.Or(o.Documentation, component(bound, o.Name).Documentation)
	if n := soapChild(bound, "operation"); n != nil {
		o.Action, style = n.Get("soapAction"), cmp.Or(n.Get("style"), style)
	}
	var request, response string
	if style == "rpc" {
		if request, response = name, name+"Response"; !xmlchar.IsNCName(name) {
			l.log.Mistake(abstract.At("name"), "the operation is passed over", "%q is not a valid XML name", name)
			return nil
		}
	}
	if o.Input = l.message(input, bound.Child(ns.WSDL, "input"), request); o.Input == nil {
		return nil
	}
	o.Input.Action = cmp.Or(explicitAction(input), o.Action, defaultAction(input))
	if output != nil {
		if o.Output = l.message(output, bound.Child(ns.WSDL, "output"), response); o.Output == nil {
			return nil
		}
		o.Output.Action = cmp.Or(explicitAction(output), defaultAction(output))
	}
	if !l.addFaults(o, abstract) {
		return nil
	}
	return o
}

// addFaults gives false if the operation must be passed over.
func (l *loader) addFaults(o *Operation, abstract *dom.Node) bool {
	added := map[*schema.Element]bool{}
	for fault := range abstract.All(ns.WSDL, "fault") {
		message := l.find("message", fault, "message", "that fault of "+o.Name.Local+" has no type")
		if message == nil || !l.log.Spend(fault.Position, len(message.Children)) {
			continue
		}
		for part := range message.All(ns.WSDL, "part") {
			e := l.part(fault, part)
			if e == nil {
				return false
			}
			if !added[e] {
				o.Faults, added[e] = append(o.Faults, e), true
				o.FaultActions = append(o.FaultActions, cmp.Or(explicitAction(fault), defaultAction(fault)))
			}
		}
	}
	return true
}
