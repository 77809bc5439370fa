package main

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/soap"
)

const (
	contentType = "text/xml; charset=utf-8"
	callers     = 8
)

func (r *response) GetUserRetentionPolicyTags(ctx context.Context, _ *oxwsurpt.GetUserRetentionPolicyTagsType) (*oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType, error) {
	soap.AddResponseHeader(ctx, oxwsurpt.ServerVersionInfoElement, r.ours.Headers[0].Element.Value().(*oxwsurpt.ServerVersionInfo))
	return r.body(), nil
}

// ServeHTTP is the server for encoding/xml.
func (r *response) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	if err == nil {
		err = xml.Unmarshal(body, new(stdRequest))
	}
	if err == nil {
		body, err = xml.Marshal(&r.theirs)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Length", fmt.Sprint(len(body)))
	_, _ = w.Write(body) // the caller will report it
}

func callStd(client *http.Client, url string) error {
	var message stdRequest
	message.Header.Version.Version = "Exchange2013"
	body, err := xml.Marshal(&message)
	if err != nil {
		return err
	}
	request, err := http.NewRequest(http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header.Set("SOAPAction", oxwsurpt.ExchangeServiceBinding.Operations[0].Action)
	reply, err := client.Do(request)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if body, err = io.ReadAll(reply.Body); err != nil {
		return err
	}
	return xml.Unmarshal(body, new(stdResponse))
}

// pairs starts both servers, and gives a call to each.
func pairs(r *response) (ours, theirs func() error, stop func()) {
	generated, handWritten := httptest.NewServer(oxwsurpt.NewExchangeServiceHandler(r)), httptest.NewServer(r)
	httpClient := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: callers}}
	client := oxwsurpt.NewExchangeServiceClient(generated.URL, soap.WithHTTPClient(httpClient),
		soap.WithHeader(oxwsurpt.RequestServerVersionElement, &oxwsurpt.RequestServerVersion{Version: oxwsurpt.ExchangeVersionTypeExchange2013}))
	ours = func() error {
		_, err := client.GetUserRetentionPolicyTags(context.Background(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
		return err
	}
	return ours, func() error { return callStd(httpClient, handWritten.URL) }, func() { generated.Close(); handWritten.Close() }
}

// concurrently gives the time between the ends of calls, which is the inverse of their rate.
func concurrently(call func() error) trial {
	const each = 400
	return func() (time.Duration, error) {
		var group sync.WaitGroup
		errs, start := make([]error, callers), time.Now()
		for i := range callers {
			group.Go(func() {
				for n := 0; n < each && errs[i] == nil; n++ {
					errs[i] = call()
				}
			})
		}
		group.Wait()
		return time.Since(start) / (callers * each), errors.Join(errs...)
	}
}

func compareCalls(scratch.Module) error {
	r, err := newResponse(tagCounts[0])
	if err != nil {
		return err
	}
	ours, theirs, stop := pairs(r)
	defer stop()
	return errors.Join(
		compare("calls on loopback, one caller", rounds, repeated(ours), "encoding/xml", repeated(theirs)),
		compare(fmt.Sprintf("calls on loopback, %d callers", callers), rounds, concurrently(ours), "encoding/xml", concurrently(theirs)),
	)
}
