package xmlio

import (
	"bytes"
	"math/bits"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Token is what a [Reader] has just read.
type Token uint8

// The tokens. Comments and processing instructions are passed over.
const (
	Start Token = iota + 1 // a start tag, or an empty-element tag
	End                    // an end tag, also reported for an empty-element tag
	Text                   // all the character data between two tags
)

// Options adjust a [Reader].
type Options struct {
	Limits Limits
	// AllowDoctype accepts a document type declaration and expands its internal entities.
	AllowDoctype bool
	// SkipExternalDoctype passes over a document type declaration that declares nothing itself.
	// The DTD that it names is never read.
	SkipExternalDoctype bool
	// OnForbiddenReference, if set, hears of each reference to a character that XML forbids,
	// which is then read as U+FFFD, and of each pair of references to the halves of a UTF-16
	// character, which is read as that. If nil, such a reference is an error.
	OnForbiddenReference func(offset int, reference string)
}

// Reader is a pull parser over a UTF-8 document or a stream. The slices that it returns are valid until
// its next move. After an error it must be reset.
type Reader struct {
	options  Options
	data     []byte
	pos      int
	open     []openElement
	scope    scope
	marks    []mark // in order
	entities map[string]string
	expanded int

	names        internTable
	declarations declarationCache
	expected     []Namespace

	// For a stream, data begins with some names that are carried along, and its index 0 is at the offset base.
	stream        *stream
	base, carried int

	latestTag

	text        []byte
	textOffset  int // where Content began
	textScratch []byte
	attrScratch []byte
}

type openElement struct {
	offset             int
	nameStart, nameEnd int
	prefixLength       int    // with its colon
	bindings           int    // how many were in scope before it
	space              string // what its prefix stands for, if it has one
}

// Reset points the reader at the start of a document, and keeps its buffers.
func (r *Reader) Reset(document []byte, options Options) {
	options.Limits = options.Limits.withDefaults(len(document))
	r.options, r.data, r.pos = options, document, 0
	r.open, r.text = r.open[:0], nil
	r.scope.reset()
	r.marks, r.entities, r.expanded = r.marks[:0], nil, 0
	r.stream, r.base, r.carried, r.tagOffset = nil, 0, 0, 0
	r.tagStart, r.localStart, r.localEnd, r.selfClosed = 0, 0, 0, false
	r.attrs = r.attrs[:0]
}

// Release lets go of the document and of any large buffer, so that the reader can be kept for another.
func (r *Reader) Release() {
	r.data, r.text, r.entities, r.scope.index, r.stream, r.marks = nil, nil, nil, nil, nil, nil
	clear(r.attrs[:cap(r.attrs)])
	const keep = 64 << 10
	if cap(r.textScratch) > keep || cap(r.attrScratch) > keep {
		r.textScratch, r.attrScratch = nil, nil
	}
}

// Limits returns the limits in force.
func (r *Reader) Limits() Limits { return r.options.Limits }

// Root moves to the start tag of the root element.
func (r *Reader) Root() error {
	if err := r.skipMisc(true); err != nil {
		return err
	}
	if r.pos >= len(r.data) {
		return r.errorf(r.pos, "the document has no root element")
	}
	if r.data[r.pos] != '<' {
		return r.unexpected(r.pos, "an XML element")
	}
	return r.startTag()
}

// Finish checks what follows the end of the root element.
func (r *Reader) Finish() error {
	if err := r.skipMisc(false); err != nil {
		return err
	}
	if r.pos < len(r.data) {
		return r.errorf(r.pos, "content follows the root element")
	}
	return nil
}

// Next moves to the next token inside the root element.
func (r *Reader) Next() (Token, error) {
	if r.selfClosed {
		r.selfClosed = false
		r.pop()
		return End, nil
	}
	if len(r.open) == 0 {
		return 0, r.errorf(r.pos, "no element is open")
	}
	if err := r.charData(); err != nil {
		return 0, err
	}
	if len(r.text) > 0 {
		return Text, nil
	}
	return r.tag()
}

// NextTag is like [Reader.Next], but passes over text that is only white space.
func (r *Reader) NextTag() (Token, error) {
	if r.atTag() {
		return r.tag()
	}
	token, err := r.Next()
	if token == Text && len(xmlchar.Trim(r.text)) == 0 {
		return r.tag()
	}
	return token, err
}

// atTag moves to the next tag, if only white space and plain comments come before it.
func (r *Reader) atTag() bool {
	data := r.data
	for i := r.pos; !r.selfClosed && len(r.open) > 0; i = skipPlainComment(data, i) {
		if i = skipSpace(data, i); i+1 >= len(data) || data[i] != '<' {
			break
		}
		if c := data[i+1]; c != '!' && c != '?' {
			r.pos = i
			return true
		}
	}
	return false
}

// Skip moves past the end tag of the innermost open element.
func (r *Reader) Skip() error {
	for depth := len(r.open); len(r.open) >= depth; {
		if _, err := r.NextTag(); err != nil {
			return err
		}
	}
	return nil
}

// Text returns the character data of the latest [Text] token.
func (r *Reader) Text() []byte { return r.text }

// Space returns the namespace of the latest start tag.
func (r *Reader) Space() string { return r.space }

// Local returns the local name of the latest start tag.
func (r *Reader) Local() []byte { return r.data[r.localStart:r.localEnd] }

// Prefix returns the prefix of the latest start tag.
func (r *Reader) Prefix() []byte { return r.data[r.tagStart+1 : max(r.localStart-1, r.tagStart+1)] }

// Name returns a copy of the name of the latest start tag.
func (r *Reader) Name() Name { return Name{Space: r.space, Local: r.names.get(r.Local())} }

// Is reports whether the latest start tag has the given name.
func (r *Reader) Is(space, local string) bool {
	return string(r.Local()) == local && r.space == space
}

// Attrs returns the attributes of the latest start tag, less its namespace declarations.
func (r *Reader) Attrs() []Attr { return r.attrs }

// Attr returns the value of one attribute of the latest start tag.
func (r *Reader) Attr(space, local string) ([]byte, bool) {
	for i := range r.attrs {
		if a := &r.attrs[i]; string(a.Local) == local && a.Space == space {
			return a.Value, true
		}
	}
	return nil, false
}

// tag reads the tag at which charData stopped.
func (r *Reader) tag() (Token, error) {
	if r.data[r.pos+1] == '/' {
		return End, r.endTag()
	}
	return Start, r.startTag()
}

func (r *Reader) openName() []byte {
	top := &r.open[len(r.open)-1]
	return r.data[top.nameStart:top.nameEnd]
}

func (r *Reader) endTag() error {
	top := &r.open[len(r.open)-1]
	end := closingAt(r.data, r.pos, top.nameStart, top.nameEnd)
	if end == 0 {
		found, _, complete := bytes.Cut(r.data[r.pos+2:], []byte{'>'})
		if !complete {
			return r.cutOff()
		}
		if name := r.openName(); !bytes.Equal(bytes.TrimRight(found, " \t\r\n"), name) {
			return r.errorf(r.pos, "the end tag %.80q does not match <%.80s>", found, name)
		}
		end = r.pos + len("</>") + len(found)
	}
	r.pos = end
	r.pop()
	return nil
}

func (r *Reader) pop() {
	last := len(r.open) - 1
	r.scope.truncate(r.open[last].bindings)
	r.open = r.open[:last]
}

func skipSpace(data []byte, i int) int {
	if i < len(data) && data[i] <= ' ' {
		return skipIndentation(data, i)
	}
	return i
}

// skipIndentation takes a run of spaces, or of tabs, eight bytes at a time.
//
//go:noinline
func skipIndentation(data []byte, i int) int {
	for ; i < len(data); i++ {
		c := data[i]
		if c == ' ' || c == '\t' {
			for run := uint64(c) * lowBits; i+9 <= len(data); i += 8 {
				if other := word(data, i+1) ^ run; other != 0 {
					i += bits.TrailingZeros64(other) >> 3
					break
				}
			}
		} else if c != '\n' && c != '\r' {
			break
		}
	}
	return i
}
