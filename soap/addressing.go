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
	replyTo, faultTo         *xsd.Any
	repeated                 string // a header that must come once, and came again
}

var singleHeaders = [...]string{"Action", "MessageID", "To", "ReplyTo", "FaultTo"}

func anonymous(space string) string {
	if space == ns.Addressing2004 {
		return space + "/role/anonymous"
	}
	return space + "/anonymous"
}

func addressingOf(m *Message) (a addressing) {
	var seen [len(singleHeaders)]bool
	for _, h := range m.Headers {
		if h.Element == nil || !ns.IsAddressing(h.Element.Name().Space) || !h.IsForReceiver() {
			continue
		}
		name := h.Element.Name()
		index := slices.Index(singleHeaders[:], name.Local)
		a.space = name.Space
		if index < 0 {
			continue
		}
		if seen[index] {
			a.repeated = name.Local
			continue
		}
		seen[index] = true
		if raw, err := h.Element.Any(); err == nil { // otherwise, encoding the message will report it
			a.note(raw)
		}
	}
	return a
}

func (a *addressing) note(header *xsd.Any) {
	switch header.Name.Local {
	case "Action":
		a.action = strings.TrimSpace(header.Text)
	case "MessageID":
		a.messageID = strings.TrimSpace(header.Text)
	case "ReplyTo":
		a.replyTo = header
	case "FaultTo":
		a.faultTo = header
	}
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
