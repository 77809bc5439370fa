package soap

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Check validates a file as [xsd.Schema.Check] does, and also accepts an envelope: a request, a response or
// a fault of any operation of the bindings. It finds the operation by the first element of the body.
//
// The file is read as a stream, unless it is rpc/encoded, has MIME parts in its binding, or could belong to
// several operations.
func Check(source io.Reader, schema *xsd.Schema, bindings []*Binding, report func(xsd.Problem)) error {
	var head bytes.Buffer
	candidates, err := identify(io.TeeReader(source, &head), bindings)
	source = rewind(source, &head)
	switch {
	case err != nil:
	case candidates == nil:
		return schema.Check(source, report)
	case len(candidates) == 1 && candidates[0].streams():
		err = candidates[0].check(func(d *envelope.Decoder) error { return d.OpenStream(source, "") }, report)
	default:
		err = checkAsBestFit(source, candidates, report)
	}
	return reportIfInvalid(err, report)
}

// rewind returns a reader of head, which was read from source, and then of the rest. That is source
// itself if it can seek, since [xsd.Schema.Check] is faster on such a one.
func rewind(source io.Reader, head *bytes.Buffer) io.Reader {
	if seeker, ok := source.(io.Seeker); ok {
		if _, err := seeker.Seek(-int64(head.Len()), io.SeekCurrent); err == nil {
			return source
		}
	}
	return io.MultiReader(head, source)
}

// reportIfInvalid returns an error that is not the message's fault.
func reportIfInvalid(err error, report func(xsd.Problem)) error {
	if failure, ok := errors.AsType[*xsd.DecodeError](err); ok {
		report(failure.Problem)
		return nil
	}
	return err
}

// candidate is a message of the contract that an envelope may be.
type candidate struct {
	operation *Operation
	layout    *Layout
	response  bool
}

func (c candidate) streams() bool { return !c.layout.Encoded && len(c.layout.Attachments) == 0 }

func (c candidate) check(open func(*envelope.Decoder) error, report func(xsd.Problem)) error {
	d := envelope.NewChecker(report)
	if err := open(d); err != nil {
		return err
	}
	_, err := d.Read(c.operation.expected(!c.response))
	return err
}

// checkAsBestFit reports the problems that the envelope has as the candidate with the fewest.
func checkAsBestFit(source io.Reader, candidates []candidate, report func(xsd.Problem)) error {
	xml, err := io.ReadAll(source)
	if err != nil {
		return fmt.Errorf("reading the document: %w", err)
	}
	check := func(c candidate, report func(xsd.Problem)) error {
		return reportIfInvalid(c.check(func(d *envelope.Decoder) error { return d.Open(c.withoutAccessors(xml), "") }, report), report)
	}
	best, fewest := candidates[0], math.MaxInt
	for i := 0; i < len(candidates) && len(candidates) > 1 && fewest > 0; i++ {
		count := 0
		if err := check(candidates[i], func(xsd.Problem) { count++ }); err != nil {
			return err
		}
		if count < fewest {
			best, fewest = candidates[i], count
		}
	}
	return check(best, report)
}

// withoutAccessors drops the elements that point at MIME parts, which no schema describes.
func (c candidate) withoutAccessors(xml []byte) []byte {
	if len(c.layout.Attachments) == 0 {
		return xml
	}
	text, err := xmlio.ToUTF8(xml, "")
	if err != nil || !bytes.Equal(text, xml) {
		return xml
	}
	text, _ = accessor.Remove(text, xmlio.Limits{}, c.layout.hasWrapper(), c.layout.Attachments)
	return text
}

// identify returns no candidates if the document is no envelope.
func identify(source io.Reader, bindings []*Binding) ([]candidate, error) {
	d := new(envelope.Decoder)
	if err := d.OpenStream(source, ""); err != nil {
		if _, malformed := errors.AsType[*xsd.DecodeError](err); malformed {
			return nil, nil // as a document, it may yet have a DOCTYPE
		}
		return nil, err
	}
	root := d.Reader().Name()
	version, known := versionOf(root.Space)
	if !known || root.Local != "Envelope" || len(bindings) == 0 {
		return nil, nil
	}
	bindings = slices.DeleteFunc(slices.Clone(bindings), func(b *Binding) bool { return b.Version != version })
	if len(bindings) == 0 {
		return nil, d.Errorf("the envelope is %s, and the contract has no binding for that", version)
	}
	o, err := d.Outline()
	if err != nil {
		return nil, err
	}
	if o.Child == version.name("Fault") {
		return []candidate{anyFault(bindings)}, nil
	}
	candidates := candidatesFor(bindings, o)
	switch {
	case len(candidates) > 0:
		return candidates, nil
	case o.Child.Local == "":
		return nil, d.Errorf("the body is empty or missing, and no operation has such a message")
	}
	return nil, d.Errorf("no operation has a message that begins with the element %s", o.Child)
}

// candidatesFor returns one in another namespace if there is no better, so that checking can name both.
func candidatesFor(bindings []*Binding, o envelope.Outline) (found []candidate) {
	hasLocalName := func(child xsd.QName) bool { return child.Local == o.Child.Local }
	for _, b := range bindings {
		for _, operation := range b.Operations {
			for _, c := range []candidate{{operation, operation.Request, false}, {operation, operation.Response, true}} {
				if c.layout != nil && slices.ContainsFunc(c.layout.firstChildren(), hasLocalName) {
					found = append(found, c)
				}
			}
		}
	}
	found = narrow(found, func(c candidate) bool { return slices.Contains(c.layout.firstChildren(), o.Child) })
	found = narrow(found, func(c candidate) bool { return o.Action != "" && c.layout.Action == o.Action })
	var distinct []candidate
	for _, c := range found {
		if !slices.ContainsFunc(distinct, c.readsAs) {
			distinct = append(distinct, c)
		}
	}
	return distinct
}

func (c candidate) readsAs(other candidate) bool {
	a, b := c.layout, other.layout
	return a.Body == b.Body && a.Encoded == b.Encoded && slices.Equal(a.Headers, b.Headers) && slices.Equal(a.Attachments, b.Attachments)
}

// anyFault stands for the faults of all operations, since nothing in a fault says which one failed.
func anyFault(bindings []*Binding) candidate {
	all := &Operation{Version: bindings[0].Version, Response: new(Layout)}
	seen := map[xsd.Declaration]bool{}
	unseen := func(declarations []xsd.Declaration) (fresh []xsd.Declaration) {
		for _, d := range declarations {
			if !seen[d] {
				fresh, seen[d] = append(fresh, d), true
			}
		}
		return fresh
	}
	for _, b := range bindings {
		for _, operation := range b.Operations {
			all.Faults = append(all.Faults, operation.Faults...)
			if response := operation.Response; response != nil {
				all.Response.Headers = append(all.Response.Headers, unseen(response.Headers)...)
				all.Response.Encoded = all.Response.Encoded || response.Encoded
			}
		}
	}
	return candidate{all, all.Response, true}
}
