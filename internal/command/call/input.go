package call

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Input is a request as the command line gives it. Each piece of data is the name of a file, "-"
// for Stdin, or the JSON or XML itself.
type Input struct {
	// Data is the body or the envelope. It can be empty if the body needs no content.
	Data string
	// Headers have the form [NAME=]DATA. JSON needs the name of its element.
	Headers []string
	// Attachments have the form NAME=FILE. In Data, attach:NAME puts one in a binary field.
	Attachments []string
	Stdin       io.Reader
	// Warn, if it is set, is told what is valid but may not be meant.
	Warn func(text string)
}

// Read returns a request that has been validated.
func (in Input) Read(contract *dynamic.Contract, operation *soap.Operation) (*soap.Message, error) {
	if in.usesOfStdin() > 1 {
		return nil, errors.New("only one of --data and the --soap-header flags can be -, for standard input")
	}
	var attachments soap.Attachments
	for _, argument := range in.Attachments {
		attachment, err := openAttachment(operation, argument)
		if err != nil {
			return nil, err
		}
		attachments = append(attachments, attachment)
	}
	request, err := in.message(operation, attachments)
	if err != nil {
		return nil, err
	}
	var headers []soap.Header
	for _, argument := range in.Headers {
		header, err := in.header(contract, operation, argument)
		if err != nil {
			return nil, err
		}
		headers = append(headers, header)
	}
	request.Headers = slices.DeleteFunc(request.Headers, func(old soap.Header) bool {
		return slices.ContainsFunc(headers, func(h soap.Header) bool { return h.Element.Name() == old.Element.Name() && h.Role == old.Role })
	})
	request.Headers = append(request.Headers, headers...)
	request.Attachments = attachments
	return request, nil
}

func (in Input) usesOfStdin() (uses int) {
	for _, header := range in.Headers {
		if namedData.ReplaceAllString(header, "$2") == "-" {
			uses++
		}
	}
	if in.Data == "-" {
		uses++
	}
	return uses
}

func (in Input) message(operation *soap.Operation, attachments soap.Attachments) (*soap.Message, error) {
	if in.Data == "" {
		request, err := mock.ReadRequest(operation, []byte("{}"))
		if err != nil || len(omittedKeys([]byte("{}"), request.Body)) > 0 {
			return nil, fmt.Errorf("%s needs --data; wsdlc sample --json prints a request to edit", operation.Name)
		}
		return request, nil
	}
	name, text, err := in.data("--data", in.Data)
	if err != nil {
		return nil, err
	}
	request, err := mock.ReadRequest(operation, withPlaceholders(text, attachments))
	if err != nil {
		return nil, within(name, err)
	}
	if omitted := omittedKeys(text, request.Body); len(omitted) > 0 && in.Warn != nil {
		in.Warn(fmt.Sprintf("%s leaves out required values, which are sent as empty, 0 or false: %.500s", name, strings.Join(omitted, ", ")))
	}
	return request, nil
}

// data also gives what to call the text in an error.
func (in Input) data(flag, argument string) (name string, text []byte, err error) {
	switch {
	case argument == "-":
		text, err = io.ReadAll(in.Stdin)
		return "standard input", text, err
	case strings.IndexAny(strings.TrimSpace(argument), `{["<`) == 0:
		return flag, []byte(argument), nil
	}
	text, err = os.ReadFile(argument)
	switch {
	case errors.Is(err, fs.ErrNotExist) && json.Valid([]byte(argument)): // a number, true or false
		return flag, []byte(argument), nil
	case err != nil:
		return "", nil, fmt.Errorf(`%w; %s takes a file, - for standard input, or text that starts with {, [, " or <`, err, flag)
	}
	return argument, text, nil
}

// within starts each line of an error with the name of the text that it is about.
func within(name string, err error) error {
	if err == nil {
		return nil
	}
	return errors.New(name + ": " + strings.ReplaceAll(err.Error(), "\n", "\n"+name+": "))
}

var namedData = regexp.MustCompile(`(?s)^([\pL_][\pL\pN_.-]*)=(.*)$`)

func (in Input) header(contract *dynamic.Contract, operation *soap.Operation, argument string) (header soap.Header, err error) {
	var local string
	if parts := namedData.FindStringSubmatch(argument); parts != nil {
		local, argument = parts[1], parts[2]
	}
	name, text, err := in.data("--soap-header", argument)
	if err != nil {
		return header, err
	}
	decoded, err := xmlio.ToUTF8(text, "")
	switch {
	case err != nil:
	case bytes.HasPrefix(bytes.TrimSpace(decoded), []byte("<")):
		header, err = headerFromXML(contract, operation, text)
	default:
		header.Element, err = headerFromJSON(contract, operation, local, decoded)
	}
	if err == nil {
		err = header.Element.Validate()
	}
	return header, within(name, err)
}

// declaredHeader returns the zero declaration if the binding has no header of that name.
func declaredHeader(operation *soap.Operation, local string) (declaration xsd.Declaration, names []string) {
	for _, d := range operation.Request.Headers {
		if names = append(names, d.Name.Local); d.Name.Local == local {
			declaration = d
		}
	}
	return declaration, names
}

func headerFromJSON(contract *dynamic.Contract, operation *soap.Operation, local string, text []byte) (*xsd.Document, error) {
	if local == "" {
		return nil, errors.New("a header in JSON needs the name of its element, as in --soap-header NAME=DATA")
	}
	declaration, names := declaredHeader(operation, local)
	if declaration.Schema == nil {
		var err error
		if declaration, err = contract.Element(local); err != nil {
			if hint := suggest.Hint(local, names); hint != "" {
				err = fmt.Errorf("%s has no header %q; %s", operation.Name, local, hint)
			}
			return nil, err
		}
	}
	return declaration.DecodeJSON(text)
}

// headerFromXML keeps an element that the contract does not declare as raw XML.
func headerFromXML(contract *dynamic.Contract, operation *soap.Operation, text []byte) (header soap.Header, err error) {
	var d xsd.Decoder
	if err := d.Open(text, ""); err != nil {
		return header, err
	}
	for _, a := range d.Reader().Attrs() {
		if a.Space != ns.Envelope11 && a.Space != ns.Envelope12 {
			continue
		}
		switch isSet, _ := datatype.ParseBool(a.Value); string(a.Local) {
		case "mustUnderstand":
			header.MustUnderstand = isSet
		case "relay":
			header.Relay = isSet
		case "actor", "role":
			header.Role = string(a.Value)
		}
	}
	name := d.Reader().Name()
	declaration, _ := declaredHeader(operation, name.Local)
	if declaration.Schema == nil {
		declaration, _ = contract.Element("{" + name.Space + "}" + name.Local) // zero stands for raw XML
	}
	if header.Element, err = d.Decode(declaration); err != nil {
		return header, err
	}
	return header, d.Finish()
}
