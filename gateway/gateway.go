// Package gateway puts SOAP services behind a JSON API, as an [http.Handler]. The command
// wsdlc gateway serves the same handler.
//
// Each operation is a POST of application/json to /PortType/Operation. GET /openapi.json describes
// them, and GET /healthz answers 200. A request is validated before it is sent, and every failure
// is reported as application/problem+json.
//
// The handler lends its credentials to whoever reaches it. Set [Options.Token], or put
// authentication of your own in front of it.
//
// Unlike the packages beneath soap, this one links the compiler, since it reads contracts at run time.
package gateway

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/command/censor"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Service is a contract, and how to reach the server that implements it.
type Service struct {
	// Contract comes from [wsdl.Load] or [LoadEmbedded].
	Contract *wsdl.Contract
	// PortType, if set, restricts the Service to one port type, named as in the first segment of its
	// paths. To send the other port types elsewhere, add another Service with the same Contract.
	PortType string
	// URL is where calls go. Nothing in a request or in the contract can change that.
	URL string
	// Options are those of a generated client, such as its credentials, security and timeout.
	// A SOAP header that they set cannot be set or read by callers.
	Options []soap.ClientOption
}

// Options adjust a gateway. The zero value serves every operation to anyone who reaches it.
type Options struct {
	// Operations restricts the gateway to the operations that match one of these patterns of [path.Match],
	// by their name or as "PortType/Operation". Empty means all.
	Operations []string
	// Bindings names the bindings to call. A port type that has none of them uses its default.
	Bindings []string
	// BigIntegers lets an xs:integer go beyond 64 bits.
	BigIntegers bool

	// Token, if it is set, must come with every call, as "Authorization: Bearer TOKEN".
	Token string
	// AllowedHosts are the names by which callers reach the gateway, besides localhost and IP addresses.
	// Without a Token, a request for any other name is refused if it comes from a browser or over
	// loopback, to stop DNS rebinding.
	AllowedHosts []string
	// Secrets are texts to hide if a service quotes them in a fault. The URLs, and the HTTP and SOAP
	// headers that [Service.Options] set, are always hidden. List here what your HTTP client adds, such as
	// a token.
	Secrets []string

	// Limits apply to each request and each reply, as for a SOAP handler. The defaults of Memory and
	// InFlight are half a handler's, since a value takes more memory here than in generated code.
	Limits soap.Limits
	// Log gets a line for each call. The default is [slog.Default].
	Log *slog.Logger
}

// handler routes requests, and turns away those that may not call.
type handler struct {
	routes map[string]*route
	guard  guard
	limits soap.Limits
	memory *quota.Pool
	log    *slog.Logger
	// addresses are those of all the services, since one can name another in a fault.
	addresses censor.List
	// document and mountedDocument describe the API at the root of a server, and beneath a prefix.
	document, mountedDocument func() ([]byte, error)
}

// New returns a handler for the operations of the services. To mount it beneath a prefix, use
// [http.StripPrefix]. If two contracts would have the same path, the later port type gets a number
// after its name, as in /Shop2/Ping.
func New(services []Service, options Options) (http.Handler, error) {
	api, err := layOut(services, options)
	if err != nil {
		return nil, err
	}
	describe := func(server string) func() ([]byte, error) {
		return sync.OnceValues(func() ([]byte, error) {
			return openapi.Document(api, openapi.Options{Server: server, Token: options.Token != ""})
		})
	}
	h := &handler{
		routes: map[string]*route{}, guard: newGuard(options), limits: withDefaults(options.Limits),
		log: cmp.Or(options.Log, slog.Default()), document: describe("/"), mountedDocument: describe("."),
	}
	h.memory = quota.NewPool(h.limits.InFlight)
	for _, s := range api.Services {
		given := serviceFor(services, s)
		endpoint, err := parseEndpoint(given.URL)
		if err != nil {
			return nil, fmt.Errorf("the port type %s: %w", s.Name, err)
		}
		h.addresses = append(h.addresses, censor.Addresses(endpoint)...)
		to := newUpstream(s, endpoint, options.Secrets, soap.WithLimits(h.limits), soap.ClientOptions(given.Options))
		for _, o := range s.Operations {
			h.routes[o.Path] = &route{Operation: o, types: s.Contract.Types, upstream: to}
		}
	}
	return h, nil
}

