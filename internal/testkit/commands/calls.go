package main

import (
	"bytes"
	"context"
	"io"
	"net/http/httptest"

	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/internal/command/dynamic"
	"github.com/wsdlc/wsdlc/internal/command/mockserver"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/mock"
	"github.com/wsdlc/wsdlc/soap/xsd"
	"github.com/wsdlc/wsdlc/wsdl"
)

// tryCalls sends the samples of every operation of every binding to the contract's mock.
func (t tally) tryCalls(dir string, model *wsdl.Contract) {
	if len(model.Bindings) == 0 {
		return
	}
	contract, err := dynamic.New(model, dynamic.Options{BigIntegers: hasFlag(dir, "--big-integers"), Embed: true})
	if err != nil {
		t.note("mocks start", dir, err)
		return
	}
	handler, err := mockserver.New(contract, nil, io.Discard)
	if t.note("mocks start", dir, err); err != nil {
		return
	}
	server := httptest.NewServer(handler)
	defer server.Close()
	full, least := new(mock.Sampler), &mock.Sampler{NoOptional: true, NoHeaders: true}
	for _, binding := range contract.Bindings {
		for _, operation := range binding.Operations {
			target := call.Target{Endpoint: server.URL, Binding: binding, Operation: operation}
			subject := dir + " " + binding.Name.Local + " " + operation.Name
			t.note("calls with the sample in XML succeed", subject, callWithSample(contract, target, full, false))
			t.note("calls with the sample in JSON succeed", subject, callWithSample(contract, target, full, true))
			t.note("calls with the least sample succeed", subject, callWithSample(contract, target, least, true))
		}
	}
}

func callWithSample(contract *dynamic.Contract, target call.Target, sampler *mock.Sampler, asJSON bool) error {
	data, err := sampler.Request(target.Operation)
	if err == nil && asJSON {
		data, err = bodyAsJSON(target.Operation, data)
	}
	if err != nil {
		return err
	}
	request, err := call.Input{Data: "-", Stdin: bytes.NewReader(data)}.Read(contract, target.Operation)
	if err != nil {
		return err
	}
	reply, err := target.Send(context.Background(), request, soap.WithMode(xsd.Strict))
	if err != nil {
		return err
	}
	if reply.Fault != nil {
		return reply.Fault
	}
	if _, err := call.JSON(reply); err != nil {
		return err
	}
	return reply.Validate()
}

func bodyAsJSON(operation *soap.Operation, envelope []byte) ([]byte, error) {
	message, err := operation.DecodeRequest(envelope, xsd.Strict)
	if err != nil {
		return nil, err
	}
	return call.BodyJSON(message.Body)
}
