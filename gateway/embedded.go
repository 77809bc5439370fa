package gateway

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/wsdl"
)

// embeddedURL names the documents while they are read. No connection is made to it.
const embeddedURL = "http://embedded.invalid/"

// LoadEmbedded loads the Contract of a package that was generated with --embed, so that a program needs
// no files. It loads leniently, since wsdlc generate has already reported the contract's mistakes.
func LoadEmbedded(ctx context.Context, contract soap.Contract) (*wsdl.Contract, error) {
	if len(contract) == 0 {
		return nil, errors.New("the contract is empty; generate its package with --embed")
	}
	client := &http.Client{Transport: embeddedTransport(contract)}
	return wsdl.Load(ctx, []string{embeddedURL + "?wsdl=0"}, wsdl.Options{HTTPClient: client, Lenient: true})
}

// embeddedTransport answers from memory, with the documents that a handler would serve.
type embeddedTransport soap.Contract

func (t embeddedTransport) RoundTrip(r *http.Request) (*http.Response, error) {
	number, found := strings.CutPrefix(r.URL.String(), embeddedURL+"?wsdl=")
	i, err := strconv.Atoi(number)
	if !found || err != nil || i < 0 || i >= len(t) {
		return nil, errors.New("the document is not embedded")
	}
	text := strings.ReplaceAll(t[i], "\x00", embeddedURL)
	return &http.Response{StatusCode: http.StatusOK, Header: http.Header{}, Body: io.NopCloser(strings.NewReader(text)), Request: r}, nil
}
