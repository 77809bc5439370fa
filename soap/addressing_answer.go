package soap

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func addressOf(reference *xsd.Any) string {
	if to := reference.Child("Address"); to != nil {
		return strings.TrimSpace(to.Text)
	}
	return ""
}

// parametersOf gives what an endpoint reference wants sent back as headers. The draft of 2004 has properties too.
func parametersOf(reference *xsd.Any) iter.Seq[*xsd.Any] {
	return func(yield func(*xsd.Any) bool) {
		for _, kind := range []string{"ReferenceProperties", "ReferenceParameters"} {
			list := reference.Child(kind)
			for i := 0; list != nil && i < len(list.Children); i++ {
				if !yield(&list.Children[i]) {
					return
				}
			}
		}
	}
}

// destination gives the endpoint reference that a reply goes to, or nil for the plain anonymous one.
func (a addressing) destination(reply *Message) *xsd.Any {
	if reply.Fault != nil {
		return cmp.Or(a.faultTo, a.replyTo)
	}
	return a.replyTo
}

// discards reports whether the caller has asked not to get a reply.
func (a addressing) discards(reply *Message) bool {
	to := a.destination(reply)
	return to != nil && addressOf(to) == a.space+"/none"
}

// answer adds the headers of a reply, if the request had any. The operation can be nil.
func (a addressing) answer(reply *Message, operation *Operation) {
	if a.space == "" {
		return
	}
	if a.action != "" || isAddressingFault(reply.Fault) {
		reply.addUnlessSet(textElement(a.space, "Action", a.replyAction(reply, operation)), false)
		if a.messageID != "" {
			reply.addUnlessSet(textElement(a.space, "RelatesTo", a.messageID), false)
		}
		if a.space == ns.Addressing2004 {
			reply.addUnlessSet(textElement(a.space, "To", anonymous(a.space)), false)
		}
	}
	reply.Headers = slices.Clip(reply.Headers)
	for parameter := range parametersOf(a.destination(reply)) {
		reply.Headers = append(reply.Headers, Header{Element: a.marked(*parameter).Document()})
	}
}

func (a addressing) marked(parameter xsd.Any) *xsd.Any {
	if a.space == ns.Addressing {
		mark := xsd.Attr{Name: xsd.QName{Space: a.space, Local: "IsReferenceParameter"}, Value: "true"}
		others := slices.DeleteFunc(slices.Clone(parameter.Attrs), func(attr xsd.Attr) bool { return attr.Name == mark.Name })
		parameter.Attrs = append(others, mark)
	}
	return &parameter
}

func isAddressingFault(fault *Fault) bool {
	return fault != nil && len(fault.Subcodes) > 0 && ns.IsAddressing(fault.Subcodes[0].Space)
}

func (a addressing) replyAction(reply *Message, operation *Operation) string {
	if reply.Fault == nil {
		return reply.layout.Action
	}
	if declared := operation.faultAction(reply.Fault); declared != "" {
		return declared
	}
	if isAddressingFault(reply.Fault) || a.space == ns.Addressing2004 {
		return a.space + "/fault"
	}
	return a.space + "/soap/fault"
}

// faultAction gives the action of the declared fault that a detail belongs to, if any does.
func (o *Operation) faultAction(fault *Fault) string {
	if o == nil {
		return ""
	}
	for _, detail := range fault.Detail {
		if detail == nil {
			continue
		}
		// A derived type is described by the fault of its base too, so an element's own fault comes first.
		index := slices.IndexFunc(o.Faults, func(d xsd.Declaration) bool { return d.Name == detail.Name() && d.Describes(detail) })
		if index < 0 {
			index = slices.IndexFunc(o.Faults, func(d xsd.Declaration) bool { return d.Describes(detail) })
		}
		if index >= 0 && index < len(o.FaultActions) {
			return o.FaultActions[index]
		}
	}
	return ""
}
