// Package mockserver is wsdlc mock: package mock on every binding of some contracts, or a recording
// of package replay, with a log.
package mockserver

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"log"
	"net/http"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// securityHeader is accepted unread, so that a client can keep its credentials switched on.
var securityHeader = xsd.QName{Space: "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd", Local: "Security"}

// limits are half the defaults, since a record of package dynamic takes twice the memory for each
// field that the decoder can count.
var limits = soap.Limits{Memory: 256 << 20, InFlight: 512 << 20}

// Contract is one of those that a mock serves.
type Contract struct {
	*dynamic.Contract
	// Name, if it is set, is a path at which it is served alone.
	Name string
}

// New returns the logged [Mock] of one contract.
func New(contract *dynamic.Contract, replies fs.FS, logTo io.Writer) (http.Handler, error) {
	handler, err := Mock([]Contract{{Contract: contract}}, replies)
	if err != nil {
		return nil, err
	}
	return Logged(handler, logTo), nil
}

// Logged writes a line for each request that handler serves.
func Logged(handler http.Handler, logTo io.Writer) http.Handler {
	return logged(log.New(logTo, "", log.Ltime), handler)
}

// Mock returns a handler that serves all the contracts at any path, and one contract or binding
// alone at the path of its name. The folder of replies may be nil.
func Mock(contracts []Contract, replies fs.FS) (http.Handler, error) {
	var all group
	named := map[string]*group{}
	for _, c := range contracts {
		if len(c.Bindings) == 0 {
			return nil, errors.New("the contract has no SOAP operations to serve")
		}
		for _, binding := range c.Bindings {
			all.add(c, binding)
			named["/"+binding.Name.Local] = named["/"+binding.Name.Local].add(c, binding)
		}
	}
	for _, c := range contracts {
		if c.Name != "" && named["/"+c.Name] == nil {
			named["/"+c.Name] = &group{bindings: c.Bindings, documents: c.Documents}
		}
	}
	answers := mock.WithSamples()
	if replies != nil {
		var err error
		if answers, err = mock.WithReplies(replies, all.bindings); err != nil {
			return nil, err
		}
	}
	anywhere, byPath := all.handler(answers), map[string]http.Handler{}
	for path, g := range named {
		byPath[path] = g.handler(answers)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if one := byPath[r.URL.Path]; one != nil {
			one.ServeHTTP(w, r)
			return
		}
		anywhere.ServeHTTP(w, r)
	}), nil
}

// group is the bindings that share a path. Its documents are those of the first one's contract.
type group struct {
	bindings  []*soap.Binding
	documents soap.Contract
}

// add takes a nil group for an empty one.
func (g *group) add(c Contract, binding *soap.Binding) *group {
	if g == nil {
		g = new(group)
	}
	if g.bindings = append(g.bindings, binding); g.documents == nil {
		g.documents = c.Documents
	}
	return g
}

func (g *group) handler(answers soap.HandlerOption) http.Handler {
	methods := map[string]soap.Method{}
	for _, binding := range g.bindings {
		for _, operation := range binding.Operations {
			methods[operation.Method] = unimplemented(operation.Method)
		}
	}
	return soap.NewHandler(g.bindings, methods,
		soap.WithInterceptors(noteOperation), answers, soap.WithContract(g.documents), soap.WithUnderstoodHeaders(securityHeader), soap.WithLimits(limits))
}

func unimplemented(method string) soap.Method {
	return func(context.Context, bind.Ref) (bind.Ref, error) { return nil, soap.Unimplemented(method) }
}
