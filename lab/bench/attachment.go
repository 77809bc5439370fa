package main

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
)

const attachmentSize = 30e6

// reply is what a server that allocates nothing sends.
type reply struct {
	contentType string
	body        []byte
	chunked     bool
}

func (r reply) ServeHTTP(w http.ResponseWriter, request *http.Request) {
	_, _ = io.Copy(io.Discard, request.Body) // the caller will report it
	if w.Header().Set("Content-Type", r.contentType); !r.chunked {
		w.Header().Set("Content-Length", strconv.Itoa(len(r.body)))
	}
	_, _ = w.Write(r.body)
}

func fileEnvelope(data ...[]byte) []byte {
	return slices.Concat([]byte(`<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body><File xmlns="urn:example:shop"><name/><data>`),
		bytes.Join(data, []byte("\r\n")), []byte(`</data></File></e:Body></e:Envelope>`))
}

func measureAttachment(scratch.Module) error {
	data := bytes.Repeat([]byte("0123456789"), attachmentSize/10)
	text := base64.StdEncoding.AppendEncode(nil, data)
	include := []byte(`<x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:a"/>`)
	multipart := slices.Concat([]byte("--b\r\n\r\n"), fileEnvelope(include), []byte("\r\n--b\r\nContent-ID: <a>\r\n\r\n"), data, []byte("\r\n--b--"))
	for _, c := range []struct {
		name    string
		send    []byte
		reply   reply
		options []soap.CallOption
	}{
		{"send base64", data, reply{contentType, fileEnvelope(), false}, nil},
		{"send MTOM", data, reply{contentType, fileEnvelope(), false}, []soap.CallOption{soap.WithMTOM(0)}},
		{"receive base64", nil, reply{contentType, fileEnvelope(text), false}, nil},
		{"receive base64 in lines", nil, reply{contentType, fileEnvelope(slices.Collect(slices.Chunk(text, 76))...), false}, nil},
		{"receive base64 of no stated length", nil, reply{contentType, fileEnvelope(text), true}, nil},
		{"receive MTOM", nil, reply{`multipart/related; boundary=b; start-info="text/xml"`, multipart, true}, nil},
	} {
		server := httptest.NewServer(c.reply)
		size, err := allocated(func() error {
			file, err := shop.NewShopClient(server.URL).Echo(context.Background(), &shop.File{Data: [][]byte{c.send}}, c.options...)
			if err == nil && c.send == nil && !bytes.Equal(file.Data[0], data) {
				return errors.New("the attachment was changed")
			}
			return err
		})
		if server.Close(); err != nil {
			return err
		}
		report(c.name+", 30 MB", "%5.1f× its size allocated", size/attachmentSize)
	}
	return nil
}
