package xmlio

// Leaf is the tags of an element that holds only text, spelled ahead of time for the prefix that
// its namespace is likely to get.
type Leaf struct {
	start, end tag
	name       Name
	prefix     string
}

// tag has a fixed size, which Go copies without a call. A longer one has the length 0.
type tag struct {
	text   [32]byte
	length int
}

func newTag(text string) (t tag) {
	if len(text) <= len(t.text) {
		t.length = copy(t.text[:], text)
	}
	return t
}

// NewLeaf takes the preferred prefixes that will be given to [Writer.Reset].
func NewLeaf(name Name, preferred []Namespace) *Leaf {
	l := &Leaf{name: name}
	if name.Space != "" {
		l.prefix = (&prefixes{preferred: preferred}).choose(name.Space)
	}
	qualified := string(appendName(nil, l.prefix, name.Local))
	l.start, l.end = newTag("<"+qualified+">"), newTag("</"+qualified+">")
	return l
}

// Leaf is Start, Text and End in one, for an element below the root.
func (w *Writer) Leaf(l *Leaf, text string) {
	if text != "" && isOrdinary(text) {
		w.PlainLeaf(l, text)
	} else {
		w.spell(l.name, text)
	}
}

// PlainLeaf is [Writer.Leaf] for text that is known to need no escaping, such as a number.
func (w *Writer) PlainLeaf(l *Leaf, text string) {
	// The latest prefix is known to be in scope, and is the right one for most leaves.
	p := &w.prefixes
	if l.end.length == 0 || w.style != nil || p.defaultSpace != "" || (l.prefix != "" && p.latest != Namespace{l.prefix, l.name.Space}) {
		w.spell(l.name, text)
		return
	}
	w.closeTag()
	at, room := len(w.buf), 2*len(l.start.text)+len(text)
	w.reserve(room)
	buf := w.buf[:at+room]
	*(*[32]byte)(buf[at:]) = l.start.text
	at += l.start.length + copy(buf[at+l.start.length:], text)
	*(*[32]byte)(buf[at:]) = l.end.text
	w.buf = w.buf[:at+l.end.length]
}

func (w *Writer) spell(name Name, text string) {
	w.Start(name)
	w.Text(text)
	w.End()
}
