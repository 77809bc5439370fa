package xmlio

import (
	"encoding/binary"
	"strconv"
	"unique"
)

// Leaf is the tags of an element, spelled ahead of time for the prefix that its namespace is likely to get.
type Leaf struct {
	// binding is what the tags take for granted. As a handle it is compared in one step.
	binding    unique.Handle[Namespace]
	start, end tag
	name       Name
}

const tagSize = 32

// tag has a fixed size, which Go copies without a call.
type tag struct {
	length uint8
	text   [tagSize]byte
}

func newTag(text string) (t tag) {
	t.length = uint8(copy(t.text[:], text))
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

// room is the free part of the writer's buffer. A tag fits at any index that is a uint8, so Go checks no bounds.
type room [256 + tagSize]byte

// longestInRoom is the length of the longest text that fits in a room between two tags.
const longestInRoom = 255 - 2*tagSize

func (r *room) put(at uint8, t *tag) (next uint8) {
	*(*[tagSize]byte)(r[at:]) = t.text
	return at + t.length
}

// roomFor returns nil unless the tags of l can be written as they are, at once.
func (w *Writer) roomFor(l *Leaf) *room {
	if at := len(w.buf); l.binding == w.prefixes.inForce && !w.tagOpen && cap(w.buf)-at >= len(room{}) {
		return (*room)(w.buf[at : at+len(room{})])
	}
	return nil
}

// prepare is roomFor, after it has done what it can to make that succeed.
func (w *Writer) prepare(l *Leaf) *room {
	w.closeTag()
	w.reserve(len(room{}))
	if p := &w.prefixes; l.binding != p.inForce && w.style == nil && p.defaultSpace == "" && p.adopt(l.binding.Value()) {
		p.inForce = l.binding
	}
	return w.roomFor(l)
}

// Leaf is Start, Text and End in one, for an element below the root.
func (w *Writer) Leaf(l *Leaf, text string) {
	// The usual case calls nothing, and checks the text as it copies it, a word at a time.
	free, n := w.roomFor(l), len(text)
	if free == nil || n > longestInRoom {
		w.unpreparedLeaf(l, text)
		return
	}
	at := free.put(0, &l.start)
	var marks uint64
	switch {
	case n >= 8:
		marks = needsCare(free.put8(at+uint8(n-8), text[n-8:]))
		for i := 8; i < n; i += 8 {
			marks |= needsCare(free.put8(at+uint8(i-8), text[i-8:i]))
		}
	case n >= 4:
		marks = needsCare(free.put4(at, text)<<32 | free.put4(at+uint8(n-4), text[n-4:]))
	case n > 0:
		first, middle, last := text[0], text[n/2], text[n-1]
		free[at], free[at+uint8(n/2)], free[at+uint8(n-1)] = first, middle, last
		const fiveSpaces = 0x2020202020 << 24 // they fill the word, and need no care
		marks = needsCare(fiveSpaces | uint64(first)<<16 | uint64(middle)<<8 | uint64(last))
	default:
		free[at-1], free[at] = '/', '>'
		w.buf = w.buf[:len(w.buf)+int(at)+1]
		return
	}
	if marks&highBits != 0 {
		w.spell(l.name, text)
		return
	}
	w.buf = w.buf[:len(w.buf)+int(free.put(at+uint8(n), &l.end))]
}

func (r *room) put8(at uint8, text string) uint64 {
	word := binary.LittleEndian.Uint64([]byte(text[:8]))
	binary.LittleEndian.PutUint64(r[at:], word)
	return word
}

func (r *room) put4(at uint8, text string) uint64 {
	word := binary.LittleEndian.Uint32([]byte(text[:4]))
	binary.LittleEndian.PutUint32(r[at:], word)
	return uint64(word)
}

// needsCare sets the top bit of a byte if one of the eight is <, >, &, a control character or beyond ASCII.
func needsCare(word uint64) uint64 {
	angle, ampersand := (word|lowBits*2)^lowBits*'>', word^lowBits*'&' // '<' and '>' differ in one bit
	return word | (word - lowBits*' ') | (angle - lowBits) | (ampersand - lowBits)
}

func (w *Writer) unpreparedLeaf(l *Leaf, text string) {
	if w.prepare(l) != nil && len(text) <= longestInRoom {
		w.Leaf(l, text)
	} else {
		w.spell(l.name, text)
	}
}

func (w *Writer) spell(name Name, text string) {
	w.Start(name)
	w.Text(text)
	w.End()
}

// PlainLeaf is the same as [Writer.Leaf].
//
// Deprecated: Use Leaf.
func (w *Writer) PlainLeaf(l *Leaf, text string) { w.Leaf(l, text) }

// Bool is [Writer.Leaf] for a boolean.
func (w *Writer) Bool(l *Leaf, value bool) {
	free := w.roomFor(l)
	if free == nil {
		w.unpreparedLeaf(l, strconv.FormatBool(value))
		return
	}
	at := free.put(0, &l.start)
	if value {
		at += uint8(copy(free[at:], "true"))
	} else {
		at += uint8(copy(free[at:], "false"))
	}
	w.buf = w.buf[:len(w.buf)+int(free.put(at, &l.end))]
}

// Int is [Writer.Leaf] for an integer.
func (w *Writer) Int(l *Leaf, value int64) {
	free := w.roomFor(l)
	if free == nil {
		var digits [24]byte
		w.unpreparedLeaf(l, string(strconv.AppendInt(digits[:0], value, 10)))
		return
	}
	at := len(strconv.AppendInt(free[:free.put(0, &l.start)], value, 10))
	w.buf = w.buf[:len(w.buf)+int(free.put(uint8(at), &l.end))]
}

// Open is [Writer.Start] for an element below the root that has no attributes.
func (w *Writer) Open(l *Leaf) {
	free := w.roomFor(l)
	if free == nil {
		if free = w.prepare(l); free == nil {
			w.Start(l.name)
			return
		}
	}
	start := len(w.buf)
	w.buf = w.buf[:start+int(free.put(0, &l.start))]
	e := oneMore(&w.open)
	e.nameStart, e.nameEnd, e.bindings, e.bare = start+len("<"), len(w.buf)-len(">"), len(w.prefixes.local), true
}
