package replay

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Options say which values are secrets. By default, a secret is the value of any HTTP header, element
// or attribute whose name suggests a credential, such as Password or SessionID, and all that such an
// element contains. XML inside a string is searched too. A name that ends in Status, Fault, Error or
// Exception is no secret. Names are compared by their local part, ignoring case.
type Options struct {
	// Hide names further secrets. A value that is hidden in a request matches any in a replay, so
	// this also serves for one that changes from run to run, such as the time.
	Hide []string
	// Keep lists names that look like a secret but are not, such as the Key of a dictionary.
	Keep []string
}

// Recorder is an [http.RoundTripper] that writes each SOAP exchange to a folder. Other requests,
// such as that for an OAuth token, pass unrecorded. It holds each message in memory, even one with
// a stream, and fails on one of more than 256 MiB. It is safe for concurrent use.
type Recorder struct {
	dir  string
	next http.RoundTripper

	mutex  sync.Mutex
	censor censor
	number int // of the latest exchange
}

// NewRecorder returns a recorder that sends through next, or [http.DefaultTransport] if that is nil.
// It makes the folder, or adds to the recordings that it has: remove it to record afresh.
func NewRecorder(dir string, next http.RoundTripper, options Options) (*Recorder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	r := &Recorder{dir: dir, next: cmp.Or(next, http.DefaultTransport), censor: censor{options: options}}
	for _, entry := range entries {
		r.number = max(r.number, numberOf(entry.Name()))
	}
	return r, nil
}

// numberOf returns 0 for a name that starts with no number.
func numberOf(name string) int {
	digits, _, _ := strings.Cut(name, "-")
	number, _ := strconv.Atoi(digits)
	return number
}

// RoundTrip returns the service's response as it came. It fails if the exchange cannot be written.
func (r *Recorder) RoundTrip(given *http.Request) (*http.Response, error) {
	if given.Body == nil || given.Method != http.MethodPost {
		return r.next.RoundTrip(given)
	}
	sent, err := readAndClose(given.Body)
	if err != nil {
		return nil, err
	}
	out := given.Clone(given.Context())
	out.GetBody = func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(sent)), nil }
	out.Body, out.ContentLength, out.TransferEncoding = io.NopCloser(bytes.NewReader(sent)), int64(len(sent)), nil
	response, err := r.next.RoundTrip(out)
	if err != nil {
		return nil, err
	}
	asked := newMessage("", canonical(given.Header), sent)
	parsed, notSOAP := parseRequest(asked)
	if notSOAP != nil || isHandshake(given, response) {
		return response, nil //nolint:nilerr // it is only not recorded
	}
	received, err := readAndClose(response.Body)
	if err != nil {
		return nil, err
	}
	firstLine := fmt.Sprintf("HTTP/1.1 %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	if err := r.write(parsed.operation(), given.URL, asked, newMessage(firstLine, response.Header, received)); err != nil {
		return nil, fmt.Errorf("the service has answered, but recording that failed: %w", err)
	}
	response.Body = io.NopCloser(bytes.NewReader(received))
	return response, nil
}

func readAndClose(body io.ReadCloser) ([]byte, error) {
	defer body.Close()
	return readAll(body)
}

// canonical lets Get find a header that was set in its own spelling, as SOAPAction is.
func canonical(header http.Header) http.Header {
	result := http.Header{}
	for name, values := range header {
		result[http.CanonicalHeaderKey(name)] = values
	}
	return result
}

// isHandshake reports whether a response only asks for the next step of a login.
func isHandshake(r *http.Request, response *http.Response) bool {
	scheme, _, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	return response.StatusCode == http.StatusUnauthorized && response.Header.Get("WWW-Authenticate") != "" && scheme != "Basic" && scheme != "Bearer"
}

var notInFileName = regexp.MustCompile(`[^\pL\pN_]+`)

// write makes the request's file last, since a [Player] looks for those.
func (r *Recorder) write(operation string, address *url.URL, asked, answered message) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	asked = r.censor.request(asked, address)
	answered = r.censor.response(answered)
	for {
		r.number++
		stem := filepath.Join(r.dir, fmt.Sprintf("%04d-%.50s", r.number, notInFileName.ReplaceAllString(operation, "_")))
		err := createFile(stem+responseEnding, answered.encode())
		if errors.Is(err, fs.ErrExist) {
			continue // another recorder has this folder too
		}
		if err == nil {
			err = createFile(stem+requestEnding, asked.encode())
		}
		return err
	}
}

// createFile leaves no file if it fails.
func createFile(name string, content []byte) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}
