package wsa

import (
	"cmp"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// maxParameters bounds the bytes of reference parameters, each of which is sent back with its
// own copy of the namespaces in scope.
const maxParameters = 64 << 10

// Rules are what a request is checked against.
type Rules struct {
	// Required is the namespace of WS-Addressing that the binding requires, if it does.
	Required string
	// Operation is the one that the body is for. Action and SOAPAction are what the contract gives it.
	Operation, Action, SOAPAction string
	// HTTPAction is the action of the HTTP request.
	HTTPAction string
	// AnyAddress accepts a ReplyTo or FaultTo that is not anonymous.
	AnyAddress bool
	// IsReserved reports whether the handler may send a header of that name as its own. A reference
	// parameter must not pose as one, since the handler would sign it.
	IsReserved func(xsd.QName) bool
}

// Fault is a refusal from section 6.4 of the SOAP binding of WS-Addressing. It blames the sender.
type Fault struct {
	Reason   string
	Subcodes []xsd.QName
	Detail   *xsd.Any // nil in the draft, which has no elements for it
}

// DetailHeader returns the header that carries the detail in SOAP 1.1.
func (f *Fault) DetailHeader() *xsd.Any { return parent(ns.Addressing, "FaultDetail", f.Detail) }

// Check returns the fault for a request that breaks the rules, or nil. After a fault it forgets ReplyTo
// and FaultTo, since a fault about them cannot go by them.
func (h *Headers) Check(rules Rules) *Fault {
	checked := *h
	checked.Space = cmp.Or(h.Space, rules.Required)
	fault := cmp.Or(checked.checkAction(rules), checked.checkReference(h.ReplyTo, rules), checked.checkReference(h.FaultTo, rules))
	if fault != nil {
		h.ReplyTo, h.FaultTo = nil, nil
	}
	return fault
}

func (h *Headers) checkAction(rules Rules) *Fault {
	switch {
	case h.repeated != "":
		return h.invalid(h.repeated, "InvalidCardinality", "comes more than once")
	case h.Action == "" && rules.Required != "":
		subcode := h.pick("MessageAddressingHeaderRequired", "MessageInformationHeaderRequired")
		return h.fault("the WS-Addressing header Action is required", h.problemHeader("Action"), subcode)
	case h.Action == "":
	case rules.Action != "" && h.Action != rules.Action:
		problem := parent(h.Space, "ProblemAction", element(h.Space, "Action", fmt.Sprintf("%.2000s", h.Action)))
		reason := fmt.Sprintf("the action is %.200q, but the body is for %s, whose action is %q", h.Action, rules.Operation, rules.Action)
		return h.fault(reason, problem, "ActionNotSupported")
	case h.contradictsHTTP(rules):
		return h.invalid("Action", "ActionMismatch", fmt.Sprintf("differs from the action %.200q of the HTTP request", rules.HTTPAction))
	}
	return nil
}

func (h *Headers) contradictsHTTP(rules Rules) bool {
	return h.Action != "" && rules.HTTPAction != "" &&
		!transport.SameAction(rules.HTTPAction, h.Action) && !transport.SameAction(rules.HTTPAction, rules.SOAPAction)
}

// Overlook takes the action from the body's operation if it is missing or means nothing, and returns
// a deviation for each such flaw. An action that is signed, or that names another operation, still counts.
func (h *Headers) Overlook(rules *Rules, signed bool, namesOperation func(action string) bool) (flaws []string) {
	const unset = "None" // how a sender in Python prints an action that it does not have
	if (h.Action == "" && rules.Required != "") || (h.Action == unset && rules.Action != unset && !signed) {
		flaws = append(flaws, "the request has no WS-Addressing action; its body is for "+rules.Operation)
		if h.Action = rules.Action; h.Action == "" {
			rules.Required = ""
		}
	}
	if h.contradictsHTTP(*rules) && !namesOperation(rules.HTTPAction) {
		flaws = append(flaws, fmt.Sprintf("the action %.200q of the HTTP request names no operation; the body is for %s", rules.HTTPAction, rules.Operation))
		rules.HTTPAction = ""
	}
	return flaws
}

func (h *Headers) checkReference(reference *xsd.Any, rules Rules) *Fault {
	if reference == nil {
		return nil
	}
	header := reference.Name.Local
	switch to := addressOf(reference); {
	case to == "":
		return h.invalid(header, "MissingAddressInEPR", "has no Address")
	case !rules.AnyAddress && to != anonymous(h.Space) && to != h.Space+"/none":
		return h.invalid(header, "OnlyAnonymousAddressSupported", "names another address, and a reply can go only to the anonymous one")
	}
	size := 0
	for parameter := range parametersOf(reference) {
		if space := parameter.Name.Space; space == ns.Envelope11 || space == ns.Envelope12 || ns.IsAddressing(space) || rules.IsReserved(parameter.Name) {
			return h.invalid(header, "InvalidEPR", fmt.Sprintf("has the reference parameter %.300s, which would pose as a header of the server's", parameter.Name))
		}
		if size += writtenSize(parameter); size > maxParameters {
			return h.invalid(header, "InvalidEPR", fmt.Sprintf("has more than %d bytes of reference parameters", maxParameters))
		}
	}
	return nil
}

// writtenSize estimates the bytes that an element takes when it is encoded.
func writtenSize(element *xsd.Any) int {
	const markup = 16
	size := markup + len(element.Name.Space) + 2*len(element.Name.Local) + len(element.Text) + len(element.Tail)
	for _, n := range element.Namespaces {
		size += markup + len(n.Prefix) + len(n.URI)
	}
	for _, attr := range element.Attrs {
		size += markup + len(attr.Name.Local) + len(attr.Value)
	}
	for i := range element.Children {
		size += writtenSize(&element.Children[i])
	}
	return size
}

// pick chooses between the names of WS-Addressing 1.0 and those of its draft of 2004.
func (h *Headers) pick(standard, draft string) string {
	if h.Space == ns.Addressing2004 {
		return draft
	}
	return standard
}

func (h *Headers) invalid(header, subcode, why string) *Fault {
	general := h.pick("InvalidAddressingHeader", "InvalidMessageInformationHeader")
	return h.fault("the WS-Addressing header "+header+" "+why, h.problemHeader(header), general, subcode)
}

func (h *Headers) problemHeader(header string) *xsd.Any {
	problem := element(h.Space, "ProblemHeaderQName", "wsa:"+header)
	problem.Namespaces = []xmlio.Namespace{{Prefix: "wsa", URI: h.Space}}
	return problem
}

func (h *Headers) fault(reason string, detail *xsd.Any, subcodes ...string) *Fault {
	fault := &Fault{Reason: reason}
	if h.Space == ns.Addressing {
		fault.Detail = detail
	}
	for _, subcode := range subcodes {
		fault.Subcodes = append(fault.Subcodes, xsd.QName{Space: h.Space, Local: subcode})
	}
	return fault
}
