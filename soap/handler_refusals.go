package soap

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// refusal is a request that is turned away below the level of SOAP, with a status of its own.
type refusal struct {
	status int
	cause  error
}

func (r *refusal) Error() string { return r.cause.Error() }

var errBusy = &refusal{http.StatusServiceUnavailable, quota.ErrBusy}

// refuseUnreadable returns the refusal of a request whose bytes could not be read.
func refuseUnreadable(err error) error {
	_, overLimit := errors.AsType[*http.MaxBytesError](err)
	switch {
	case errors.Is(err, quota.ErrBusy):
		return errBusy
	case overLimit || errors.Is(err, ErrLimit):
		return &refusal{http.StatusRequestEntityTooLarge, err}
	case errors.Is(err, body.ErrEncoding):
		return &refusal{http.StatusUnsupportedMediaType, err}
	}
	return &refusal{http.StatusBadRequest, err}
}

// refuseBroken returns a refusal if err says that a request costs too much or is not well-formed, and
// else nil. WS-I Basic Profile wants 400 for such XML, not the usual 500 of SOAP 1.1.
func refuseBroken(err error) error {
	switch {
	case errors.Is(err, quota.ErrBusy):
		return errBusy
	case envelope.IsMalformed(err) || errors.Is(err, ErrLimit):
		return &refusal{http.StatusBadRequest, err}
	}
	return nil
}

// refuseUndecodable returns the refusal of a request that could not be decoded, which blames its sender.
func refuseUndecodable(ctx context.Context, err error) error {
	if refused := refuseBroken(err); refused != nil {
		return refused
	}
	return SenderFault(fmt.Sprintf("%.4000s", remedy.Text(ctx, err)))
}

func refuseMediaType(found string, served []Version, mode xsd.Mode) error {
	var wanted []string
	for _, v := range served {
		wanted = append(wanted, v.mediaType()+" for "+v.String())
	}
	err := fmt.Errorf("the media type is %.80q, want %s", found, strings.Join(wanted, " or "))
	if mode == xsd.Strict {
		err = remedy.IgnoreMediaType.For(err)
	}
	return &refusal{http.StatusUnsupportedMediaType, err}
}

func mustUnderstandFault(v Version, names []xsd.QName) *Fault {
	fault := &Fault{Code: v.name("MustUnderstand"), Reason: fmt.Sprintf("these headers are not understood: %.250s", names)}
	if v == Version12 {
		for _, name := range names {
			fault.headers = append(fault.headers, Header{Element: qnameElement("NotUnderstood", name).Document()})
		}
	}
	return fault
}

func versionMismatchFault(v Version, root xsd.QName, served []Version) *Fault {
	upgrade := &xsd.Any{Name: Version12.name("Upgrade")}
	var wanted []string
	for _, v := range slices.Backward(served) {
		upgrade.Children = append(upgrade.Children, *qnameElement("SupportedEnvelope", v.name("Envelope")))
		wanted = append(wanted, v.name("Envelope").String())
	}
	reason := fmt.Sprintf("found the element %.300s, want %s", root, strings.Join(wanted, " or "))
	return &Fault{Code: v.name("VersionMismatch"), Reason: reason, headers: []Header{{Element: upgrade.Document()}}}
}

// qnameElement returns an element of SOAP 1.2 whose attribute qname holds a name.
func qnameElement(local string, name xsd.QName) *xsd.Any {
	qname := xsd.Attr{Name: xsd.QName{Local: "qname"}, Value: name.Local}
	if name.Space != "" && name.Space != ns.XML {
		qname.Value, qname.Namespaces = "q:"+name.Local, []xmlio.Namespace{{Prefix: "q", URI: name.Space}}
	}
	return &xsd.Any{Name: Version12.name(local), Attrs: []xsd.Attr{qname}}
}

func addressingFault(v Version, cause *wsa.Fault) *Fault {
	fault := SenderFault(cause.Reason)
	fault.Subcodes = cause.Subcodes
	switch {
	case cause.Detail == nil:
	case v == Version11: // whose detail is only for faults about the body
		fault.headers = []Header{{Element: cause.DetailHeader().Document()}}
	default:
		fault.Detail = []*xsd.Document{cause.Detail.Document()}
	}
	return fault
}
