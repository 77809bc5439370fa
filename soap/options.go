package soap

import (
	"log/slog"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/observe"
	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// CallOption is an option for one call. An option of any kind can be nil, and then does nothing.
type CallOption interface {
	applyToCall(*clientSettings)
}

// ClientOption is an option for all calls of a client. It is also a [CallOption].
type ClientOption interface {
	CallOption
	suitsClient()
}

// HandlerOption is an option for a handler.
type HandlerOption interface {
	applyToHandler(*handlerSettings)
}

// Option is an option for a client, a call or a handler.
type Option interface {
	ClientOption
	HandlerOption
}

// ClientOptions combines several options into one.
type ClientOptions []ClientOption

// HandlerOptions combines several options into one.
type HandlerOptions []HandlerOption

func (ClientOptions) suitsClient() {}

func (options ClientOptions) applyToCall(s *clientSettings) { applyAll(options, s) }

func applyAll[O CallOption](options []O, s *clientSettings) {
	for _, option := range options {
		if CallOption(option) != nil {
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
	guardState      any // see Guard.Amend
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

// WithMode sets how messages are decoded. The default is [xsd.Lenient] for a client, and [xsd.Strict] for a
// handler.
func WithMode(mode xsd.Mode) Option { return option(func(s *settings) { s.mode = mode }) }

// WithDeviations calls report for each departure from the contract or the standards that lenient decoding
// has accepted. It must be safe for concurrent use.
func WithDeviations(report func(xsd.Problem)) Option {
	return option(func(s *settings) { s.onDeviation = report })
}

// WithValidation checks each message against the schema before it is sent. A handler checks the requests
// that it receives even without it.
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

// WithHrefAttachments is like [WithMTOM], but uses SOAP with Attachments as Apache Axis does: an element
// refers to its attachment with href="cid:…". The body also gets such an element for each MIME part of the
// binding.
func WithHrefAttachments(minSize int) Option {
	return option(func(s *settings) { s.packaging = packaging{form: byHref, minSize: minSize, accessors: true} })
}

// WithFormat sets how envelopes are written: their prefixes, indentation, CDATA sections and character set.
// To choose the prefix of the envelope itself, give one to the namespace of SOAP.
func WithFormat(format xsd.Format) Option {
	format.Prefixes, format.CDATA = maps.Clone(format.Prefixes), slices.Clone(format.CDATA)
	return option(func(s *settings) { s.format = format })
}

// WithEmptyHeader writes the envelope's Header even if it holds nothing, for a peer that insists on one.
func WithEmptyHeader() Option { return option(func(s *settings) { s.emptyHeader = true }) }

// WithMender calls mend to rewrite each value that cannot be read, in either mode, unless the message is
// signed. It can be called twice for one value, and must be safe for concurrent use.
func WithMender(mend xsd.Mender) Option { return option(func(s *settings) { s.mender = mend }) }

// WithInterceptors adds interceptors. The first that was added is the outermost. On a handler they run
// before the request is validated.
//
// wsse.RequireUsernameToken is an interceptor too. One that is listed before it sees requests that have not
// been authenticated, and can answer them. List it first, unless that is what you want.
func WithInterceptors(interceptors ...Interceptor) Option {
	return option(func(s *settings) { s.interceptors = slices.Concat(s.interceptors, interceptors) })
}

// WithUnderstoodHeaders names headers that the program handles although the binding does not declare them.
// If any other undeclared header is marked mustUnderstand, a handler refuses the request, and a client
// reports a deviation.
func WithUnderstoodHeaders(names ...xsd.QName) Option {
	return option(func(s *settings) { s.understood = slices.Concat(s.understood, names) })
}

// WithWireLog logs each HTTP message at [slog.LevelDebug], with up to 64 KiB of the envelope and no
// attachments. It hides the value of any HTTP header, query parameter, element or attribute whose name
// suggests a credential, such as Authorization, Password, sessionId or api_key. It goes by names alone, and
// stops where the XML is malformed.
func WithWireLog(logger *slog.Logger) Option {
	return option(func(s *settings) { s.wireLog.Logger = logger })
}

// WithEndpoint sets the address of the service. A call or a derived client goes to that address with all the
// credentials of its client.
//
// On a handler it sets the address in the contract that is served. The default is built from the request:
// its Host, its path, X-Forwarded-Proto and X-Forwarded-Prefix.
func WithEndpoint(address string) Option {
	parsed := transport.ParseEndpoint(address)
	return option(func(s *settings) { s.endpoint = parsed })
}
