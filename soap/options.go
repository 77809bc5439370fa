package soap

import (
	"log/slog"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// CallOption adjusts one call. Of any kind of option, nil does nothing.
type CallOption interface {
	applyToCall(*clientSettings)
}

// ClientOption adjusts every call of a client or, as a [CallOption], just one.
type ClientOption interface {
	CallOption
	suitsClient()
}

// HandlerOption adjusts a handler.
type HandlerOption interface {
	applyToHandler(*handlerSettings)
}

// Option suits a client, a call and a handler.
type Option interface {
	ClientOption
	HandlerOption
}

// ClientOptions is several options as one.
type ClientOptions []ClientOption

// HandlerOptions is several options as one.
type HandlerOptions []HandlerOption

func (ClientOptions) suitsClient() {}

func (options ClientOptions) applyToCall(s *clientSettings) {
	for _, option := range options {
		if option != nil {
			option.applyToCall(s)
		}
	}
}

func (options HandlerOptions) applyToHandler(s *handlerSettings) {
	for _, option := range options {
		if option != nil {
			option.applyToHandler(s)
		}
	}
}

// settings are those that both sides have.
type settings struct {
	binding         *Binding
	mode            xsd.Mode
	onDeviation     func(xsd.Problem)
	validate        bool
	limits          Limits
	packaging       packaging
	interceptors    []Interceptor
	understood      []xsd.QName
	wireLog         transport.Log
	endpoint        transport.Endpoint
	addressingStyle addressingStyle
	format          xsd.Format
	emptyHeader     bool
	mender          xsd.Mender
	sendHooks       []Hook
	receiveHooks    []Hook
	observer        observe.Observer
	guard           Guard
}

func (s *settings) reportDeviations(m *Message) {
	if s.onDeviation == nil {
		return
	}
	for _, deviation := range m.Deviations {
		s.onDeviation(deviation)
	}
}

type option func(*settings)

func (option) suitsClient()                        {}
func (o option) applyToCall(s *clientSettings)     { o(&s.settings) }
func (o option) applyToHandler(s *handlerSettings) { o(&s.settings) }

// WithBinding picks one of the generated bindings of a port type, such as that for SOAP 1.2.
// Without it, a client uses the one that its constructor names, and a handler serves them all.
func WithBinding(binding *Binding) Option { return option(func(s *settings) { s.binding = binding }) }

// WithMode sets how messages are decoded. A client is [xsd.Lenient] and a handler [xsd.Strict] without it.
func WithMode(mode xsd.Mode) Option { return option(func(s *settings) { s.mode = mode }) }

// WithDeviations has report called for each thing that lenient decoding passes over.
// Concurrent calls can call it at once.
func WithDeviations(report func(xsd.Problem)) Option {
	return option(func(s *settings) { s.onDeviation = report })
}

// WithValidation checks each message before it is sent. A handler always checks what it receives.
func WithValidation() Option { return option(func(s *settings) { s.validate = true }) }

// WithLimits sets the limits on messages that are received. A zero field keeps what an earlier
// option has set, so a call can change one limit of its client.
func WithLimits(limits Limits) Option {
	return option(func(s *settings) { s.limits = limits.over(s.limits) })
}

// WithMTOM sends messages as MTOM, with each xs:base64Binary element of at least minSize bytes
// as an attachment. Both sides always accept MTOM, and a handler answers it in kind.
func WithMTOM(minSize int) Option {
	return option(func(s *settings) { s.packaging = packaging{form: byInclude, minSize: minSize} })
}

// WithHrefAttachments is like [WithMTOM] for SOAP with Attachments as Axis has it: an element
// points at its attachment with href="cid:…". So does one for each MIME part of the binding.
func WithHrefAttachments(minSize int) Option {
	return option(func(s *settings) { s.packaging = packaging{form: byHref, minSize: minSize, accessors: true} })
}

// WithFormat sets how envelopes are written. Their own prefix is the one that the format gives
// to the namespace of SOAP.
func WithFormat(format xsd.Format) Option {
	format.Prefixes, format.CDATA = maps.Clone(format.Prefixes), slices.Clone(format.CDATA)
	return option(func(s *settings) { s.format = format })
}

// WithEmptyHeader writes the envelope's Header even if it holds nothing, for a peer that insists on one.
func WithEmptyHeader() Option { return option(func(s *settings) { s.emptyHeader = true }) }

// WithMender has mend called for each value that cannot be read, in either mode, unless the
// message is signed. It can be called twice for a value, and by concurrent calls at once.
func WithMender(mend xsd.Mender) Option { return option(func(s *settings) { s.mender = mend }) }

// WithInterceptors adds interceptors. The first that was added is the outermost.
func WithInterceptors(interceptors ...Interceptor) Option {
	return option(func(s *settings) { s.interceptors = slices.Concat(s.interceptors, interceptors) })
}

// WithUnderstoodHeaders names headers that the program acts on though the binding does not declare
// them. If any other is marked mustUnderstand, a handler refuses the request, and a client takes
// it for a deviation.
func WithUnderstoodHeaders(names ...xsd.QName) Option {
	return option(func(s *settings) { s.understood = slices.Concat(s.understood, names) })
}

// WithWireLog logs each HTTP message at [slog.LevelDebug]. It hides the value of any HTTP
// header, query parameter, element or attribute whose name suggests a credential.
func WithWireLog(logger *slog.Logger) Option {
	return option(func(s *settings) { s.wireLog.Logger = logger })
}

// WithEndpoint sets the address of the service. A call or a derived client goes there, with all
// the credentials of its client. A handler puts it in the contract that it serves, in place of
// the address that the request seems to have come to.
func WithEndpoint(address string) Option {
	parsed := transport.ParseEndpoint(address)
	return option(func(s *settings) { s.endpoint = parsed })
}
