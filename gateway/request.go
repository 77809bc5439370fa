package gateway

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"os"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// requestReader turns an HTTP request into a valid SOAP message, within the limits.
type requestReader struct {
	route  *route
	limits soap.Limits
	share  *quota.Share
}

func (rr requestReader) read(r *http.Request) (*soap.Message, *problem) {
	if refusal := checkContentType(r.Header); refusal != nil {
		return nil, refusal
	}
	parts, refusal := rr.headers(r)
	if refusal != nil {
		return nil, refusal
	}
	message := new(soap.Message)
	for _, p := range parts {
		message.Headers = append(message.Headers, soap.Header{Element: p.Document})
	}
	if message.Body, refusal = rr.body(r); refusal != nil {
		return nil, refusal
	}
	return message, rr.validate(r, append(parts, jsonapi.Part{Declaration: rr.route.Request.Body, Document: message.Body}))
}

func (rr requestReader) validate(r *http.Request, parts []jsonapi.Part) *problem {
	found, err := rr.route.types.Validate(xsd.Validator{Memory: rr.limits.Memory, Reserve: rr.share.Take}, parts)
	if err != nil {
		return refuse(r, "", err)
	}
	var violations []violation
	for _, v := range found {
		violations = append(violations, violation{Pointer: v.Pointer, Header: v.Part, Detail: v.Reason})
	}
	if violations != nil {
		return invalid(violations...)
	}
	return nil
}

// checkContentType also keeps out a web page's form, which cannot have this type.
func checkContentType(header http.Header) *problem {
	if given := header.Get("Content-Type"); given != jsonType {
		mediaType, parameters, _ := mime.ParseMediaType(given) // a malformed one gives no type
		if charset, named := parameters["charset"]; mediaType != jsonType || (named && !strings.EqualFold(charset, "utf-8")) {
			return newProblem(http.StatusUnsupportedMediaType, "the Content-Type must be application/json, in UTF-8")
		}
	}
	if encoding := header.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		return newProblem(http.StatusUnsupportedMediaType, "the body must not be compressed").with("Accept-Encoding", "identity")
	}
	return nil
}

// headers returns the SOAP headers in the order of the contract.
func (rr requestReader) headers(r *http.Request) (parts []jsonapi.Part, refusal *problem) {
	declared := rr.route.RequestHeaders
	for name := range r.Header {
		isThis := func(h jsonapi.Header) bool { return strings.EqualFold(h.Name, name) }
		if strings.HasPrefix(name, jsonapi.HeaderPrefix) && !slices.ContainsFunc(declared, isThis) {
			return nil, invalid(violation{Header: name, Detail: "the operation declares no such SOAP header"})
		}
	}
	for _, h := range declared {
		for _, text := range r.Header.Values(h.Name) {
			document, err := rr.decode(h.Declaration, []byte(text))
			if err != nil {
				return nil, refuse(r, h.Name, err)
			}
			parts = append(parts, jsonapi.Part{Name: h.Name, Declaration: h.Declaration, Document: document})
		}
	}
	return parts, nil
}

func (rr requestReader) body(r *http.Request) (*xsd.Document, *problem) {
	text, err := rr.readAll(r)
	if err != nil {
		return nil, refuse(r, "", err)
	}
	declaration := rr.route.Request.Body
	if declaration.Schema == nil {
		return nil, checkEmpty(text)
	}
	document, err := rr.decode(declaration, text)
	if err != nil {
		return nil, refuse(r, "", err)
	}
	return document, nil
}

// checkEmpty accepts {} or nothing, as the body of an operation that takes no values.
func checkEmpty(text []byte) *problem {
	const space = " \t\r\n"
	text = bytes.Trim(text, space)
	if len(text) == 0 || (text[0] == '{' && string(bytes.TrimLeft(text[1:], space)) == "}") {
		return nil
	}
	found := violation{Detail: "the operation takes no values, so the body must be {}"}
	const enough = 1 << 10 // for a key that is worth naming
	decoder := json.NewDecoder(bytes.NewReader(text[:min(len(text), enough)]))
	if start, _ := decoder.Token(); start == json.Delim('{') {
		token, _ := decoder.Token() // it is nil with an error
		if key, ok := token.(string); ok {
			found.Pointer = "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(key)
		}
	}
	return invalid(found)
}

// readAll takes memory as the bytes arrive, so that a caller who stalls holds only what it has sent.
func (rr requestReader) readAll(r *http.Request) ([]byte, error) {
	const firstPiece = 4 << 10
	tooLarge := func() error { return fmt.Errorf("%w: the body has more than %d bytes", soap.ErrLimit, rr.limits.Size) }
	if r.ContentLength > int64(rr.limits.Size) {
		return nil, tooLarge()
	}
	var text []byte
	for {
		if len(text) == cap(text) {
			more := max(len(text), firstPiece)
			if left := int(r.ContentLength) - len(text); r.ContentLength >= 0 && left >= 0 {
				more = min(more, left+1) // one more, to see the end
			}
			if err := rr.share.Take(more); err != nil {
				return nil, err
			}
			text = slices.Grow(text, more)
		}
		n, err := r.Body.Read(text[len(text):cap(text)])
		switch text = text[:len(text)+n]; {
		case len(text) > rr.limits.Size:
			return nil, tooLarge()
		case err == io.EOF:
			return text, nil
		case err != nil:
			return nil, unreadBody{err}
		}
	}
}

// unreadBody hides the text of its cause, which names the addresses of the connection.
type unreadBody struct{ cause error }

func (unreadBody) Error() string   { return "the body was cut off" }
func (e unreadBody) Unwrap() error { return e.cause }

func (rr requestReader) decode(declaration xsd.Declaration, text []byte) (*xsd.Document, error) {
	limits := xmlio.Limits{Depth: rr.limits.Depth, Memory: rr.limits.Memory}
	return declaration.DecodeJSONWith(text, xsd.JSONOptions{Mode: xsd.Strict, Limits: limits, Reserve: rr.share.Take})
}

// refuse explains why the body, or the named header, could not be read.
func refuse(r *http.Request, header string, err error) *problem {
	_, overOwnLimit := errors.AsType[*http.MaxBytesError](err)
	switch {
	case errors.Is(err, quota.ErrBusy):
		return newProblem(http.StatusServiceUnavailable, err.Error()).with("Retry-After", "1")
	case errors.Is(err, soap.ErrLimit), overOwnLimit:
		return newProblem(http.StatusRequestEntityTooLarge, remedy.Text(r.Context(), err))
	case errors.Is(err, os.ErrDeadlineExceeded):
		return newProblem(http.StatusRequestTimeout, "the body did not arrive in time")
	}
	found := jsonapi.ViolationOf(err)
	return invalid(violation{Pointer: found.Pointer, Header: header, Detail: found.Reason})
}
