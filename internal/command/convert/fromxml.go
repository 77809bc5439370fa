package convert

import (
	"bytes"
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// fromXML takes valid XML. It also returns that XML as the encoder writes it.
func (c *Converter) fromXML(text []byte) (f *file, encoded []byte, err error) {
	var d xsd.Decoder
	if d.Open(text, "") == nil { // otherwise it has a DOCTYPE, which only a document can
		if root := d.Reader().Name(); c.isEnvelope(root) {
			return c.fromEnvelope(text, root, firstInBody(d.Reader()))
		}
	}
	document, err := c.contract.Schema.Decode(text, xsd.Strict)
	if err != nil {
		return nil, nil, err
	}
	f = &file{Element: document.Name(), locations: locationsOf(document)}
	if f.Value, err = document.EncodeJSON(); err != nil {
		return nil, nil, err
	}
	encoded, err = encodeDocument(document)
	return f, encoded, err
}

func encodeDocument(document *xsd.Document) ([]byte, error) {
	var out bytes.Buffer
	err := document.EncodeTo(&out, format)
	return out.Bytes(), err
}

func (c *Converter) isEnvelope(root xsd.QName) bool {
	return len(c.contract.Bindings) > 0 && root.Local == "Envelope" && (root.Space == ns.Envelope11 || root.Space == ns.Envelope12)
}

// firstInBody takes a reader at the start of an envelope. It returns the zero name for an empty body.
func firstInBody(r *xmlio.Reader) xsd.QName {
	for token, err := r.NextTag(); err == nil && token == xmlio.Start; token, err = r.NextTag() {
		if string(r.Local()) == "Body" {
			return r.FirstChild()
		}
		if r.Skip() != nil {
			break
		}
	}
	return xsd.QName{}
}

func versionOf(envelope xsd.QName) soap.Version {
	if envelope.Space == ns.Envelope12 {
		return soap.Version12
	}
	return soap.Version11
}

// kind is one of the two messages of an operation.
type kind struct {
	binding   *soap.Binding
	operation *soap.Operation
	message   string
}

// layout returns an empty one for the fault of a one-way operation.
func (k kind) layout() *soap.Layout {
	if k.message == request {
		return k.operation.Request
	}
	return cmp.Or(k.operation.Response, new(soap.Layout))
}

// canStartWith is a quick test, which spares a large envelope being read once for each operation.
func (k kind) canStartWith(first xsd.QName) bool {
	layout := k.layout()
	return layout.Children != nil || layout.Body.Name.Local == first.Local || (k.message == response && first.Local == "Fault")
}

func (k kind) decode(text []byte) (*soap.Message, error) {
	if k.message == request {
		return k.operation.DecodeRequest(text, xsd.Strict)
	}
	return k.operation.DecodeResponse(text, xsd.Strict)
}

func (k kind) encode(m *soap.Message) ([]byte, error) {
	if k.message == request {
		return k.operation.EncodeRequest(m, format)
	}
	return k.operation.EncodeResponse(m, format)
}

// doubts counts the reasons to think that a message is of another kind: the blocks that have no
// type as this one, and an action that is not its own.
func (k kind) doubts(m *soap.Message) (count int) {
	for _, h := range m.Headers {
		raw, isRaw := h.Element.Value().(*xsd.Any)
		switch name := h.Element.Name(); {
		case !isRaw:
		case !ns.IsAddressing(name.Space), name.Local == "Action" && m.Fault == nil && strings.TrimSpace(raw.Text) != k.layout().Action:
			count++
		}
	}
	if m.Fault != nil {
		for _, detail := range m.Fault.Detail {
			if _, isRaw := detail.Value().(*xsd.Any); isRaw {
				count++
			}
		}
	}
	return count
}

// identify returns the kind that a valid envelope fits best. Its body starts with the element first.
func (c *Converter) identify(text []byte, version soap.Version, first xsd.QName) (best kind, message *soap.Message, err error) {
	fewest := 0
	for _, k := range c.kinds(version) {
		if !k.canStartWith(first) {
			continue
		}
		m, failure := k.decode(text)
		if failure != nil || m.Validate() != nil || (k.operation.Response == nil && k.message == response && m.Fault == nil) {
			continue
		}
		if doubts := k.doubts(m); message == nil || doubts < fewest {
			best, message, fewest = k, m, doubts
		}
		if fewest == 0 {
			break
		}
	}
	if message == nil {
		err = errors.New("the envelope cannot be read by itself; one that refers to MIME parts needs those")
	}
	return best, message, err
}

func (c *Converter) kinds(version soap.Version) (kinds []kind) {
	for _, b := range c.contract.Bindings {
		for _, o := range b.Operations {
			if b.Version == version {
				kinds = append(kinds, kind{b, o, request}, kind{b, o, response})
			}
		}
	}
	return kinds
}

func (c *Converter) fromEnvelope(text []byte, root, first xsd.QName) (f *file, encoded []byte, err error) {
	k, m, err := c.identify(text, versionOf(root), first)
	if err != nil {
		return nil, nil, err
	}
	f = &file{Element: root, Binding: k.binding.Name.Local, Operation: k.operation.Name, Message: k.message}
	if k.binding.Operation(f.Operation) != k.operation {
		f.Operation = k.operation.Method // it is an overload
	}
	for _, h := range m.Headers {
		b, err := blockOf(h.Element, k.layout().Headers)
		if err != nil {
			return nil, nil, err
		}
		f.Headers = append(f.Headers, header{block: b, MustUnderstand: h.MustUnderstand, Relay: h.Relay, Role: h.Role})
	}
	switch {
	case m.Fault != nil:
		f.Fault, err = faultOf(m.Fault, k.operation)
	case m.Body != nil:
		f.locations = locationsOf(m.Body)
		f.Body, err = m.Body.EncodeJSON()
	}
	if err != nil {
		return nil, nil, err
	}
	encoded, err = k.encode(m)
	return f, encoded, err
}

func blockOf(element *xsd.Document, declared []xsd.Declaration) (b block, err error) {
	b.Element, b.locations = element.Name(), locationsOf(element)
	_, isRaw := element.Value().(*xsd.Any)
	if i := slices.IndexFunc(declared, func(d xsd.Declaration) bool { return d.Describes(element) }); i >= 0 && !isRaw {
		b.Element = declared[i].Name // toolkits rename the part of an rpc fault
	}
	b.Value, err = element.EncodeJSON()
	return b, err
}

func faultOf(from *soap.Fault, operation *soap.Operation) (*fault, error) {
	f := &fault{
		Code: from.Code, Subcodes: from.Subcodes, Reason: from.Reason, Language: from.Language, Translations: from.Translations,
		Node: from.Node, Role: from.Role, DetailText: from.DetailText,
	}
	for _, detail := range from.Detail {
		b, err := blockOf(detail, operation.Faults)
		if err != nil {
			return nil, err
		}
		f.Detail = append(f.Detail, b)
	}
	return f, nil
}
