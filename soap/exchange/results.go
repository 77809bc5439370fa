package exchange

import (
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// scan lets read see a document as XML, from its root, whichever package its types are from. The XML is streamed:
// a tree of it, or even its text, could take more memory than the decoded reply.
func scan(document *xsd.Document, depth int, read func(*xmlio.Reader) error) error {
	source, sink := io.Pipe()
	var encoding sync.WaitGroup
	defer encoding.Wait()
	defer source.Close()
	encoding.Go(func() { sink.CloseWithError(encode(sink, document, depth)) })

	// The reply has already been held to the client's limits.
	unlimited := xmlio.Limits{Depth: math.MaxInt32, Attributes: math.MaxInt32, Namespaces: math.MaxInt32}
	var r xmlio.Reader
	if err := r.ResetStream(source, "", xmlio.Options{Limits: unlimited}); err != nil {
		return err
	}
	if err := r.Root(); err != nil {
		return err
	}
	return read(&r)
}

func encode(w io.Writer, document *xsd.Document, depth int) error {
	var encoder xsd.Encoder
	encoder.StopAtDepth(depth)
	encoder.Open(nil)
	encoder.Writer().SendTo(w)
	if err := encoder.Encode(document); err != nil {
		return err
	}
	_, err := encoder.Writer().Finish(nil)
	return err
}

// errSucceeded ends the reading of a reply at the first result that is no error.
var errSucceeded = errors.New("a result succeeded")

// readResults describes the outermost elements that have a ResponseClass, if there are some and all are errors.
func readResults(body *xsd.Document, depth int) (*Error, error) {
	var b batch
	switch err := scan(body, depth, b.read); {
	case errors.Is(err, errSucceeded):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return b.failure, nil
}

// batch sums up the failures of a reply in the first of them.
type batch struct{ failure *Error }

// read reads the element at which r stands.
func (b *batch) read(r *xmlio.Reader) error {
	switch class, _ := r.Attr("", "ResponseClass"); string(class) {
	case "":
		return eachChild(r, b.read)
	case "Error":
		e := new(Error)
		err := eachChild(r, e.readField)
		b.add(e)
		return err
	}
	return errSucceeded
}

func (b *batch) add(e *Error) {
	if b.failure == nil {
		b.failure = e
		return
	}
	b.failure.BackOff = max(b.failure.BackOff, e.BackOff)
	b.failure.mixed = b.failure.mixed || !e.throttled()
}

// readField reads a child of a result, or an entry of a fault's detail.
func (e *Error) readField(r *xmlio.Reader) (err error) {
	switch string(r.Local()) {
	case "ResponseCode":
		e.ResponseCode, err = readText(r)
	case "MessageText":
		e.Message, err = readText(r)
	case "MessageXml":
		err = eachChild(r, e.readValue)
	default:
		err = r.Skip()
	}
	return err
}

// readValue reads a child of MessageXml.
func (e *Error) readValue(r *xmlio.Reader) (err error) {
	switch name, _ := r.Attr("", "Name"); string(name) {
	case backOffName:
		var text string
		text, err = readText(r)
		milliseconds, _ := strconv.ParseUint(text, 10, 32) // 0 or the largest, if it is not a count
		e.BackOff = time.Duration(milliseconds) * time.Millisecond
	case "InnerErrorResponseCode":
		e.InnerResponseCode, err = readText(r)
	default:
		err = r.Skip()
	}
	return err
}

// eachChild reads to the end of the open element. read must move past the end of the child that it is given.
func eachChild(r *xmlio.Reader, read func(*xmlio.Reader) error) error {
	for {
		token, err := r.NextTag()
		if err == nil && token == xmlio.Start {
			err = read(r)
		}
		if err != nil || token == xmlio.End {
			return err
		}
	}
}

// readText reads to the end of the open element, and gives the text before its first child.
func readText(r *xmlio.Reader) (string, error) {
	content, token, err := r.Content()
	text := strings.TrimSpace(string(content))
	if err != nil || token == xmlio.End {
		return text, err
	}
	if err := r.Skip(); err != nil { // the child
		return "", err
	}
	return text, r.Skip()
}
