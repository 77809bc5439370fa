package soap_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// A large reply of no stated length is decoded in place, which must make no difference.
func TestLargeBase64IsReadAlikeWithAndWithoutALength(t *testing.T) {
	data := make([]byte, 2<<20)
	check.Must(rand.NewChaCha8([32]byte{}).Read(data))
	plain := base64.StdEncoding.AppendEncode(nil, data)
	inLines := bytes.Join(slices.Collect(slices.Chunk(plain, 76)), []byte("\r\n\t "))

	type outcome struct {
		File       *shop.File
		Deviations []string
		Failure    string
	}
	receive := func(text []byte, stated bool) (o outcome) {
		reply := envelope11("\n<File xmlns='urn:example:shop'><early/><data>" + string(text) + "</data><late/>\n <data>AQI=</data><last/></File>")
		var headers []string
		if stated {
			headers = []string{"Content-Length", strconv.Itoa(len(reply))}
		}
		var err error
		o.File, err = shop.NewShopClient(start(t, answering(200, reply, headers...))).Echo(t.Context(), &shop.File{},
			soap.WithDeviations(func(p xsd.Problem) { o.Deviations = append(o.Deviations, p.String()) }))
		if failure, ok := errors.AsType[*xsd.DecodeError](err); ok {
			o.Failure = failure.Error()
		} else if err != nil {
			t.Fatal(err)
		}
		return o
	}
	for _, text := range [][]byte{plain, inLines} {
		stated, unstated := receive(text, true), receive(text, false)
		check.Equal(t, slices.EqualFunc(unstated.File.Data, [][]byte{data, {1, 2}}, bytes.Equal), true)
		check.Equal(t, len(unstated.Deviations), 4)
		check.Equal(t, unstated.Deviations, stated.Deviations)

		broken := slices.Concat(text[:len(text)/2], []byte("*"), text[len(text)/2:])
		failed := receive(broken, false)
		check.Contains(t, failed.Failure, "is not a valid base64Binary")
		check.Equal(t, failed, receive(broken, true))
	}
}
