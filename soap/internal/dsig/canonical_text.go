package dsig

import (
	"bytes"
	"io"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

var (
	textEscapes      = [256]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#xD;"}
	attributeEscapes = [256]string{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

// output passes on a canonical form in pieces. The first error sticks.
type output struct {
	w      io.Writer
	budget *budget
	buf    []byte
	err    error
}

const pieceSize = 8 << 10

func (o *output) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

func (o *output) flush() {
	if o.fail(o.budget.write(len(o.buf))); o.err == nil {
		_, o.err = o.w.Write(o.buf)
	}
	o.buf = o.buf[:0]
}

func (o *output) flushIfFull() {
	if len(o.buf) >= pieceSize {
		o.flush()
	}
}

func (o *output) escape(text []byte, escapes *[256]string) {
	for len(text) > 0 {
		piece, copied := text[:min(len(text), pieceSize)], 0
		for i, c := range piece {
			if escapes[c] != "" {
				o.buf = append(append(o.buf, piece[copied:i]...), escapes[c]...)
				copied = i + 1
			}
		}
		o.buf, text = append(o.buf, piece[copied:]...), text[len(piece):]
		o.flushIfFull()
	}
}

// content writes what stands between two tags. The reader has joined the text across comments and
// processing instructions, so these are found in the bytes as written, which it has checked.
func (c *canonicalizer) content(text, written []byte) {
	c.noteText(text)
	if bytes.IndexByte(written, '<') < 0 {
		c.escape(text, &textEscapes)
		return
	}
	before, markup, rest := c.cutMarkup(written)
	if markup == nil {
		c.escape(text, &textEscapes)
		return
	}
	for ; markup != nil; before, markup, rest = c.cutMarkup(rest) {
		c.writePiece(before)
		c.writeMarkup(markup)
	}
	c.writePiece(before)
}

// outside writes the processing instructions that stand before or after the root.
func (c *canonicalizer) outside(written []byte, lead, trail string) {
	for _, markup, rest := c.cutMarkup(written); markup != nil; _, markup, rest = c.cutMarkup(rest) {
		if isDeclaration := bytes.HasPrefix(markup, []byte("<?xml")) && xmlchar.IsSpace(markup[len("<?xml")]); !isDeclaration {
			c.buf = append(c.buf, lead...)
			c.writeMarkup(markup)
			c.buf = append(c.buf, trail...)
		}
	}
}

// cutMarkup finds the first processing instruction, or comment if the form has them.
func (c *canonicalizer) cutMarkup(written []byte) (before, markup, rest []byte) {
	for end := 0; ; {
		start := bytes.IndexByte(written[end:], '<')
		if start < 0 {
			return written, nil, nil
		}
		start += end
		opening, closing, wanted := "<?", "?>", true
		switch {
		case bytes.HasPrefix(written[start:], []byte("<!--")):
			opening, closing, wanted = "<!--", "-->", c.form.comments
		case bytes.HasPrefix(written[start:], []byte("<![")):
			opening, closing, wanted = "<![CDATA[", "]]>", false
		}
		inside := start + len(opening)
		end = inside + bytes.Index(written[inside:], []byte(closing)) + len(closing)
		if wanted {
			return written[:start], written[start:end], written[end:]
		}
	}
}

// writePiece has a reader resolve the references and CDATA sections in a part of some text.
func (c *canonicalizer) writePiece(written []byte) {
	if len(written) == 0 {
		return
	}
	if c.pieceReader == nil {
		c.pieceReader = new(xmlio.Reader)
	}
	c.piece = append(append(append(c.piece[:0], "<a>"...), written...), "</a>"...)
	c.pieceReader.Reset(c.piece, xmlio.Options{})
	c.fail(c.pieceReader.Root())
	text, _, err := c.pieceReader.Content()
	c.fail(err)
	c.escape(text, &textEscapes)
}

func (c *canonicalizer) writeMarkup(markup []byte) {
	if space := bytes.IndexAny(markup, " \t\r\n"); markup[1] == '?' && space >= 0 {
		c.buf = append(c.buf, markup[:space]...)
		if markup = bytes.TrimLeft(markup[space:], " \t\r\n"); string(markup) != "?>" {
			c.buf = append(c.buf, ' ')
		}
	}
	for i, b := range markup {
		switch {
		case b != '\r':
			c.buf = append(c.buf, b)
		case markup[i+1] != '\n':
			c.buf = append(c.buf, '\n')
		}
		c.flushIfFull()
	}
}
