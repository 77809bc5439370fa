package xmlio

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

const (
	// pooledSize is the largest buffer that a Writer keeps for its next document.
	pooledSize = 16 << 20
	// sendSize is how much a Writer gathers before it sends anything.
	sendSize = 64 << 10
	// roomForText is what most elements need besides their name.
	roomForText = 256
)

// SendTo has the document sent to out in pieces as it grows, the last of them by [Writer.Finish].
// Call it before the first element. A namespace that the first piece does not use is declared
// where it is needed, and not on the root.
func (w *Writer) SendTo(out io.Writer) {
	if w.out = out; out != nil && cap(w.buf) > 4*sendSize {
		w.buf = slices.Clone(w.buf) // a piece is sent when the buffer is full
	}
}

// Finish ends the document and returns it, in buffer if it fits there. The result shares no memory
// with the writer. After [Writer.SendTo] it sends the rest, and returns nothing.
func (w *Writer) Finish(buffer []byte) ([]byte, error) {
	if len(w.open) > 0 || w.rootEnd == 0 {
		w.fail(errors.New("the document is incomplete"))
	}
	if w.style != nil && w.style.indent != "" {
		w.buf = append(w.buf, '\n')
	}
	if w.out != nil {
		w.send()
		w.write(nil, true)
		w.out = nil
		return nil, w.err
	}
	document, err := w.assemble(buffer)
	if err != nil || w.encoder == nil {
		return document, err
	}
	return w.encoder.Convert(document, true)
}

// assemble returns the document with the root's declarations in their place.
func (w *Writer) assemble(buffer []byte) ([]byte, error) {
	declarations := w.hoistedText()
	buf := w.buf
	if cap(buf) > pooledSize {
		w.buf = nil
	}
	switch {
	case w.err != nil:
		return nil, w.err
	case w.buf == nil:
		return slices.Insert(buf, w.rootEnd, declarations...), nil
	case len(buf)+len(declarations) <= cap(buffer):
		return append(append(append(buffer[:0], buf[:w.rootEnd]...), declarations...), buf[w.rootEnd:]...), nil
	}
	return bytes.Join([][]byte{buf[:w.rootEnd], declarations, buf[w.rootEnd:]}, nil), nil // which, unlike slices.Concat, does not clear first
}

// rootDeclarations holds the namespace declarations on the latest root. The next most likely has the same.
type rootDeclarations struct {
	namespaces []Namespace
	text       []byte
}

// hoistedText returns the declarations that go on the root.
func (w *Writer) hoistedText() []byte {
	root := &w.onRoot
	if !slices.Equal(root.namespaces, w.prefixes.hoisted) {
		root.namespaces, root.text = root.namespaces[:0], root.text[:0]
		for _, n := range w.prefixes.hoisted {
			root.text = w.appendDeclaration(root.text, n)
		}
		if w.err != nil { // which the next document must meet too
			*root = rootDeclarations{}
			return nil
		}
		root.namespaces = append(root.namespaces, w.prefixes.hoisted...)
	}
	return root.text
}

// reserve is called between tags.
func (w *Writer) reserve(room int) {
	if cap(w.buf)-len(w.buf) < room {
		w.makeRoom(room)
	}
}

// makeRoom doubles a buffer of up to 4 MiB. Left to append, it would grow by quarters and be copied
// more often.
func (w *Writer) makeRoom(room int) {
	if w.out != nil && len(w.buf)-w.kept >= sendSize {
		w.send()
	}
	if cap(w.buf)-len(w.buf) < room {
		w.buf = slices.Grow(w.buf, max(room, min(len(w.buf), pooledSize/4)))
	}
}

// send empties the buffer of all but the names that end tags will need.
func (w *Writer) send() {
	if w.sent == 0 {
		w.seal()
	}
	piece := w.buf[w.kept:]
	w.write(piece, false)
	w.sent, w.kept = w.sent+len(piece), 0
	for i := range w.open {
		element := &w.open[i]
		length := copy(w.buf[w.kept:], w.buf[element.nameStart:element.nameEnd])
		element.nameStart, element.nameEnd = w.kept, w.kept+length
		w.kept += length
	}
	w.buf = w.buf[:w.kept]
}

// write converts a piece to the character set of the Format, and passes it on.
func (w *Writer) write(piece []byte, last bool) {
	if w.err == nil && w.encoder != nil {
		piece, w.err = w.encoder.Convert(piece, last)
	}
	if w.err == nil && len(piece) > 0 {
		_, w.err = w.out.Write(piece)
	}
}

// seal completes the root's start tag, which can take no more declarations once it is sent.
func (w *Writer) seal() {
	w.prefixes.sealed = true
	declarations := w.hoistedText()
	w.buf = slices.Insert(w.buf, w.rootEnd, declarations...)
	for i := 1; i < len(w.open); i++ {
		w.open[i].nameStart += len(declarations)
		w.open[i].nameEnd += len(declarations)
	}
}
