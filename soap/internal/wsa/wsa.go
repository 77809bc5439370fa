// Package wsa makes and checks the headers of WS-Addressing 1.0, and of its draft of 2004. It works
// on raw XML, and leaves it to package soap to put that in a message.
package wsa

import (
	"crypto/rand"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Headers are the addressing headers of a message. Space is empty if there are none.
type Headers struct {
	Space, Action, MessageID string
	ReplyTo, FaultTo         *xsd.Any

	seen     [len(singleHeaders)]bool
	repeated string // a header that must come once, and came again
}

var singleHeaders = [...]string{"Action", "MessageID", "To", "ReplyTo", "FaultTo"}

// Add takes in a header whose namespace is one of WS-Addressing.
func (h *Headers) Add(header *xsd.Document) {
	name := header.Name()
	h.Space = name.Space
	index := slices.Index(singleHeaders[:], name.Local)
	if index < 0 {
		return
	}
	if h.seen[index] {
		h.repeated = name.Local
		return
	}
	h.seen[index] = true
	raw, err := header.Any()
	if err != nil {
		return // encoding the message will report it
	}
	switch name.Local {
	case "Action":
		h.Action = strings.TrimSpace(raw.Text)
	case "MessageID":
		h.MessageID = strings.TrimSpace(raw.Text)
	case "ReplyTo":
		h.ReplyTo = raw
	case "FaultTo":
		h.FaultTo = raw
	}
}

// Request returns the headers of a request.
func Request(space, action, messageID string, endpoint url.URL, wantsReply bool) []*xsd.Any {
	endpoint.User = nil
	headers := []*xsd.Any{element(space, "Action", action), element(space, "MessageID", messageID)}
	if wantsReply {
		headers = append(headers, parent(space, "ReplyTo", element(space, "Address", anonymous(space))))
	}
	return append(headers, element(space, "To", endpoint.String()))
}

// NewMessageID returns a random UUID as a URN.
func NewMessageID() string {
	var id [16]byte
	rand.Read(id[:])
	id[6], id[8] = id[6]&0x0F|0x40, id[8]&0x3F|0x80 // its version and variant
	return fmt.Sprintf("urn:uuid:%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

func anonymous(space string) string {
	if space == ns.Addressing2004 {
		return space + "/role/anonymous"
	}
	return space + "/anonymous"
}

func element(space, local, text string) *xsd.Any {
	return &xsd.Any{Name: xsd.QName{Space: space, Local: local}, Text: text}
}

func parent(space, local string, child *xsd.Any) *xsd.Any {
	return &xsd.Any{Name: xsd.QName{Space: space, Local: local}, Children: []xsd.Any{*child}}
}
