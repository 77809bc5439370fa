package soap

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// refusal is a request that is wrong below the level of SOAP, so that no fault answers it.
type refusal struct {
	status int
	cause  error
}

func (r *refusal) Error() string { return r.cause.Error() }

// answerThreshold is the MTOM threshold of a handler that only answers in kind.
const answerThreshold = 1

// receive reads a request. Its error is a *refusal or a *Fault.
func (x *exchange) receive() (*Request, error) {
	if x.r.Method != http.MethodPost {
		x.w.Header().Set("Allow", http.MethodPost)
		return nil, &refusal{http.StatusMethodNotAllowed, errors.New("a SOAP request must be a POST")}
	}
	p, err := readPayload(x.r.Body, x.r.ContentLength, x.r.Header, x.limits)
	defer p.release()
	if x.wireLog != nil {
		logWire(x.r.Context(), x.wireLog, "SOAP request", "POST "+redactURL(x.r.URL), x.r.Header, p.envelope, p.charset)
	}
	if p.mediaType == Version12.mediaType() {
		x.version = Version12
	}
	_, overLimit := errors.AsType[*http.MaxBytesError](err)
	switch {
	case overLimit || errors.Is(err, ErrLimit):
		return nil, &refusal{http.StatusRequestEntityTooLarge, err}
	case errors.Is(err, errContentEncoding):
		return nil, &refusal{http.StatusUnsupportedMediaType, err}
	case err != nil:
		return nil, &refusal{http.StatusBadRequest, err}
	case p.mediaType != x.version.mediaType():
		return nil, x.wrongMediaType(p.mediaType)
	case p.boundary != "" && x.threshold == noMTOM:
		x.threshold = answerThreshold
	}
	candidates, err := x.route(p)
	if err != nil {
		return nil, err
	}
	return x.decode(candidates, p)
}

func (x *exchange) wrongMediaType(found string) error {
	var wanted []string
	for _, v := range []Version{Version11, Version12} {
		if x.routes.serves(v) {
			wanted = append(wanted, v.mediaType()+" for "+v.String())
		}
	}
	return &refusal{http.StatusUnsupportedMediaType, fmt.Errorf("the media type is %.80q, want %s", found, strings.Join(wanted, " or "))}
}

func (x *exchange) route(p payload) ([]route, error) {
	o, err := readOutline(p, x.mode, x.limits)
	if err != nil {
		return nil, x.undecodable(err)
	}
	version, known := versionOf(o.root.Space)
	switch {
	case o.root.Local != "Envelope" || !known || !x.routes.serves(version):
		return nil, x.versionMismatch(o.root)
	case version != x.version:
		return nil, x.wrongMediaType(p.mediaType)
	}
	action := p.action
	if version == Version11 {
		action = strings.Trim(x.r.Header.Get("Soapaction"), `" `)
	}
	candidates, fault := x.routes.find(version, o, action)
	if fault != nil {
		return nil, fault
	}
	return candidates, nil
}

// undecodable blames the sender. SOAP 1.1 has no fault for what is not well-formed XML.
func (x *exchange) undecodable(err error) error {
	if _, malformed := errors.AsType[*xmlio.Error](err); malformed && x.version == Version11 {
		return &refusal{http.StatusBadRequest, err}
	}
	return SenderFault(fmt.Sprintf("%.4000s", err))
}

func (x *exchange) decode(candidates []route, p payload) (*Request, error) {
	chosen := candidates[0]
	p.disposable = p.disposable && len(candidates) == 1
	message, err := decode(chosen.Operation, false, p, x.mode, x.limits)
	for i := 1; err != nil && i < len(candidates); i++ {
		if other, otherErr := decode(candidates[i].Operation, false, p, x.mode, x.limits); otherErr == nil {
			chosen, message, err = candidates[i], other, nil
		}
	}
	x.operation = chosen.Operation
	// A header that is not understood may be why the body makes no sense, so it comes first.
	if message != nil {
		x.addressing = addressingOf(message)
		if fault := x.checkUnderstood(message); fault != nil {
			return nil, fault
		}
	}
	if err != nil {
		return nil, x.undecodable(err)
	}
	if fault := x.addressing.check(chosen.binding.Addressing); fault != nil {
		return nil, fault
	}
	x.reportDeviations(message)
	return &Request{Message: message, Operation: chosen.Operation, HTTPHeader: x.r.Header}, nil
}

func (x *exchange) checkUnderstood(m *Message) *Fault {
	names := m.notUnderstood(x.understood)
	if names == nil {
		return nil
	}
	for i := 0; i < len(names) && x.version == Version12; i++ {
		x.headers = append(x.headers, Header{Element: naming("NotUnderstood", names[i]).Document()})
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

// naming gives an element of SOAP 1.2 whose attribute qname holds a name.
func naming(element string, name xsd.QName) *xsd.Any {
	qname := xsd.Attr{Name: xsd.QName{Local: "qname"}, Value: name.Local}
	if name.Space != "" && name.Space != ns.XML {
		qname.Value, qname.Namespaces = "q:"+name.Local, []xmlio.Namespace{{Prefix: "q", URI: name.Space}}
	}
	return &xsd.Any{Name: Version12.name(element), Attrs: []xsd.Attr{qname}}
}
