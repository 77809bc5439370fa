package replay

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/internal/redact"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// request is what a SOAP request says, less its spelling and all that changes from call to call.
type request struct {
	// version is the namespace of the envelope.
	version string
	action  string
	// element is the name of the body's first child.
	element       xsd.QName
	body, headers []item
	messageID     string
}

// item is the text of an element, an attribute or the content of a MIME part.
type item struct {
	name xsd.QName
	// depth tells a child from a sibling.
	depth int
	value string
}

var errNotSOAP = errors.New("the request is not a SOAP envelope")

func parseRequest(m message) (*request, error) {
	text, contentType, attachments := m.parts()
	var d xsd.Decoder
	if err := d.Open(text, contentType.Charset); err != nil {
		return nil, fmt.Errorf("%w: %w", errNotSOAP, err)
	}
	if root := d.Reader().Name(); root.Local != "Envelope" || (root.Space != ns.Envelope11 && root.Space != ns.Envelope12) {
		return nil, errNotSOAP
	}
	document, err := d.Decode(xsd.Declaration{})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errNotSOAP, err)
	}
	envelope := document.Value().(*xsd.Any)
	r := &request{version: envelope.Name.Space, action: cmp.Or(contentType.Action, strings.Trim(m.header.Get("SOAPAction"), `" `))}
	for header := range xsd.FindAll(envelope.Children, "Header") {
		r.readHeaders(header.Children)
	}
	for body := range xsd.FindAll(envelope.Children, "Body") {
		for i := range body.Children {
			r.element, r.body = cmp.Or(r.element, body.Children[i].Name), flatten(r.body, &body.Children[i], 0)
		}
	}
	for _, part := range attachments {
		r.body = append(r.body, item{name: xsd.QName{Local: "an attachment"}, value: fmt.Sprintf("%x", sha256.Sum256(part.Data))})
	}
	return r, nil
}

// readHeaders leaves out those of WS-Addressing and WS-Security, which have IDs, times and nonces.
func (r *request) readHeaders(blocks []xsd.Any) {
	for i, block := range blocks {
		switch isAddressing := ns.IsAddressing(block.Name.Space); {
		case isAddressing && block.Name.Local == "Action":
			r.action = strings.TrimSpace(block.Text)
		case isAddressing && block.Name.Local == "MessageID":
			r.messageID = strings.TrimSpace(block.Text)
		case !isAddressing && block.Name.Local != "Security":
			r.headers = flatten(r.headers, &blocks[i], 0)
		}
	}
}

func flatten(items []item, element *xsd.Any, depth int) []item {
	add := func(name xsd.QName, value string) {
		if strings.HasPrefix(value, "cid:") {
			value = "cid:" // the rest is random
		}
		items = append(items, item{name, depth, value})
	}
	if len(element.Children) > 0 {
		add(element.Name, strings.TrimSpace(element.Text))
	} else {
		add(element.Name, element.Text)
	}
	if element.Nil || element.Type.Local != "" {
		add(xsd.QName{Local: "@type"}, fmt.Sprint(element.Type, element.Nil))
	}
	byName := func(a, b xsd.Attr) int { return cmp.Compare(a.Name.String(), b.Name.String()) }
	for _, attr := range slices.SortedFunc(slices.Values(element.Attrs), byName) {
		add(xsd.QName{Space: attr.Name.Space, Local: "@" + attr.Name.Local}, attr.Value)
	}
	for i := range element.Children {
		items = flatten(items, &element.Children[i], depth+1)
	}
	if tail := strings.TrimSpace(element.Tail); tail != "" {
		add(xsd.QName{Local: "the text after " + element.Name.Local}, tail)
	}
	return items
}

// operation returns a name for people: the end of the action, or else that of the body's element.
func (r *request) operation() string {
	return cmp.Or(r.action[strings.LastIndexAny(r.action, "/:#")+1:], r.element.Local, "empty")
}

// sameOperation lets an action be missing, since many clients send none.
func (r *request) sameOperation(other *request) bool {
	return r.version == other.version && r.element == other.element && (r.action == other.action || r.action == "" || other.action == "")
}

// agreement returns how many items at the start of a request match those of a recording, and
// whether all do.
func agreement(recorded, given []item) (count int, whole bool) {
	for ; count < min(len(recorded), len(given)); count++ {
		a, b := recorded[count], given[count]
		if a.name != b.name || a.depth != b.depth || !matchesValue(a.value, b.value) {
			break
		}
	}
	return count, count == len(recorded) && count == len(given)
}

// matchesValue reports whether a value is the recorded one, but for the secrets that the recording lacks.
func matchesValue(recorded, given string) bool {
	return fillsGaps(recorded, given) || (strings.Contains(given, "://") && fillsGaps(recorded, redact.URL(given)))
}

// fillsGaps reports whether given is recorded, with any text in place of each that was redacted.
func fillsGaps(recorded, given string) bool {
	if !strings.Contains(recorded, redacted) {
		return recorded == given
	}
	pieces := strings.Split(strings.TrimSpace(recorded), redacted)
	rest, found := strings.CutPrefix(strings.TrimSpace(given), pieces[0])
	for i := 1; found && i < len(pieces)-1; i++ {
		_, rest, found = strings.Cut(rest, pieces[i])
	}
	return found && strings.HasSuffix(rest, pieces[len(pieces)-1])
}
