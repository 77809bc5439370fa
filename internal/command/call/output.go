package call

import (
	"bytes"
	"encoding/json"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const indent = "  "

// BodyJSON returns a document as indented JSON. A message that has no body gives {}.
func BodyJSON(body *xsd.Document) ([]byte, error) {
	if body == nil {
		return []byte("{}\n"), nil
	}
	text, err := body.EncodeJSON()
	if err != nil {
		return nil, err
	}
	return indented(json.RawMessage(text))
}

func indented[T any](value T) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return printable.JSON(out.Bytes()), err
}

// XML returns the envelope of a reply.
func XML(reply *soap.Message) ([]byte, error) {
	var out bytes.Buffer
	err := reply.EncodeTo(&out, xsd.Format{Indent: indent})
	return append(bytes.TrimSpace(out.Bytes()), '\n'), err
}

// faultJSON is the form that package mock reads back. Each detail is under the name of its element.
type faultJSON struct {
	Code       xsd.QName
	Subcodes   []xsd.QName `json:",omitempty"`
	Reason     string
	Node, Role string                       `json:",omitempty"`
	Detail     []map[string]json.RawMessage `json:",omitempty"`
	DetailText string                       `json:",omitempty"`
}

// JSON returns the body of a reply, or its fault.
func JSON(reply *soap.Message) ([]byte, error) {
	f := reply.Fault
	if f == nil {
		return BodyJSON(reply.Body)
	}
	fault := faultJSON{Code: f.Code, Subcodes: f.Subcodes, Reason: f.Reason, Node: f.Node, Role: f.Role}
	if f.Code.Space == ns.Envelope11 || f.Code.Space == ns.Envelope12 {
		fault.Code.Space = ""
	}
	fault.DetailText = string(bytes.TrimSpace([]byte(f.DetailText)))
	for _, detail := range f.Detail {
		text, err := detail.EncodeJSON()
		if err != nil {
			return nil, err
		}
		fault.Detail = append(fault.Detail, map[string]json.RawMessage{detail.Name().Local: text})
	}
	return indented(fault)
}
