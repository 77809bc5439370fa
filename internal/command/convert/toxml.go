package convert

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const formHelp = `want {"Element": "{namespace}name", "Value": …}, or an envelope as --to json prints it`

func parseFile(text []byte) (*file, error) {
	text, err := xmlio.ToUTF8(text, "") // for a byte order mark, and for the UTF-16 of PowerShell
	switch {
	case err != nil:
		return nil, err
	case !utf8.Valid(text): // encoding/json would replace the bytes without a word
		return nil, errors.New("the text is not valid UTF-8; save the file as UTF-8")
	case bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")):
		return nil, errors.New("this is XML already; --to json converts it")
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		return nil, fmt.Errorf("line %d: %w", bytes.Count(text[:syntax.Offset], []byte("\n"))+1, syntax)
	}
	f, decoder := new(file), json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(f)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("%s cannot be of the JSON type %s", cmp.Or(wrong.Field, "the file"), wrong.Value)
	}
	if err == nil && f.Element.Local == "" {
		err = errors.New("the JSON does not name its root")
	}
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, formHelp)
	}
	return f, checkKeys(json.NewDecoder(bytes.NewReader(text)))
}

// checkKeys refuses a key that an object of the file repeats, since encoding/json would keep only the
// last. It takes valid JSON, and leaves the values of elements to their own decoder.
func checkKeys(d *json.Decoder) error {
	opening, _ := d.Token()
	if _, nests := opening.(json.Delim); !nests {
		return nil
	}
	for seen := map[string]bool{}; d.More(); {
		var key string
		if opening == json.Delim('{') {
			token, _ := d.Token()
			if key = strings.ToLower(fmt.Sprint(token)); seen[key] {
				return fmt.Errorf("the key %q is given twice", token)
			}
			seen[key] = true
		}
		if key == "value" || key == "body" {
			_ = d.Decode(new(json.RawMessage))
		} else if err := checkKeys(d); err != nil {
			return err
		}
	}
	_, err := d.Token()
	return err
}

// reading gathers the elements of a file, and the problems that they have.
type reading struct {
	parts    []jsonapi.Part
	problems []string
}

func (r *reading) fail(pointer, reason string) {
	r.problems = append(r.problems, ": "+pointer+": "+reason)
}

// read decodes the value at a pointer as the first of the declarations that it fits.
func (r *reading) read(pointer string, value json.RawMessage, at locations, declarations ...xsd.Declaration) *xsd.Document {
	if value == nil {
		r.fail(pointer, "the key is missing")
		return nil
	}
	var first *jsonapi.Violation
	limits := xmlio.Limits{Memory: math.MaxInt} // the file is the user's own, and has been read whole
	for _, d := range declarations {
		document, err := d.DecodeJSONWith(value, xsd.JSONOptions{Mode: xsd.Strict, Limits: limits})
		if err == nil {
			document.SchemaLocation, document.NoNamespaceSchemaLocation = at.SchemaLocation, at.NoNamespaceSchemaLocation
			r.parts = append(r.parts, jsonapi.Part{Name: pointer, Declaration: d, Document: document})
			return document
		}
		first = cmp.Or(first, new(jsonapi.ViolationOf(err)))
	}
	r.fail(pointer+first.Pointer, first.Reason)
	return nil
}

// block reads a block as raw XML unless just one declaration has its name, as the decoder does.
func (r *reading) block(pointer string, b block, declared []xsd.Declaration) *xsd.Document {
	namesakes := slices.DeleteFunc(slices.Clone(declared), func(d xsd.Declaration) bool { return d.Name != b.Element })
	if len(namesakes) != 1 {
		namesakes = append(namesakes, xsd.Declaration{})
	}
	document := r.read(pointer+"/Value", b.Value, b.locations, namesakes...)
	if document != nil && document.Name() != b.Element {
		r.fail(pointer, fmt.Sprintf(`the operation does not declare %s, so its value must be raw XML of that "Name"`, b.Element))
	}
	return document
}

