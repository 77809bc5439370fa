package soap

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// maxParameters bounds the bytes of reference parameters, each of which is sent back with its
// own copy of the namespaces in scope.
const maxParameters = 64 << 10

// check gives the fault, from section 6.4 of the SOAP binding of WS-Addressing, that a request
// earns. A reference parameter must not pose as a header that is reserved, or that the response
// declares, since the handler would sign it as its own.
func (a addressing) check(to route, httpAction string, reserved []xsd.QName) *Fault {
	if a.space == "" && to.binding.Addressing == "" {
		return nil
	}
	a.space = cmp.Or(a.space, to.binding.Addressing)
	switch expected := to.Request.Action; {
	case a.repeated != "":
		return a.invalid(a.repeated, "InvalidCardinality", "comes more than once")
	case a.action == "" && to.binding.Addressing != "":
		subcode := a.pick("MessageAddressingHeaderRequired", "MessageInformationHeaderRequired")
		return a.fault("the WS-Addressing header Action is required", a.problemHeader("Action"), subcode)
	case a.action != "" && expected != "" && a.action != expected:
		problem := textElement(a.space, "ProblemAction", "")
		problem.Children = []xsd.Any{*textElement(a.space, "Action", fmt.Sprintf("%.2000s", a.action))}
		return a.fault(fmt.Sprintf("the action is %.200q, but the body is for %s, whose action is %q", a.action, to.Name, expected), problem, "ActionNotSupported")
	case a.action != "" && httpAction != "" && !sameAction(httpAction, a.action) && !sameAction(httpAction, to.Action):
		return a.invalid("Action", "ActionMismatch", fmt.Sprintf("differs from the action %.200q of the HTTP request", httpAction))
	}
	isReserved := func(name xsd.QName) bool {
		_, ofEnvelope := versionOf(name.Space)
		return ofEnvelope || ns.IsAddressing(name.Space) || slices.Contains(reserved, name) ||
			slices.ContainsFunc(cmp.Or(to.Response, &emptyLayout).Headers, func(d xsd.Declaration) bool { return d.Name == name })
	}
	return cmp.Or(a.checkReference(a.replyTo, isReserved), a.checkReference(a.faultTo, isReserved))
}

func sameAction(a, b string) bool { return a == b || quoteAction(a) == quoteAction(b) }

func (a addressing) checkReference(reference *xsd.Any, isReserved func(xsd.QName) bool) *Fault {
	if reference == nil {
		return nil
	}
	header := reference.Name.Local
	switch to := addressOf(reference); {
	case to == "":
		return a.invalid(header, "MissingAddressInEPR", "has no Address")
	case to != anonymous(a.space) && to != a.space+"/none":
		return a.invalid(header, "OnlyAnonymousAddressSupported", "names another address, and a reply can go only to the anonymous one")
	}
	size := 0
	for parameter := range parametersOf(reference) {
		if isReserved(parameter.Name) {
			return a.invalid(header, "InvalidEPR", fmt.Sprintf("has the reference parameter %.300s, which would pose as a header of the server's", parameter.Name))
		}
		if size += writtenSize(parameter); size > maxParameters {
			return a.invalid(header, "InvalidEPR", fmt.Sprintf("has more than %d bytes of reference parameters", maxParameters))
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
func (a addressing) pick(standard, draft string) string {
	if a.space == ns.Addressing2004 {
		return draft
	}
	return standard
}

func (a addressing) invalid(header, subcode, why string) *Fault {
	general := a.pick("InvalidAddressingHeader", "InvalidMessageInformationHeader")
	return a.fault("the WS-Addressing header "+header+" "+why, a.problemHeader(header), general, subcode)
}

func (a addressing) problemHeader(header string) *xsd.Any {
	problem := textElement(a.space, "ProblemHeaderQName", "wsa:"+header)
	problem.Namespaces = []xmlio.Namespace{{Prefix: "wsa", URI: a.space}}
	return problem
}

func (a addressing) fault(reason string, detail *xsd.Any, subcodes ...string) *Fault {
	fault := SenderFault(reason)
	if a.space == ns.Addressing { // the draft has no elements for the detail
		fault.Detail = []*xsd.Document{detail.Document()}
	}
	for _, subcode := range subcodes {
		fault.Subcodes = append(fault.Subcodes, xsd.QName{Space: a.space, Local: subcode})
	}
	return fault
}

// moveDetailToHeader suits an addressing fault to SOAP 1.1, whose detail is only for faults about the body.
func moveDetailToHeader(fault *Fault) (headers []Header) {
	for _, detail := range fault.Detail {
		if raw, err := detail.Any(); err == nil {
			block := textElement(ns.Addressing, "FaultDetail", "")
			block.Children = []xsd.Any{*raw}
			headers = append(headers, Header{Element: block.Document()})
		}
	}
	fault.Detail = nil
	return headers
}
