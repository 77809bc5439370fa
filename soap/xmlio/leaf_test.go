package xmlio_test

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// TestSpelledTagsWriteWhatStartAndEndDo sends a document of many pieces, so that tags meet the end of the buffer.
func TestSpelledTagsWriteWhatStartAndEndDo(t *testing.T) {
	for _, local := range []string{"a", strings.Repeat("n", 25), strings.Repeat("n", 26)} {
		name := xmlio.Name{Space: "urn:a", Local: local}
		leaf := xmlio.NewLeaf(name, nil)
		var quick, plain xmlio.Writer
		var got, want bytes.Buffer
		for w, out := range map[*xmlio.Writer]*bytes.Buffer{&quick: &got, &plain: &want} {
			w.Reset(nil)
			w.SendTo(out)
			w.Start(name)
		}
		element := func(text string) {
			plain.Start(name)
			plain.Text(text)
			plain.End()
		}
		for length := range 230 {
			quick.Open(leaf)
			plain.Start(name)
			for _, at := range []int{0, length / 2, length - 9, length - 1, length} {
				text := []byte(strings.Repeat("x", length))
				if at >= 0 && at < length {
					text[at] = "<>&\r"[length%4]
				}
				quick.Leaf(leaf, string(text))
				element(string(text))
			}
			quick.Bool(leaf, length%2 == 0)
			element(strconv.FormatBool(length%2 == 0))
			quick.Int(leaf, math.MinInt64>>length)
			element(strconv.FormatInt(math.MinInt64>>length, 10))
			quick.Open(leaf)
			quick.End()
			element("")
			quick.End()
			plain.End()
		}
		for _, w := range []*xmlio.Writer{&quick, &plain} {
			w.End()
			check.Must(w.Finish(nil))
		}
		check.Equal(t, got.String(), want.String())
	}
}

func TestWriterRefusesABadNamespaceEachTime(t *testing.T) {
	var w xmlio.Writer
	for range 2 {
		w.Reset(nil)
		w.Start(xmlio.Name{Space: "urn:\x01", Local: "a"})
		w.End()
		_, err := w.Finish(nil)
		check.Fails(t, err, "U+0001")
	}
}
