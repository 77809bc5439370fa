// Package envelope reads and writes the frame of a SOAP message: Envelope, Header, Body and Fault,
// in either version. Package xsd handles what they hold. It knows nothing of HTTP or MIME.
package envelope

import (
	"errors"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Version is a version of SOAP, with the values of soap.Version.
type Version uint8

// The versions.
const (
	V11 Version = iota
	V12
)

// VersionOf returns the version that has a namespace, and reports whether there is one.
func VersionOf(space string) (v Version, known bool) {
	if space == ns.Envelope12 {
		return V12, true
	}
	return V11, space == ns.Envelope11
}

// Space returns the namespace of the envelope.
func (v Version) Space() string { return v.pick(ns.Envelope11, ns.Envelope12) }

// Name returns a name in the namespace of the envelope.
func (v Version) Name(local string) xsd.QName { return xsd.QName{Space: v.Space(), Local: local} }

// encoding returns the namespace of SOAP encoding, or nothing for literal XML.
func (v Version) encoding(encoded bool) string {
	if !encoded {
		return ""
	}
	return v.pick(ns.Encoding11, ns.Encoding12)
}

func (v Version) pick(in11, in12 string) string {
	if v == V12 {
		return in12
	}
	return in11
}

// Content is what an envelope holds besides its headers.
type Content struct {
	Version Version
	Body    *xsd.Document
	Fault   *Fault
	Frame   *Frame // nil if it has no attributes
}

// Header converts to and from soap.Header, which describes its fields.
type Header struct {
	Element        *xsd.Document
	MustUnderstand bool
	Role           string
	Relay          bool
}

// Fault has the fields of soap.Fault that are sent.
type Fault struct {
	Code             xsd.QName
	Subcodes         []xsd.QName
	Reason, Language string
	Translations     []Translation
	Node, Role       string
	Detail           []*xsd.Document
	DetailText       string
	DetailAttrs      []xsd.Attr
}

// Translation converts to and from soap.Translation.
type Translation struct {
	Reason, Language string
}

// BlamesSender reports whether a code is Client or Sender, or a refinement such as Client.Authentication.
func BlamesSender(code xsd.QName) bool {
	general, _, _ := strings.Cut(code.Local, ".")
	_, standard := VersionOf(code.Space)
	return (standard || code.Space == "") && (general == "Client" || general == "Sender")
}

// Layout is what a contract says of a message.
type Layout struct {
	// Body is zero if the body is empty.
	Body xsd.Declaration
	// Whole is set if Body stands for the envelope's own, because that holds several parts.
	Whole   bool
	Headers []xsd.Declaration
	Encoded bool
}

// Within returns the path of something outside the body, whose own paths start at its element.
func Within(place, element, path string) string {
	const longest = 200 // keeps a huge name from being copied for each of its problems
	if path == "/" {
		path = ""
	}
	if len(element) > longest {
		element = strings.ToValidUTF8(element[:longest], "") + "..."
	}
	return "/" + place + "/" + element + path
}

// IsCostly reports whether reading stopped because of its cost.
func IsCostly(err error) bool { return errors.Is(err, xmlio.ErrLimit) || errors.Is(err, quota.ErrBusy) }

// IsMalformed reports whether reading stopped at XML that is not well-formed.
func IsMalformed(err error) bool {
	_, malformed := errors.AsType[*xmlio.Error](err)
	return malformed && !IsCostly(err)
}

// MayBeRepaired reports whether the XML may be malformed. Many tags that nothing closes look like deep nesting.
func MayBeRepaired(err error) bool { return IsMalformed(err) || errors.Is(err, xmlerr.ErrTooDeep) }
