package planner

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/plan"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/naming"
	"github.com/wsdlc/wsdlc/wsdl"
)

// serviceInfo is the bindings of a port type that have the same methods. The first is the default.
type serviceInfo struct {
	plan.Service
	bindings []*bindingInfo
	methods  []string // by the index of their operations
	// primary says that it has the port type's default binding.
	primary bool
}

type bindingInfo struct {
	*wsdl.Binding
	variable   string
	operations []*operationInfo
}

type operationInfo struct {
	*wsdl.Operation
	input, output *messageInfo
	faults        []*rootInfo
}

// signature is the same for operations that have the same Go method.
func (o *operationInfo) signature() string {
	text := o.Name.Local
	for _, m := range []*messageInfo{o.input, o.output} {
		switch text += " "; {
		case m == nil || m.body == nil:
		case m.body.typ.parts != nil:
			text += m.body.typ.parts.key
		default:
			text += m.body.Name.String()
		}
	}
	return text
}

func (p *planner) surveyServices() {
	// SOAP 1.1 is what most servers are tested with, and a binding with a port is one in use.
	rank := func(b *wsdl.Binding) string { return fmt.Sprint(b.SOAP12, len(b.Ports) == 0) }
	bindings := slices.Clone(p.contract.Bindings)
	slices.SortStableFunc(bindings, func(a, b *wsdl.Binding) int { return cmp.Compare(rank(a), rank(b)) })
	byPortType := map[*wsdl.PortType][]*serviceInfo{}
	for _, binding := range bindings {
		b, others := p.surveyBinding(binding), byPortType[binding.PortType]
		i := slices.IndexFunc(others, func(s *serviceInfo) bool {
			return slices.EqualFunc(s.bindings[0].operations, b.operations, func(x, y *operationInfo) bool { return x.signature() == y.signature() })
		})
		if i >= 0 {
			others[i].bindings = append(others[i].bindings, b)
			continue
		}
		s := &serviceInfo{bindings: []*bindingInfo{b}, primary: len(others) == 0}
		byPortType[binding.PortType], p.services = append(others, s), append(p.services, s)
	}
}

func (p *planner) surveyBinding(binding *wsdl.Binding) *bindingInfo {
	b := &bindingInfo{Binding: binding}
	for _, o := range binding.Operations {
		info := &operationInfo{
			Operation: o, input: p.surveyMessage(binding, o, o.Input, "request"), output: p.surveyMessage(binding, o, o.Output, "response"),
		}
		for _, fault := range o.Faults {
			info.faults = append(info.faults, p.root(fault))
		}
		b.operations = append(b.operations, info)
	}
	byName(b.operations, (*operationInfo).signature)
	return b
}

// serviceName drops what toolkits add to the name of a port type.
func serviceName(portType string) string {
	name := naming.Exported(portType)
	for _, suffix := range []string{"PortType", "Port", "SOAP"} {
		name = cmp.Or(strings.TrimSuffix(name, suffix), name)
	}
	return name
}

func (p *planner) nameServices() {
	var bases, names []naming.Request
	for _, s := range p.services {
		first := s.bindings[0]
		r := p.request(first.Name, &s.Name)
		if s.primary {
			r = p.request(first.PortType.Name, &s.Name)
			r.Name, r.Alternative = serviceName(first.PortType.Name.Local), r.Name
		}
		bases = append(bases, r)
	}
	p.assign(new(naming.Scope), "", bases)
	for _, s := range p.services {
		add := func(into *string, before, name, after string) {
			names = append(names, naming.Request{Name: before + name + after, Alternative: before + name + "SOAP" + after, Key: s.Name + name, Into: into})
		}
		add(&s.Client, "", s.Name, "Client")
		add(&s.NewClient, "New", s.Name, "Client")
		add(&s.Server, "", s.Name, "Server")
		add(&s.Unimplemented, "Unimplemented", s.Name, "Server")
		add(&s.NewHandler, "New", s.Name, "Handler")
		for _, b := range s.bindings {
			add(&b.variable, "", cmp.Or(strings.TrimSuffix(naming.Exported(b.Name.Local), "Binding"), s.Name), "Binding")
			names[len(names)-1].Tag = p.tags[b.Name.Space]
		}
		s.Addresses = addresses(s)
		for i, address := range s.Addresses {
			add(&address.Name, "", []string{s.Name, naming.Exported(address.Port)}[min(i, 1)], "Address")
			names[len(names)-1].Key += fmt.Sprint(" ", i)
		}
		p.nameMethods(s)
	}
	for i, r := range names {
		if p.scope.Has(r.Name) {
			names[i].Tag = "" // a type has the name, and the role tells them apart better
		}
	}
	p.assign(&p.scope, "", names)
}

// addresses gives each location once, those of the default binding first.
func addresses(s *serviceInfo) (found []*plan.Address) {
	for _, b := range s.bindings {
		for _, port := range byName(slices.Clone(b.Ports), func(port *wsdl.Port) string { return port.Name + " " + port.Service }) {
			if port.Address != "" && !slices.ContainsFunc(found, func(a *plan.Address) bool { return a.URL == port.Address }) {
				found = append(found, &plan.Address{Port: port.Name, URL: port.Address})
			}
		}
	}
	return found
}

func (p *planner) nameMethods(s *serviceInfo) {
	var scope naming.Scope
	// go vet wants methods with these names to have the standard library's signatures.
	scope.Reserve("GobDecode", "GobEncode", "MarshalJSON", "MarshalXML", "ReadByte", "ReadRune",
		"UnmarshalJSON", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte")
	var requests []naming.Request
	s.methods = make([]string, len(s.bindings[0].operations))
	for i, o := range s.bindings[0].operations {
		name := naming.Exported(o.Name.Local)
		requests = append(requests, naming.Request{Name: name, Alternative: name + "Operation", Key: o.signature(), Into: &s.methods[i]})
	}
	p.assign(&scope, s.Name+".", requests)
}

func (p *planner) buildService(s *serviceInfo, wanted func(*operationInfo) bool) *plan.Service {
	first := s.bindings[0]
	s.PortType, s.Doc = first.PortType.Name.Local, paragraphs(first.PortType.Documentation)
	for i, o := range first.operations {
		if wanted(o) {
			method := &plan.Method{Name: s.methods[i], Doc: methodDoc(s.methods[i], o), Request: p.bodyType(o.input.body)}
			if o.output != nil {
				method.Response = p.bodyType(o.output.body)
			}
			s.Methods = append(s.Methods, method)
		}
	}
	for _, b := range s.bindings {
		binding := &plan.Binding{
			Variable: b.variable, Doc: bindingDoc(b), Space: b.Name.Space, Local: b.Name.Local, SOAP12: b.SOAP12, Addressing: b.Addressing,
		}
		for i, o := range b.operations {
			if wanted(o) {
				binding.Operations = append(binding.Operations, &plan.Operation{
					Name: o.Name.Local, Method: s.methods[i], Action: o.Action,
					Input: p.buildMessage(o.input), Output: p.buildMessage(o.output), Faults: p.buildRoots(o.faults),
				})
			}
		}
		s.Bindings = append(s.Bindings, binding)
	}
	return &s.Service
}
