package names

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Service is the names of a client and a server.
type Service struct {
	// Name is what the others are made from.
	Name                              string
	Client, NewClient, DeriveClient   string
	Server, Unimplemented, NewHandler string
	// Bindings and Methods are by the index of the bindings and of their operations.
	Bindings, Methods []string
	Addresses         []*plan.Address
}

// serviceName drops what toolkits add to the name of a port type.
func serviceName(portType string) string {
	name := naming.Exported(portType)
	for _, suffix := range []string{"PortType", "Port", "SOAP"} {
		name = cmp.Or(strings.TrimSuffix(name, suffix), name)
	}
	return name
}

func (n *namer) nameServices() {
	var stems, requests []naming.Request
	for _, s := range n.contract.Services {
		n.Services[s] = new(Service)
		first := s.Bindings[0]
		r := n.request(first.Name, &n.Services[s].Name)
		if s.Primary {
			r = n.request(first.PortType.Name, r.Into)
			r.Name, r.Alternative = serviceName(first.PortType.Name.Local), r.Name
		}
		stems = append(stems, r)
	}
	n.assign(new(naming.Scope), "", stems)
	for _, s := range n.contract.Services {
		requests = append(requests, n.serviceRequests(s)...)
		n.nameMethods(s)
	}
	for i, r := range requests {
		if n.scope.Has(r.Name) {
			requests[i].Tag = "" // a type has the name, and the role tells them apart better
		}
	}
	n.assign(&n.scope, "", requests)
}

func (s *Service) request(into *string, before, stem, after string) naming.Request {
	return naming.Request{Name: before + stem + after, Alternative: before + stem + "SOAP" + after, Key: s.Name + stem, Into: into}
}

func (n *namer) serviceRequests(service *survey.Service) []naming.Request {
	s := n.Services[service]
	requests := []naming.Request{
		s.request(&s.Client, "", s.Name, "Client"),
		s.request(&s.NewClient, "New", s.Name, "Client"),
		s.request(&s.Server, "", s.Name, "Server"),
		s.request(&s.Unimplemented, "Unimplemented", s.Name, "Server"),
		s.request(&s.NewHandler, "New", s.Name, "Handler"),
	}
	s.Bindings = make([]string, len(service.Bindings))
	for i, b := range service.Bindings {
		r := s.request(&s.Bindings[i], "", cmp.Or(strings.TrimSuffix(naming.Exported(b.Name.Local), "Binding"), s.Name), "Binding")
		r.Tag = n.Tags[b.Name.Space]
		requests = append(requests, r)
	}
	s.Addresses = addresses(service.Bindings)
	for i, address := range s.Addresses {
		stem := s.Name
		if i > 0 {
			stem = naming.Exported(address.Port)
		}
		r := s.request(&address.Name, "", stem, "Address")
		r.Key += fmt.Sprint(" ", i)
		requests = append(requests, r)
	}
	return requests
}

// nameServiceExtras gives the names that must yield to all others.
func (n *namer) nameServiceExtras() {
	var requests []naming.Request
	for _, service := range n.contract.Services {
		s := n.Services[service]
		requests = append(requests, s.request(&s.DeriveClient, "Derive", s.Name, "Client"))
		// The constant that is named for the service goes to an HTTP port, if there is one.
		if preferred := addresses(service.Preferred()); len(preferred) > 0 && preferred[0].URL != s.Addresses[0].URL {
			displaced := &plan.Address{Port: s.Addresses[0].Port, URL: s.Addresses[0].URL}
			s.Addresses[0].Port, s.Addresses[0].URL = preferred[0].Port, preferred[0].URL
			s.Addresses = append(s.Addresses, displaced)
			requests = append(requests, s.request(&displaced.Name, "", naming.Exported(displaced.Port), "Address"))
		}
	}
	n.assign(&n.scope, "", requests)
}

// addresses gives each location once, in the order of the bindings.
func addresses(bindings []*survey.Binding) (found []*plan.Address) {
	byName := func(a, b *wsdl.Port) int { return cmp.Compare(a.Name+" "+a.Service, b.Name+" "+b.Service) }
	for _, b := range bindings {
		for _, port := range slices.SortedFunc(slices.Values(b.Ports), byName) {
			if port.Address != "" && !slices.ContainsFunc(found, func(a *plan.Address) bool { return a.URL == port.Address }) {
				found = append(found, &plan.Address{Port: port.Name, URL: port.Address})
			}
		}
	}
	return found
}

func (n *namer) nameMethods(service *survey.Service) {
	var scope naming.Scope
	// go vet wants methods with these names to have the standard library's signatures.
	scope.Reserve("GobDecode", "GobEncode", "MarshalJSON", "MarshalXML", "ReadByte", "ReadRune",
		"UnmarshalJSON", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte")
	s, operations := n.Services[service], service.Bindings[0].Operations
	s.Methods = make([]string, len(operations))
	var requests []naming.Request
	for i, o := range operations {
		name := naming.Exported(o.Name.Local)
		requests = append(requests, naming.Request{Name: name, Alternative: name + "Operation", Key: o.Signature(), Into: &s.Methods[i]})
	}
	n.assign(&scope, s.Name+".", requests)
}
