package soap

import (
	"errors"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Fault is SOAP's error reply, and an error. One value serves both versions of SOAP: its code is translated
// when it is sent.
type Fault struct {
	// Code is the fault code. The zero Code is sent as Server in SOAP 1.1, and as Receiver in 1.2.
	Code xsd.QName
	// Subcodes go from the general to the particular. SOAP 1.1 sends the first in place of Code.
	Subcodes []xsd.QName
	// Reason is the faultstring of SOAP 1.1, and Language its xml:lang.
	Reason, Language string
	// Translations are the further reasons of SOAP 1.2.
	Translations []Translation
	// Node is the node that failed, which SOAP 1.1 calls the faultactor. Role is used in SOAP 1.2 only.
	Node, Role string
	// Detail holds the elements of the detail. One has its generated type if the operation declares
	// exactly one fault with its name, and is raw XML otherwise. [FaultDetail] reads both kinds.
	Detail []*xsd.Document
	// DetailText is any text that stands directly in the detail.
	DetailText string
	// StatusCode is the HTTP status that a client received it with. It is not sent.
	StatusCode int
	// Unsigned marks a fault that came with no signature to a client that requires one. Anybody
	// may have made it.
	Unsigned bool

	detailAttrs   []xsd.Attr
	headers       []Header // that explain one of a handler's own faults
	quotesRequest bool
	unimplemented bool
}

// Translation is the reason for a fault in another language.
type Translation struct {
	Reason, Language string
}

// SenderFault returns a fault that blames the request: Client in SOAP 1.1 and Sender in 1.2.
// Make each detail with [xsd.Wrap].
func SenderFault(reason string, detail ...*xsd.Document) *Fault {
	return &Fault{Code: Version12.name("Sender"), Reason: reason, Detail: detail}
}

// ReceiverFault returns a fault that blames the server: Server in SOAP 1.1 and Receiver in 1.2.
func ReceiverFault(reason string, detail ...*xsd.Document) *Fault {
	return &Fault{Code: Version12.name("Receiver"), Reason: reason, Detail: detail}
}

// Error returns the codes and the reason, on one line that is safe to print.
func (f *Fault) Error() string {
	const shown = 8
	codes := []string{f.Code.Local}
	for _, subcode := range f.Subcodes[:min(len(f.Subcodes), shown)] {
		codes = append(codes, subcode.Local)
	}
	if len(f.Subcodes) > shown {
		codes = append(codes, "...")
	}
	kind := "SOAP fault "
	if f.Unsigned {
		kind = "unsigned " + kind
	}
	return printable.Line(kind + strings.Join(codes, "/") + ": " + strings.TrimSpace(f.Reason))
}

// Is reports whether target is [errors.ErrUnsupported] and the fault is that of a generated
// Unimplemented server. A fault that a client has received never matches.
func (f *Fault) Is(target error) bool {
	return f != nil && f.unimplemented && target == errors.ErrUnsupported
}

// BlamesSender reports whether the code is Client or Sender, or a refinement such as Client.Authentication.
func (f *Fault) BlamesSender() bool { return envelope.BlamesSender(f.Code) }

// FaultDetail returns the value of an element in the detail of a fault, and reports whether err holds a
// *[Fault] that has one.
func FaultDetail[T any](err error, element xsd.Element[T]) (*T, bool) {
	fault, ok := errors.AsType[*Fault](err)
	if !ok || fault == nil {
		return nil, false
	}
	for _, detail := range fault.Detail {
		if detail != nil && xsd.Declaration(element).Describes(detail) {
			value, err := xsd.Unwrap(element, detail)
			return value, err == nil && value != nil
		}
	}
	return nil, false
}

func (f *Fault) toWire() *envelope.Fault {
	if f == nil {
		return nil
	}
	wire := &envelope.Fault{
		Code: f.Code, Subcodes: f.Subcodes, Reason: f.Reason, Language: f.Language, Node: f.Node, Role: f.Role,
		Detail: f.Detail, DetailText: f.DetailText, DetailAttrs: f.detailAttrs,
	}
	for _, t := range f.Translations {
		wire.Translations = append(wire.Translations, envelope.Translation(t))
	}
	return wire
}

func faultFromWire(wire *envelope.Fault) *Fault {
	if wire == nil {
		return nil
	}
	f := &Fault{
		Code: wire.Code, Subcodes: wire.Subcodes, Reason: wire.Reason, Language: wire.Language, Node: wire.Node, Role: wire.Role,
		Detail: wire.Detail, DetailText: wire.DetailText, detailAttrs: wire.DetailAttrs,
	}
	for _, t := range wire.Translations {
		f.Translations = append(f.Translations, Translation(t))
	}
	return f
}
