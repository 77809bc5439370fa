package soap

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/transport"
	"github.com/wsdlc/wsdlc/soap/internal/wsa"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Client is plumbing: generated clients make their calls through it. It is safe for concurrent use.
type Client struct {
	bindings []*Binding
	methods  map[string]int // the index in every binding's Operations
	settings clientSettings
}

// NewClient is plumbing for generated constructors. The bindings have the same methods in the same order,
// and the first is the default. If the endpoint is not a URL, each call fails.
func NewClient(endpoint string, bindings []*Binding, options ...ClientOption) *Client {
	c := &Client{bindings: bindings, methods: map[string]int{}}
	c.settings.settings = settings{binding: bindings[0], mode: xsd.Lenient, endpoint: transport.ParseEndpoint(endpoint)}
	c.settings.newMessageID = wsa.NewMessageID
	applyAll(options, &c.settings)
	for i, o := range bindings[0].Operations {
		c.methods[o.Method] = i
	}
	return c
}

// With is plumbing for generated code. It returns a copy of c with further options.
func (c *Client) With(options ...ClientOption) *Client {
	derived := *c
	applyAll(options, &derived.settings)
	return &derived
}

func (c *Client) newCall(method string, options []CallOption) (clientCall, error) {
	s := &c.settings
	if len(options) > 0 {
		s = new(c.settings)
		applyAll(options, s)
	}
	index, known := c.methods[method]
	if !known || !slices.Contains(c.bindings, s.binding) {
		return clientCall{}, fmt.Errorf("%s: the binding is not one of this client's", method)
	}
	return clientCall{s, s.binding.Operations[index]}, nil
}
