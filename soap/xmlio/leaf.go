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
	var marks uint64
	switch n := len(text); {
	case n >= 8:
		for i := 0; i < n-8; i += 8 {
			marks |= needsCare(copy8(free[i:i+8], text[i:i+8]))
		}
		marks |= needsCare(copy8(free[n-8:n], text[n-8:]))
	case n >= 4:
		marks = needsCare(copy4(free[:4], text[:4])<<32 | copy4(free[n-4:n], text[n-4:]))
	case n > 0:
		first, middle, last := text[0], text[n/2], text[n-1]
		free[0], free[n/2], free[n-1] = first, middle, last
		marks = uint64(^(byteClass[first] & byteClass[middle] & byteClass[last]) & plainInText)
	default:
		w.buf = w.buf[:at+l.start.length+len("/")]
		w.buf[len(w.buf)-2], w.buf[len(w.buf)-1] = '/', '>'
		return
	}
	if marks != 0 {
		w.spell(l.name, text)
		return
	}
	*(*[tagSize]byte)(free[len(text):]) = l.end.text
	w.buf = w.buf[:at+l.start.length+len(text)+l.end.length]
}

func copy8(to []byte, from string) uint64 {
	word := binary.LittleEndian.Uint64([]byte(from))
	binary.LittleEndian.PutUint64(to, word)
	return word
}

func copy4(to []byte, from string) uint64 {
	word := binary.LittleEndian.Uint32([]byte(from))
	binary.LittleEndian.PutUint32(to, word)
	return uint64(word)
}

// needsCare is not 0 if one of eight bytes is <, >, &, a control character or beyond ASCII.
func needsCare(word uint64) uint64 {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	angle, ampersand := (word|ones*2)^ones*'>', word^ones*'&' // '<' and '>' differ in one bit
	return (word | (word - ones*' ') | (angle - ones) | (ampersand - ones)) & highs
}

// PlainLeaf is the same as [Writer.Leaf].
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
