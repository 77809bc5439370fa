package mock

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ReadRequest reads and validates a request in the forms that [WithReplies] takes for a reply: the
// body as JSON or XML, or an envelope of either version. It serves wsdlc call.
func ReadRequest(operation *soap.Operation, text []byte) (*soap.Message, error) {
	return readMessage(operation, request, text)
}

// direction is one of an operation's two messages.
type direction uint8

const (
	request direction = iota
	response
)

// input is a text that a user wrote or saved.
type input struct {
	raw  []byte    // if it is XML
	json []byte    // in UTF-8, if it is not XML
	root xsd.QName // if it is XML
}

func sniff(text []byte) (input, error) {
	decoded, err := xmlio.ToUTF8(text, "")
	if err != nil {
		return input{}, err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(decoded), []byte("<")) {
		return input{json: decoded}, nil
	}
	var d xsd.Decoder
	if err := d.Open(text, ""); err != nil {
		return input{}, err
	}
	return input{raw: text, root: d.Reader().Name()}, nil
}

func (in input) isXML() bool { return in.root.Local != "" }

func (in input) isEnvelope() bool {
	return in.root.Local == "Envelope" && (in.root.Space == ns.Envelope11 || in.root.Space == ns.Envelope12)
}

func readMessage(operation *soap.Operation, way direction, text []byte) (*soap.Message, error) {
	in, err := sniff(text)
	if err != nil {
		return nil, err
	}
	layout := operation.Request
	if way == response {
		layout = operation.Response
	}
	message := &soap.Message{Version: operation.Version}
	if in.isEnvelope() {
		message, err = in.envelope(operation, way)
	} else {
		message.Body, err = in.body(layout, operation.Version)
	}
	if err != nil {
		return nil, err
	}
	return message, message.Validate()
}

// envelope takes either version of SOAP, so that one file serves all bindings.
func (in input) envelope(operation *soap.Operation, way direction) (*soap.Message, error) {
	written := *operation
	if written.Version = soap.Version11; in.root.Space == ns.Envelope12 {
		written.Version = soap.Version12
	}
	layout, decode := &written.Request, written.DecodeRequest
	if way == response {
		layout, decode = &written.Response, written.DecodeResponse
	}
	wanted := *cmp.Or(*layout, new(soap.Layout))
	// Where the body has several parts, its element is the envelope's own Body, which has a version too.
	renamed := wanted.Children != nil && written.Version != operation.Version
	if renamed {
		*layout = new(wanted)
		(*layout).Body.Name.Space = in.root.Space
	}
	message, err := decode(in.raw, xsd.Strict)
	if err == nil && renamed && message.Body != nil {
		message.Body = wanted.Body.Wrap(message.Body.Value())
	}
	return message, err
}

func (in input) body(layout *soap.Layout, version soap.Version) (*xsd.Document, error) {
	blank := !in.isXML() && len(bytes.TrimSpace(in.json)) == 0
	switch {
	case layout.Body.Schema == nil:
		if content := string(bytes.Join(bytes.Fields(in.json), nil)); !blank && content != "{}" && content != "null" {
			return nil, errors.New("the message has no parts, so its body must be empty or {}")
		}
		return nil, nil
	case blank:
		return nil, fmt.Errorf("there is no text; want %s as JSON or XML", layout.Body.Name.Local)
	case !in.isXML():
		return layout.Body.DecodeJSON(in.json)
	case layout.Children != nil:
		return nil, errors.New("the body can have several elements, so give JSON or a whole envelope")
	case !layout.Encoded:
		return in.element(layout.Body, "")
	case version == soap.Version12:
		return in.element(layout.Body, ns.Encoding12)
	}
	return in.element(layout.Body, ns.Encoding11)
}

func (in input) element(declaration xsd.Declaration, encoding string) (*xsd.Document, error) {
	d := xsd.Decoder{Encoding: encoding}
	if err := d.Open(in.raw, ""); err != nil {
		return nil, err
	}
	document, err := d.Decode(declaration)
	if err != nil {
		return nil, err
	}
	return document, d.Finish()
}
