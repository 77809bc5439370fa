package wsse_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/cost"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/wsse"
)

// postInProportion fails if a message makes its receiver allocate much more than its size.
func postInProportion(t *testing.T, r *receiver, envelope string) (reply string) {
	t.Helper()
	const fixed, perByte = 2 << 20, 300
	cost.AtMost(t, fixed+perByte*len(envelope), func() { reply = r.post(envelope, "") })
	return reply
}

// FuzzRequireSignature edits a signed message, since a fuzzer could not make one.
func FuzzRequireSignature(f *testing.F) {
	f.Add(uint16(0), uint16(0), uint8(0), "")
	for i, text := range []string{"<!--c-->", "<?p d?>", "<![CDATA[x]]>", "&#13;", ` xmlns:s="urn:o"`, ` wsu:Id="body"`, "<a>", session, body} {
		f.Add(uint16(i*500), uint16(i), uint8(i), text)
	}
	original, signedAt := signed(handWritten(session), "body", "time", "session"), time.Now()
	clock := wsse.WithClock(func() time.Time { return signedAt })
	want := newReceiver(clock).post(original, "")
	check.Contains(f, want, "Receipt")
	f.Fuzz(func(t *testing.T, offset, removed uint16, repeats uint8, inserted string) {
		start := int(offset) % len(original)
		message := original[:start] + strings.Repeat(inserted, 1+int(repeats)) + original[min(start+int(removed), len(original)):]
		if reply := postInProportion(t, newReceiver(clock), message); strings.Contains(reply, "Receipt") && reply != want {
			t.Errorf("the store got something that was not signed: %s", reply)
		}
	})
}

func TestCostStaysInProportion(t *testing.T) {
	good := signed(handWritten(""), "body", "time")
	var declarations, ids string
	for i := range 1000 {
		declarations += fmt.Sprintf(` xmlns:p%d="u"`, i)
		ids += fmt.Sprintf(`<a id="%d"/>`, i)
	}
	long, leaves := `<a xmlns:p="urn:`+strings.Repeat("n", 2000)+`">`, strings.Repeat("<p:b/>", 20_000)
	for name, c := range map[string]struct{ before, content, cause string }{
		"deep body":             {"</s:Order>", strings.Repeat("<a>", 600), "limit exceeded"},
		"wide scope":            {"</s:Order>", "<a" + declarations + ` xmlns:p="u">` + leaves + "</a>", "has changed"},
		"many IDs":              {"</s:Order>", ids, "has changed"},
		"many instructions":     {"</s:Order>", strings.Repeat("a<?p?>", 20_000), "has changed"},
		"repeated namespace":    {"</s:Order>", long + leaves + "</a>", "out of proportion"},
		"bloated SignedInfo":    {"</ds:SignedInfo>", long + leaves + "</a>", "out of proportion"},
		"many headers":          {endHeader, strings.Repeat("<a/>", 20_000), "more than 1000 headers"},
		"many certificates":     {"</wsse:Security>", strings.Repeat(changed(elementIn(good, "wsse:BinarySecurityToken"), "wsu:Id", "n"), 10), "at most 10"},
		"text in little pieces": {"</ds:SignatureValue>", strings.Repeat("AAAA<a/>", 20_000), "base64"},
	} {
		t.Run(name, func(t *testing.T) {
			r := newReceiver()
			postInProportion(t, r, changed(good, c.before, c.content+c.before))
			check.Contains(t, r.log.String(), c.cause)
		})
	}
}

func TestTheMemoryLimitHolds(t *testing.T) {
	r := newReceiver(soap.WithLimits(soap.Limits{Memory: 1 << 20}))
	r.refuses(t, changed(signed(handWritten(""), "body", "time"), "</wsse:Security>", strings.Repeat("<a/>", 20_000)+"</wsse:Security>"), "limit exceeded")
}
