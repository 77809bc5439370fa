package main

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const contractFolder = "testdata/oxwsurpt"

var tagCounts = []int{6, 1002}

// response is the documented one, with its six tags repeated, and what each side decodes it to.
type response struct {
	envelope []byte
	ours     *soap.Message
	theirs   stdResponse
}

func newResponse(tags int) (*response, error) {
	root, err := scratch.Root()
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(root, contractFolder, "examples/docs.response.xml"))
	if err != nil {
		return nil, err
	}
	start, end := bytes.Index(text, []byte("<RetentionPolicyTag ")), bytes.Index(text, []byte("</RetentionPolicyTags>"))
	r := &response{envelope: slices.Concat(text[:start], bytes.Repeat(text[start:end], tags/6), text[end:])}
	if err := errors.Join(r.decode(), r.decodeStd()); err != nil {
		return nil, err
	}
	if len(r.body().RetentionPolicyTags.RetentionPolicyTag) != tags || len(r.theirs.Body.Response.RetentionPolicyTags.Tags) != tags {
		return nil, errors.New("a decoder lost tags")
	}
	return r, nil
}

func (r *response) body() *oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType {
	return r.ours.Body.Value().(*oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType)
}

func (r *response) decode() (err error) {
	r.ours, err = oxwsurpt.ExchangeServiceBinding.Operations[0].DecodeResponse(r.envelope, xsd.Lenient)
	return err
}

func (r *response) decodeStd() error {
	r.theirs = stdResponse{}
	return xml.Unmarshal(r.envelope, &r.theirs)
}

func (r *response) encode() error {
	_, err := r.ours.Encode()
	return err
}

func (r *response) encodeToWriter() error { return r.ours.Body.EncodeTo(io.Discard, xsd.Format{}) }

func (r *response) encodeStd() error {
	_, err := xml.Marshal(&r.theirs)
	return err
}

// encodeIntoBuffer returns the two ways to write the body into a buffer that is used again.
func (r *response) encodeIntoBuffer() (ours, theirs func() error) {
	var buffer bytes.Buffer
	encoder := xml.NewEncoder(&buffer)
	ours = func() error {
		buffer.Reset()
		return r.ours.Body.EncodeTo(&buffer, xsd.Format{})
	}
	theirs = func() error {
		buffer.Reset()
		return encoder.Encode(&r.theirs.Body.Response)
	}
	return ours, theirs
}

func compareCodec(scratch.Module) error {
	for _, tags := range tagCounts {
		r, err := newResponse(tags)
		if err != nil {
			return err
		}
		intoBuffer, intoBufferStd := r.encodeIntoBuffer()
		if err := errors.Join(
			compare(fmt.Sprintf("decode %d tags", tags), rounds, repeated(r.decode), "encoding/xml", repeated(r.decodeStd)),
			compare(fmt.Sprintf("encode %d tags", tags), rounds, repeated(r.encode), "encoding/xml", repeated(r.encodeStd)),
			compare(fmt.Sprintf("encode %d tags into a buffer", tags), rounds, repeated(intoBuffer), "encoding/xml", repeated(intoBufferStd)),
		); err != nil {
			return err
		}
		count := func(decode func() error) float64 {
			return testing.AllocsPerRun(20, func() { _ = decode() }) // it has succeeded above
		}
		report(fmt.Sprintf("allocations to decode %d tags", tags), "%5.0f against %.0f", count(r.decode), count(r.decodeStd))
	}
	return nil
}
