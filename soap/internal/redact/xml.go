package redact

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// shownLength is how much of a document is shown.
const shownLength = 64 << 10

// XML shows the start of a document in UTF-8, and only as far as it can be parsed, since the rest
// may hold anything.
func XML(document []byte) string {
	c := censor{document: document}
	c.reader.Reset(document, xmlio.Options{OnForbiddenReference: func(int, string) {}})
	safe, whole := c.walk()
	end := max(min(safe, shownLength), c.copied)
	c.out.Write(document[c.copied:end])
	if rest := len(document) - end; rest > 0 && (!whole || end < safe) {
		fmt.Fprintf(&c.out, "[%d more bytes]", rest)
	}
	return c.out.String()
}

type censor struct {
	document []byte
	reader   xmlio.Reader
	out      strings.Builder
	copied   int
}

// walk returns the offset up to which every secret has been found, and whether the root has ended.
func (c *censor) walk() (safe int, whole bool) {
	r := &c.reader
	token, depth := xmlio.Start, 0
	for err := r.Root(); err == nil && safe < shownLength; token, err = r.Next() {
		switch token {
		case xmlio.Start:
			c.hideAttributes()
			if depth == 0 || !c.hideContent() {
				depth++
			}
		case xmlio.Text:
			c.hideInURL(string(r.Text()[:min(len(r.Text()), shownLength)]), safe, r.Consumed())
		case xmlio.End:
			depth--
		}
		safe = max(r.Consumed(), c.copied)
		if depth == 0 {
			return safe, true
		}
	}
	return safe, false
}

func (c *censor) replace(from, to int, shown string) {
	if from < shownLength {
		c.out.Write(c.document[c.copied:from])
		c.out.WriteString(shown)
		c.copied = to
	}
}

func (c *censor) hideAttributes() {
	for _, a := range c.reader.Attrs() {
		if IsSecret(string(a.Local)) {
			c.replace(a.Offset, a.End, Hidden)
		} else {
			c.hideInURL(string(a.Value), a.Offset, a.End)
		}
	}
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;")

// hideInURL cleans a value that is a URL, as that of the header To is.
func (c *censor) hideInURL(value string, from, to int) {
	if value = strings.TrimSpace(value); !strings.Contains(value, "://") {
		return
	}
	if clean := URL(value); clean != value {
		c.replace(from, to, escaper.Replace(clean))
	}
}

// hideContent reports whether the current element is a secret, and has been passed.
func (c *censor) hideContent() bool {
	r := &c.reader
	if !IsSecret(string(r.Local())) {
		return false
	}
	start := r.Consumed()
	if r.Skip() != nil {
		c.replace(start, len(c.document), Hidden)
	} else if end := r.Consumed(); end > start {
		c.replace(start, start+bytes.LastIndexByte(c.document[start:end], '<'), Hidden)
	}
	return true
}
