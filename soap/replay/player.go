package replay

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// ErrNoMatch matches, with [errors.Is], the error for a request that no recording answers.
var ErrNoMatch = errors.New("no recording matches the request")

// Player answers requests from a recording, as an [http.RoundTripper] or an [http.Handler].
//
// A request matches one that has the same version of SOAP, action, body and attachments. Prefixes,
// indentation and the URL do not count. If several match, those with the same SOAP headers too are
// preferred. They answer in the order in which they were recorded, and the last then repeats.
// The HTTP header [mock.SourceHeader] names the file that answered.
//
// It is safe for concurrent use.
type Player struct {
	// Fallback, if set, serves the requests that match no recording, which otherwise get a fault. Only
	// ServeHTTP uses it.
	Fallback http.Handler

	mutex     sync.Mutex
	exchanges []*exchange
}

type exchange struct {
	name     string
	request  *request
	response message
	status   int
	played   bool
}

// NewPlayer reads the recordings in a folder. Its error lists all that is wrong with them.
func NewPlayer(folder fs.FS) (*Player, error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, fmt.Errorf("reading the folder of recordings: %w", err)
	}
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(numberOf(a.Name()), numberOf(b.Name())) })
	p := new(Player)
	var errs []error
	for _, entry := range entries {
		if stem, found := strings.CutSuffix(entry.Name(), requestEnding); found && !strings.HasPrefix(stem, ".") {
			x, err := readExchange(folder, stem)
			p.exchanges, errs = append(p.exchanges, x), append(errs, err)
		}
	}
	if p.exchanges == nil {
		return nil, errors.New("the folder has no recordings, whose names end in " + requestEnding)
	}
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	return p, nil
}

func readExchange(folder fs.FS, stem string) (x *exchange, err error) {
	x = &exchange{name: stem}
	asked, err := readMessage(folder, stem+requestEnding)
	if err == nil {
		x.request, err = parseRequest(asked)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", stem+requestEnding, err)
	}
	if x.response, err = readMessage(folder, stem+responseEnding); err == nil {
		x.status, err = x.response.status()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", stem+responseEnding, err)
	}
	return x, nil
}

func readMessage(folder fs.FS, name string) (message, error) {
	text, err := fs.ReadFile(folder, name)
	if err != nil {
		return message{}, err
	}
	return parseMessage(text)
}

// find returns the exchange whose turn it is.
func (p *Player) find(given *request) (*exchange, error) {
	var matching, exact []*exchange
	for _, x := range p.exchanges {
		if _, whole := agreement(x.request.body, given.body); !whole || !x.request.sameOperation(given) {
			continue
		}
		matching = append(matching, x)
		if _, whole := agreement(x.request.headers, given.headers); whole {
			exact = append(exact, x)
		}
	}
	if exact != nil {
		matching = exact
	}
	if matching == nil {
		return nil, p.explainMiss(given)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	for _, x := range matching {
		if !x.played {
			x.played = true
			return x, nil
		}
	}
	return matching[len(matching)-1], nil
}

// explainMiss names the place where the nearest recording differs, but no value, which may be a secret.
func (p *Player) explainMiss(given *request) error {
	var nearest *exchange
	most := -1
	for _, x := range p.exchanges {
		if count, _ := agreement(x.request.body, given.body); count > most && x.request.sameOperation(given) {
			nearest, most = x, count
		}
	}
	if nearest == nil {
		return fmt.Errorf("%w: none is of the operation %.100s, in this version of SOAP", ErrNoMatch, given.operation())
	}
	items := given.body
	if most == len(items) {
		items = nearest.request.body
	}
	return fmt.Errorf("%w: the nearest, %s, differs at %.100s", ErrNoMatch, nearest.name+requestEnding, items[most].name.Local)
}

// answer returns a response of its own, which the caller may change.
func (p *Player) answer(given *request) (status int, response message, err error) {
	x, err := p.find(given)
	if err != nil {
		return 0, response, err
	}
	response = message{header: http.Header{}, body: x.response.body}
	maps.Copy(response.header, x.response.header.Clone())
	if recorded := x.request.messageID; recorded != "" && given.messageID != "" { // which RelatesTo repeats
		response.body = bytes.ReplaceAll(response.body, []byte(">"+recorded+"<"), []byte(">"+html.EscapeString(given.messageID)+"<"))
	}
	response.header.Set(mock.SourceHeader, url.PathEscape(x.name+responseEnding))
	response.header.Set("Content-Length", strconv.Itoa(len(response.body)))
	return x.status, response, nil
}

// RoundTrip answers without any connection. Its error matches [ErrNoMatch] if no recording does.
func (p *Player) RoundTrip(r *http.Request) (*http.Response, error) {
	sent, err := readAndClose(cmp.Or[io.ReadCloser](r.Body, http.NoBody))
	if err != nil {
		return nil, err
	}
	given, err := parseRequest(newMessage("", canonical(r.Header), sent))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrNoMatch, err)
	}
	status, response, err := p.answer(given)
	if err != nil {
		return nil, err
	}
	return &http.Response{
		Status: fmt.Sprint(status, " ", http.StatusText(status)), StatusCode: status, Proto: "HTTP/1.1", ProtoMajor: 1, ProtoMinor: 1,
		Header: response.header, Body: io.NopCloser(bytes.NewReader(response.body)), ContentLength: int64(len(response.body)), Request: r,
	}, nil
}

// ServeHTTP answers at any path.
func (p *Player) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	sent, err := readAll(r.Body)
	var given *request
	if err == nil {
		given, err = parseRequest(newMessage("", r.Header, sent))
	}
	var status int
	var response message
	if err == nil {
		status, response, err = p.answer(given)
	}
	switch {
	case err == nil:
		w.Header()["Content-Type"] = nil // so that none is guessed for a reply that had none
		maps.Copy(w.Header(), response.header)
		w.WriteHeader(status)
		_, _ = w.Write(response.body) // a caller that has gone cannot be told
	case p.Fallback != nil:
		again := *r
		again.Body = io.NopCloser(bytes.NewReader(sent))
		p.Fallback.ServeHTTP(w, &again)
	case given == nil:
		http.Error(w, err.Error(), http.StatusBadRequest)
	default:
		writeFault(w, given, err)
	}
}

func writeFault(w http.ResponseWriter, given *request, cause error) {
	operation, contentType := new(soap.Operation), "text/xml; charset=utf-8"
	if given.version == ns.Envelope12 {
		operation.Version, contentType = soap.Version12, "application/soap+xml; charset=utf-8"
	}
	envelope, err := operation.EncodeResponse(&soap.Message{Fault: soap.ReceiverFault(cause.Error())}, xsd.Format{})
	if err != nil {
		http.Error(w, cause.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(http.StatusInternalServerError)
	_, _ = w.Write(envelope) // a caller that has gone cannot be told
}
