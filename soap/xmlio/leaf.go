package xmlio

import (
	"encoding/binary"
	"unique"
)

// Leaf is the tags of an element that holds only text, spelled ahead of time for the prefix that
// its namespace is likely to get.
type Leaf struct {
	// binding is what the tags take for granted. As a handle it is compared in one step.
	binding    unique.Handle[Namespace]
	start, end tag
	name       Name
}

const tagSize = 32

// tag has a fixed size, which Go copies without a call.
type tag struct {
	length int
	text   [tagSize]byte
}

func newTag(text string) (t tag) {
	t.length = copy(t.text[:], text)
	return t
}

// tooLong is the binding of a leaf whose name does not fit in a tag. It is never in force.
var tooLong = Namespace{Prefix: ":"}

// NewLeaf takes the preferred prefixes that will be given to [Writer.Reset].
func NewLeaf(name Name, preferred []Namespace) *Leaf {
	binding := Namespace{URI: name.Space}
	if name.Space != "" {
		binding.Prefix = (&prefixes{preferred: preferred}).choose(name.Space)
	}
	qualified := string(appendName(nil, binding.Prefix, name.Local))
	if len(qualified)+len("</>") > tagSize {
		binding = tooLong
	}
	return &Leaf{binding: unique.Make(binding), start: newTag("<" + qualified + ">"), end: newTag("</" + qualified + ">"), name: name}
}

// Leaf is Start, Text and End in one, for an element below the root.
func (w *Writer) Leaf(l *Leaf, text string) {
	// The usual case calls nothing, and checks the text as it copies it, a word at a time.
	at := len(w.buf)
	if l.binding != w.prefixes.inForce || w.tagOpen || cap(w.buf)-at < 2*tagSize+len(text) {
		w.unpreparedLeaf(l, text)
		return
	}
	free := w.buf[at:cap(w.buf)]
	*(*[tagSize]byte)(free) = l.start.text
	free = free[l.start.length:]
	var needsCare uint64
	switch last := len(text) - 8; {
	case last >= 0:
		for i := 0; i < last; i += 8 {
			needsCare |= special(copyWord(free[i:], text[i:]))
		}
		needsCare |= special(copyWord(free[last:], text[last:]))
	case text == "":
		w.buf = append(w.buf[:at+l.start.length-len(">")], '/', '>')
		return
	default:
		short := (*[8]byte)(free)
		for i := range len(text) {
			short[i] = text[i]
			needsCare |= uint64(^byteClass[text[i]] & plainInText)
		}
	}
	if needsCare != 0 {
		w.spell(l.name, text)
		return
	}
	*(*[tagSize]byte)(free[len(text):]) = l.end.text
	w.buf = w.buf[:at+l.start.length+len(text)+l.end.length]
}

func copyWord(to []byte, from string) uint64 {
	word := binary.LittleEndian.Uint64([]byte(from[:8]))
	binary.LittleEndian.PutUint64(to, word)
	return word
}

// PlainLeaf is [Writer.Leaf] for text that is known to need no escaping, such as a number.
func (w *Writer) PlainLeaf(l *Leaf, text string) { w.Leaf(l, text) }

func (w *Writer) unpreparedLeaf(l *Leaf, text string) {
	w.closeTag()
	w.reserve(2*tagSize + len(text))
	p := &w.prefixes
	if l.binding != p.inForce && (w.style != nil || p.defaultSpace != "" || p.known(l.name.Space) != l.binding.Value()) {
		w.spell(l.name, text)
		return
	}
	p.inForce = l.binding
	w.Leaf(l, text)
}

func (w *Writer) spell(name Name, text string) {
	w.Start(name)
	w.Text(text)
	w.End()
}
