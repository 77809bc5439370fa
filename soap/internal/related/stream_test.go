package related_test

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

func streamedParts(source io.Reader) (contents []string, err error) {
	stream := check.Must(related.Splitter{MaxParts: 10}.NewStream(source, "b", 1<<30))
	for {
		part, content, err := stream.Next()
		if err == io.EOF { //nolint:errorlint // a wrapped one would be a part that is cut off
			return contents, nil
		}
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(content)
		if err != nil {
			return nil, err
		}
		contents = append(contents, part.ID+":"+string(data))
	}
}

func TestStreamReadsThePartsThatSplitDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"\r", "\n", "-", "x", "\r\n--bx", "\n--b-x", " --b ", "\n--b \tx", strings.Repeat("y", 50000)}
	for range 300 {
		eol := []string{"\r\n", "\n"}[random.IntN(2)]
		message := []string{"", "preamble" + eol}[random.IntN(2)]
		for i := range 1 + random.IntN(3) {
			message += "--b " + eol + "Content-ID: <" + string(rune('a'+i)) + ">" + eol + eol
			for range random.IntN(8) {
				message += pieces[random.IntN(len(pieces))]
			}
			message += eol
		}
		message += "--b--" + []string{"", eol, eol + "epilogue"}[random.IntN(3)]

		root, others, err := (&related.Splitter{MaxParts: 10}).Split([]byte(message), related.ContentType{Boundary: "b"})
		check.OK(t, err)
		var want []string
		for _, part := range append([]related.Part{root}, others...) {
			want = append(want, part.ID+":"+string(part.Data))
		}
		check.Equal(t, check.Must(streamedParts(iotest.DataErrReader(strings.NewReader(message)))), want)
		if len(message) < 1000 {
			check.Equal(t, check.Must(streamedParts(iotest.OneByteReader(strings.NewReader(message)))), want)
		}
	}
}

func TestStreamThatIsCutOffAnywhereFails(t *testing.T) {
	const message = "--b\r\n\r\n<a/>\r\n--b\r\nContent-ID: <x>\r\nContent-Transfer-Encoding: base64\r\n\r\nQU JD\r\nRA==\r\n--b--"
	check.Equal(t, check.Must(streamedParts(strings.NewReader(message))), []string{":<a/>", "x:ABCD"})
	for length := range len(message) {
		if _, err := streamedParts(strings.NewReader(message[:length])); err == nil {
			t.Errorf("a message that is cut after %q passes for whole", message[:length])
		}
	}
}
