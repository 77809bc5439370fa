package soap

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// refusal is a request that is turned away below the level of SOAP, with a status of its own.
type refusal struct {
	status int
	cause  error
}

func (r *refusal) Error() string { return r.cause.Error() }

// refuse answers a request that is not well-formed with a fault, and any other with plain text.
func (x *exchange) refuse(r *refusal) {
	reason := fmt.Sprintf("%.4000s", remedy.Text(x.ctx, r.cause))
	switch r.status {
	case http.StatusServiceUnavailable:
		x.w.Header().Set("Retry-After", "1")
	case http.StatusBadRequest:
		if x.send(&Message{Version: x.version, Fault: SenderFault(reason), layout: &emptyLayout}, r.status) == nil {
			return
		}
	}
	http.Error(x.w, reason, r.status)
}

var errBusy = &refusal{http.StatusServiceUnavailable, quota.ErrBusy}

func unreadRequest(err error) error {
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

func (x *exchange) wrongMediaType(found string) error {
	var wanted []string
	for _, v := range []Version{Version11, Version12} {
		if x.routes.serves(v) {
			wanted = append(wanted, v.mediaType()+" for "+v.String())
		}
	}
	err := fmt.Errorf("the media type is %.80q, want %s", found, strings.Join(wanted, " or "))
	if x.mode == xsd.Strict {
		err = remedy.IgnoreMediaType.For(err)
	}
	return &refusal{http.StatusUnsupportedMediaType, err}
}

// undecodable blames the sender. WS-I Basic Profile wants 400, not the usual 500 of SOAP 1.1, for XML that is not well-formed.
func (x *exchange) undecodable(err error) error {
	switch {
	case errors.Is(err, quota.ErrBusy):
		return errBusy
	case envelope.IsMalformed(err) || errors.Is(err, ErrLimit):
		return &refusal{http.StatusBadRequest, err}
	}
	return SenderFault(fmt.Sprintf("%.4000s", remedy.Text(x.ctx, err)))
}

// refuseUnverified logs why the guard has refused a request, which its sender is not told.
func (x *exchange) refuseUnverified(cause error) error {
	if errors.Is(cause, quota.ErrBusy) {
		return errBusy
	}
	x.logger().WarnContext(x.ctx, "SOAP request refused", "remote", x.r.RemoteAddr, "error", cause)
	return cmp.Or(x.guardRefusal, x.guard.Refusal, SenderFault("the security of the message could not be verified"))
}

func (x *exchange) checkUnderstood(m *Message) *Fault {
	names := m.notUnderstood(x.understood)
	if names == nil {
		return nil
	}
	if x.version == Version12 {
		for _, name := range names {
			x.headers = append(x.headers, Header{Element: naming("NotUnderstood", name).Document()})
		}
	}
	return &Fault{Code: x.version.name("MustUnderstand"), Reason: fmt.Sprintf("these headers are not understood: %.250s", names)}
}

// versionMismatch answers in SOAP 1.1 unless both sides are known to speak 1.2.
func (x *exchange) versionMismatch(root xsd.QName) *Fault {
	if root.Space == ns.Envelope11 || !x.routes.serves(Version12) {
		x.version = Version11
	}
	upgrade := &xsd.Any{Name: Version12.name("Upgrade")}
	var wanted []string
	for _, v := range []Version{Version12, Version11} {
		if x.routes.serves(v) {
			upgrade.Children = append(upgrade.Children, *naming("SupportedEnvelope", v.name("Envelope")))
			wanted = append(wanted, v.name("Envelope").String())
		}
	}
	x.headers = []Header{{Element: upgrade.Document()}}
	return &Fault{Code: x.version.name("VersionMismatch"), Reason: fmt.Sprintf("found the element %.300s, want %s", root, strings.Join(wanted, " or "))}
}

// naming returns an element of SOAP 1.2 whose attribute qname holds a name.
func naming(element string, name xsd.QName) *xsd.Any {
	qname := xsd.Attr{Name: xsd.QName{Local: "qname"}, Value: name.Local}
	if name.Space != "" && name.Space != ns.XML {
		qname.Value, qname.Namespaces = "q:"+name.Local, []xmlio.Namespace{{Prefix: "q", URI: name.Space}}
	}
	return &xsd.Any{Name: Version12.name(element), Attrs: []xsd.Attr{qname}}
}