// verdict validates what has been read, if all of it could be.
func (r *reading) verdict(types *jsonapi.Types) error {
	if r.problems == nil {
		violations, err := types.Validate(xsd.Validator{}, r.parts)
		if err != nil {
			return err
		}
		for _, v := range violations {
			r.fail(v.Part+v.Pointer, v.Reason)
		}
	}
	if r.problems != nil {
		return &InvalidError{r.problems}
	}
	return nil
}

func invalidAt(pointer string, err error) error {
	return &InvalidError{[]string{": " + pointer + ": " + err.Error()}}
}

func (c *Converter) toXML(f *file) ([]byte, error) {
	if c.isEnvelope(f.Element) {
		return c.toEnvelope(f)
	}
	if f.Binding+f.Operation+f.Message != "" || f.Headers != nil || f.Body != nil || f.Fault != nil {
		return nil, invalidAt("/Element", errors.New("this is no SOAP envelope of the contract, but the JSON has the keys of one"))
	}
	root, err := c.contract.Element("{" + f.Element.Space + "}" + f.Element.Local)
	if err != nil && f.Element.Space == "" {
		root, err = c.contract.Element(f.Element.Local)
	}
	if err != nil {
		return nil, invalidAt("/Element", err)
	}
	var r reading
	document := r.read("/Value", f.Value, f.locations, root)
	if err := r.verdict(c.types); err != nil {
		return nil, err
	}
	return encodeDocument(document)
}

func (c *Converter) kindOf(f *file) (kind, error) {
	if f.Message != request && f.Message != response {
		return kind{}, invalidAt("/Message", errors.New(`want "request" or "response"`))
	}
	for _, k := range c.kinds(versionOf(f.Element)) {
		isNamed := k.binding.Operation(f.Operation) == k.operation || (k.binding.Operation(f.Operation) == nil && k.operation.Method == f.Operation)
		if isNamed && k.message == f.Message && (f.Binding == "" || f.Binding == k.binding.Name.Local) {
			return k, nil
		}
	}
	_, _, err := c.contract.Operation(f.Binding, f.Operation)
	return kind{}, invalidAt("/Operation", cmp.Or(err, fmt.Errorf("its binding is not for %s", versionOf(f.Element))))
}

func (c *Converter) toEnvelope(f *file) ([]byte, error) {
	k, err := c.kindOf(f)
	if err != nil {
		return nil, err
	}
	var r reading
	m, layout := new(soap.Message), k.layout()
	for i, h := range f.Headers {
		element := r.block("/Headers/"+strconv.Itoa(i), h.block, layout.Headers)
		m.Headers = append(m.Headers, soap.Header{Element: element, MustUnderstand: h.MustUnderstand, Relay: h.Relay, Role: h.Role})
	}
	switch {
	case f.Value != nil:
		r.fail("/Value", `an envelope has a "Body" in its place`)
	case f.Fault != nil && (f.Body != nil || k.message == request):
		r.fail("/Fault", "a fault is a response, and stands in place of the body")
	case f.Fault != nil:
		m.Fault = r.fault(f.Fault, k.operation)
	case k.message == response && k.operation.Response == nil:
		r.fail("/Message", "the operation is one-way")
	case layout.Body.Schema != nil:
		m.Body = r.read("/Body", f.Body, f.locations, layout.Body)
	case f.Body != nil:
		r.fail("/Body", "the message has no parts")
	}
	if err := r.verdict(c.types); err != nil {
		return nil, err
	}
	return k.encode(m)
}

func (r *reading) fault(from *fault, operation *soap.Operation) *soap.Fault {
	f := &soap.Fault{
		Code: from.Code, Subcodes: from.Subcodes, Reason: from.Reason, Language: from.Language, Translations: from.Translations,
		Node: from.Node, Role: from.Role, DetailText: from.DetailText,
	}
	for i, detail := range from.Detail {
		f.Detail = append(f.Detail, r.block("/Fault/Detail/"+strconv.Itoa(i), detail, operation.Faults))
	}
	return f
}