// layOut returns the API of the port types that have a Service.
func layOut(services []Service, options Options) (*jsonapi.API, error) {
	var models []*wsdl.Contract
	for _, s := range services {
		if s.Contract == nil || len(s.Contract.Bindings) == 0 {
			return nil, errors.New("the contract has no SOAP operations to serve")
		}
		if !slices.Contains(models, s.Contract) {
			models = append(models, s.Contract)
		}
	}
	if models == nil {
		return nil, errors.New("a gateway needs a service")
	}
	api, err := jsonapi.New(models, jsonapi.Options{Operations: options.Operations, Bindings: options.Bindings, BigIntegers: options.BigIntegers})
	if err != nil {
		return nil, err
	}
	for _, s := range services {
		if err := api.CheckService(s.PortType, s.Contract); s.PortType != "" && err != nil {
			return nil, err
		}
	}
	api.Services = slices.DeleteFunc(api.Services, func(s *jsonapi.Service) bool { return serviceFor(services, s) == nil })
	if len(api.Services) == 0 {
		return nil, errors.New("none of the chosen operations has a service to call")
	}
	return api, nil
}

// serviceFor prefers a Service that names the port type to one for its whole contract.
func serviceFor(services []Service, portType *jsonapi.Service) *Service {
	for _, name := range []string{portType.Name, ""} {
		for i, s := range services {
			if s.Contract == portType.Contract.Model && s.PortType == name {
				return &services[i]
			}
		}
	}
	return nil
}

// parseEndpoint does not quote the text, which may hold a password.
func parseEndpoint(text string) (*url.URL, error) {
	endpoint, err := url.Parse(text)
	if err != nil || endpoint.Host == "" || (endpoint.Scheme != "http" && endpoint.Scheme != "https") {
		return nil, errors.New("its URL must have the form https://host/path")
	}
	return endpoint, nil
}

func withDefaults(limits soap.Limits) soap.Limits {
	const largest = 1 << 28 // so that no product overflows
	limits.Size = cmp.Or(limits.Size, 64<<20)
	limits.Memory = cmp.Or(limits.Memory, 4*min(max(limits.Size, 64<<20), largest))
	limits.InFlight = cmp.Or(limits.InFlight, max(limits.Memory, 2*limits.Memory, limits.Size))
	return limits
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header()["X-Content-Type-Options"] = []string{"nosniff"}
	// A prefix may have been stripped with its last slash.
	switch path := "/" + strings.TrimPrefix(r.URL.Path, "/"); path {
	case "/healthz":
		serveFixed(w, r, func() ([]byte, error) { return []byte(`{"status":"ok"}`), nil })
	case "/openapi.json":
		h.serveDocument(w, r)
	default:
		h.serveCall(w, r, h.routes[path])
	}
}

func (h *handler) serveDocument(w http.ResponseWriter, r *http.Request) {
	if refusal := h.guard.checkHost(r); refusal != nil {
		refusal.write(w)
		return
	}
	if original, err := url.ParseRequestURI(r.RequestURI); err == nil && original.Path != "/openapi.json" {
		serveFixed(w, r, h.mountedDocument)
		return
	}
	serveFixed(w, r, h.document)
}

func serveFixed(w http.ResponseWriter, r *http.Request, content func() ([]byte, error)) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		wrongMethod("GET, HEAD").write(w)
		return
	}
	text, err := content()
	if err != nil {
		newProblem(http.StatusInternalServerError, err.Error()).write(w)
		return
	}
	writeBody(w, http.StatusOK, jsonType, text)
}
