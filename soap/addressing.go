package soap

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// addressing is what the WS-Addressing headers of a message say. Its space is empty if there are none.
type addressing struct {
	space, action, messageID string
	replyTo                  []string // the addresses for replies and faults
}

func isAddressing(space string) bool { return space == ns.Addressing || space == ns.Addressing2004 }

func anonymous(space string) string {
	if space == ns.Addressing2004 {
		return space + "/role/anonymous"
	}
	return space + "/anonymous"
}

func addressingOf(m *Message) (a addressing) {
	for _, h := range m.Headers {
		if h.Element == nil || !isAddressing(h.Element.Name().Space) || !h.IsForReceiver() {
			continue
		}
		raw, err := h.Element.Any()
		if err != nil {
			continue // encoding the message will report it
		}
		switch a.space = raw.Name.Space; raw.Name.Local {
		case "Action":
			a.action = strings.TrimSpace(raw.Text)
		case "MessageID":
			a.messageID = strings.TrimSpace(raw.Text)
		case "ReplyTo", "FaultTo":
			if to := raw.Child("Address"); to != nil {
				a.replyTo = append(a.replyTo, strings.TrimSpace(to.Text))
			}
		}
	}
	return a
}

func textElement(space, local, text string) *xsd.Any {
	return &xsd.Any{Name: xsd.QName{Space: space, Local: local}, Text: text}
}

// addUnlessSet leaves alone a header that the user has given.
func (m *Message) addUnlessSet(element *xsd.Any, mustUnderstand bool) {
	if m.header(element.Name) == nil {
		m.Headers = append(slices.Clip(m.Headers), Header{Element: element.Document(), MustUnderstand: mustUnderstand})
	}
}

// address adds the headers of a request.
func address(m *Message, space string, operation *Operation, endpoint *url.URL, required bool) {
	to := *endpoint
	to.User = nil
	m.addUnlessSet(textElement(space, "Action", operation.Request.Action), required)
	m.addUnlessSet(textElement(space, "MessageID", newMessageID()), false)
	if operation.Response != nil {
		replyTo := textElement(space, "ReplyTo", "")
		replyTo.Children = []xsd.Any{*textElement(space, "Address", anonymous(space))}
		m.addUnlessSet(replyTo, false)
	}
	m.addUnlessSet(textElement(space, "To", to.String()), required)
}

func newMessageID() string {
	var id [16]byte
	rand.Read(id[:])
	id[6], id[8] = id[6]&0x0F|0x40, id[8]&0x3F|0x80 // a random UUID
	return fmt.Sprintf("urn:uuid:%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

// check refuses a request that lacks what the binding requires, or wants its reply sent elsewhere.
func (a addressing) check(required string) *Fault {
	refuse := func(reason, space string, subcodes ...string) *Fault {
		fault := SenderFault(reason)
		for _, subcode := range subcodes {
			fault.Subcodes = append(fault.Subcodes, xsd.QName{Space: space, Local: subcode})
		}
		return fault
	}
	if required != "" && a.action == "" {
		return refuse("the WS-Addressing header Action is required", required, "MessageAddressingHeaderRequired")
	}
	if slices.ContainsFunc(a.replyTo, func(to string) bool { return to != anonymous(a.space) && to != a.space+"/none" }) {
		return refuse("a reply can go only to the anonymous address", a.space, "InvalidAddressingHeader", "OnlyAnonymousAddressSupported")
	}
	return nil
}

// answer adds the headers of a reply, if the request had any.
func (a addressing) answer(reply *Message) {
	if a.action == "" {
		return
	}
	action := reply.layout.Action
	if reply.Fault != nil {
		action = a.space + "/fault"
	}
	reply.addUnlessSet(textElement(a.space, "Action", action), false)
	if a.messageID != "" {
		reply.addUnlessSet(textElement(a.space, "RelatesTo", a.messageID), false)
	}
	if a.space == ns.Addressing2004 {
		reply.addUnlessSet(textElement(a.space, "To", anonymous(a.space)), false)
	}
}
