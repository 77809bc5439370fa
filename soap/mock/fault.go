package mock

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func readFault(operation *soap.Operation, text []byte) (*soap.Message, error) {
	in, err := sniff(text)
	if err != nil {
		return nil, err
	}
	message := &soap.Message{Version: operation.Version}
	switch {
	case in.isEnvelope():
		message, err = in.envelope(operation, response)
	case in.isXML():
		message.Fault, err = faultWithElement(operation, in)
	default:
		message.Fault, err = faultFromJSON(operation, in.json)
	}
	if err != nil {
		return nil, err
	}
	if message.Fault == nil {
		return nil, errors.New("the envelope holds no fault; take .fault out of the file's name")
	}
	return message, message.Validate()
}

func faultWithElement(operation *soap.Operation, in input) (*soap.Fault, error) {
	detail, err := readDetail(operation, in.root.Local, func(d xsd.Declaration) (*xsd.Document, error) { return in.element(d, "") })
	if err != nil {
		return nil, err
	}
	return soap.ReceiverFault(in.root.Local, detail), nil
}

// readDetail tries each declared fault of a name, since those of rpc operations share names.
func readDetail(operation *soap.Operation, name string, read func(xsd.Declaration) (*xsd.Document, error)) (*xsd.Document, error) {
	var names []string
	var refusal error
	for _, declaration := range operation.Faults {
		if names = append(names, declaration.Name.Local); declaration.Name.Local != name {
			continue
		}
		detail, err := read(declaration)
		if err == nil {
			return detail, nil
		}
		refusal = cmp.Or(refusal, fmt.Errorf("the detail %s: %w", name, err))
	}
	if refusal != nil {
		return nil, refusal
	}
	hint := cmp.Or(suggest.Hint(name, names), "write a whole envelope to send an undeclared one")
	return nil, fmt.Errorf("the operation %s declares no fault %q; %s", operation.Name, name, hint)
}

// faultJSON is a fault as wsdlc call prints it. Each detail is under the name of its element.
type faultJSON struct {
	Code       xsd.QName
	Subcodes   []xsd.QName
	Reason     string
	Node, Role string
	Detail     []map[string]json.RawMessage
	DetailText string
}

func faultFromJSON(operation *soap.Operation, text []byte) (*soap.Fault, error) {
	if !utf8.Valid(text) { // encoding/json would replace the bytes without a word
		return nil, errors.New("the text is not valid UTF-8; save the file as UTF-8")
	}
	var written faultJSON
	if err := unmarshalExactly(text, &written); err != nil {
		return nil, fmt.Errorf(`%w; a fault has the form {"Code": "Sender", "Reason": "…", "Detail": [{"Element": {…}}]}`, err)
	}
	if written.Reason == "" {
		return nil, errors.New(`the fault has no "Reason"`)
	}
	fault := &soap.Fault{
		Code: withStandardSpace(written.Code), Subcodes: written.Subcodes, Reason: written.Reason,
		Node: written.Node, Role: written.Role, DetailText: written.DetailText,
	}
	for _, entry := range written.Detail {
		for _, name := range slices.Sorted(maps.Keys(entry)) {
			detail, err := detailFromJSON(operation, name, entry[name])
			if err != nil {
				return nil, err
			}
			fault.Detail = append(fault.Detail, detail)
		}
	}
	return fault, nil
}

// detailFromJSON also takes raw XML, which has its own name.
func detailFromJSON(operation *soap.Operation, name string, text []byte) (*xsd.Document, error) {
	detail, err := readDetail(operation, name, func(d xsd.Declaration) (*xsd.Document, error) { return d.DecodeJSON(text) })
	if raw := new(xsd.Any); err != nil && unmarshalExactly(text, raw) == nil && raw.Name.Local == name {
		return raw.Document(), nil
	}
	return detail, err
}

func unmarshalExactly[T any](text []byte, into *T) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(into); err != nil {
		return err
	}
	if len(bytes.TrimSpace(text[decoder.InputOffset():])) > 0 {
		return errors.New("text follows the JSON value")
	}
	return nil
}

// withStandardSpace lets a file write one of SOAP's own codes without its namespace.
func withStandardSpace(code xsd.QName) xsd.QName {
	if code.Space != "" {
		return code
	}
	switch general, _, _ := strings.Cut(code.Local, "."); general {
	case "Client", "Server", "MustUnderstand", "VersionMismatch":
		code.Space = ns.Envelope11
	case "Sender", "Receiver", "DataEncodingUnknown":
		code.Space = ns.Envelope12
	}
	return code
}
