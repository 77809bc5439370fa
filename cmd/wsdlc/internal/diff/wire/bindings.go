package wire

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl"
)

func (c *comparison) bindings() {
	inVersion := func(key func(*wsdl.Binding) string) func(*wsdl.Binding) string {
		return func(b *wsdl.Binding) string { return soapVersion(b) + " " + key(b) }
	}
	local := func(b *wsdl.Binding) string { return b.Name.Local }
	portType := func(b *wsdl.Binding) string { return b.PortType.Name.Local }
	// The name of a binding does not travel, so a caller is served by any that carries the same.
	m := newMatching(c.was.Bindings, c.is.Bindings).
		by(inVersion(func(b *wsdl.Binding) string { return b.Name.String() })).by(inVersion(local)).
		by(inVersion(portType)).by(inVersion(operationNames)).by(local).by(portType)
	if len(m.removed) == 1 && len(m.added) == 1 && c.shareAnOperation(m.removed[0], m.added[0]) {
		m.by(soapVersion)
	}
	for _, p := range m.pairs {
		if c.wantsAny(p.was) || c.wantsAny(p.is) {
			c.binding(p.was, p.is)
			c.operations(p.was, p.is)
		}
	}
	for _, b := range m.removed {
		if c.wantsAny(b) {
			c.report(bindingSite(b), b.Position, bindingNote(b, "removed", change.Incompatible))
		}
	}
	for _, b := range m.added {
		if c.wantsAny(b) {
			c.report(bindingSite(b), b.Position, bindingNote(b, "added", change.Effect{}))
		}
	}
}

func (c *comparison) wantsAny(b *wsdl.Binding) bool {
	return c.wanted == nil || slices.ContainsFunc(b.Operations, c.wants)
}

func (c *comparison) shareAnOperation(was, is *wsdl.Binding) bool {
	return slices.ContainsFunc(was.Operations, func(o *wsdl.Operation) bool {
		return slices.Contains(c.is.portTypes[o.Name.Local], is.PortType)
	})
}

func bindingSite(b *wsdl.Binding) site {
	return originSite(origin{scope: change.Binding}).then(b.Name.Local)
}

func bindingNote(b *wsdl.Binding, kind string, effect change.Effect) change.Note {
	names := strings.Fields(operationNames(b))
	text := fmt.Sprintf("SOAP %s binding %s", soapVersion(b), kind)
	if len(names) > 0 {
		text += ", with " + change.List(names, shownNames)
	}
	return change.Note{Kind: kind, Text: text, Values: names, Effect: effect}
}

func operationNames(b *wsdl.Binding) string {
	var names []string
	for _, o := range b.Operations {
		names = append(names, o.Name.Local)
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func soapVersion(b *wsdl.Binding) string { return either(b.SOAP12, "1.2", "1.1") }

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func (c *comparison) binding(was, is *wsdl.Binding) {
	at := bindingSite(was)
	compare := func(kind, property, old, next string, effect change.Effect) {
		if old != next {
			c.report(at, is.Position, note(kind, change.Became(property, old, next), effect))
		}
	}
	compare("renamed", "the name", was.Name.Local, is.Name.Local, change.Effect{})
	compare("renamed", "the port type", was.PortType.Name.Local, is.PortType.Name.Local, change.Effect{})
	compare("protocol", "the SOAP version", soapVersion(was), soapVersion(is), change.Incompatible)
	compare("protocol", "the transport", either(was.NonHTTP, "not HTTP", "HTTP"), either(is.NonHTTP, "not HTTP", "HTTP"), change.Incompatible)
	compare("protocol", "the required WS-Addressing", quotedOrNone(was.Addressing), quotedOrNone(is.Addressing),
		change.Doubtful.With(change.Incompatible, is.Addressing != ""))

	security := newMatching(demands(was.Security), demands(is.Security)).by(itself)
	for _, demand := range security.added {
		c.report(at, is.Position, note("security", "the policy now asks for "+demand, change.Incompatible))
	}
	for _, demand := range security.removed {
		c.report(at, is.Position, note("security", "the policy no longer asks for "+demand, change.Doubtful))
	}
	c.addresses(at, was, is)
}

func itself(text string) string { return text }

func demands(s wsdl.Security) []string {
	all := append([]string{
		either(s.UsernameToken, either(s.PasswordDigest, "a name and a password digest", "a name and a password"), ""),
		either(s.Signature, "a signature", ""),
		either(s.Encryption, "encryption", ""),
	}, s.OtherTokens...)
	return slices.DeleteFunc(all, func(demand string) bool { return demand == "" })
}

// addresses are only doubtful, since a caller is given its endpoint, and a contract often names whichever server it came from.
func (c *comparison) addresses(at site, was, is *wsdl.Binding) {
	m := newMatching(locations(was), locations(is)).by(itself)
	if len(m.removed) == 1 && len(m.added) == 1 {
		c.report(at, is.Position, note("address", change.Became("the address", m.removed[0], m.added[0]), change.Doubtful))
		return
	}
	for _, address := range m.removed {
		c.report(at, was.Position, note("address", "address removed: "+address, change.Doubtful))
	}
	for _, address := range m.added {
		c.report(at, is.Position, note("address", "address added: "+address, change.Effect{}))
	}
}

func locations(b *wsdl.Binding) (found []string) {
	for _, port := range b.Ports {
		if port.Address != "" {
			found = append(found, port.Address)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
