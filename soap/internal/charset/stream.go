package charset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// Stream reads a document of any size as UTF-8. It gives the text that [Label.ToUTF8] would, or an [Error].
type Stream struct {
	io.Reader
	legacy *legacyReader // nil if the start of the document leaves no doubt
}

// Open reads the start of source. A source that is a Stream already is returned as it is.
func (l Label) Open(source io.Reader) (*Stream, error) {
	if converted, ok := source.(*Stream); ok {
		return converted, nil
	}
	head, err := readHead(source)
	if err != nil {
		return nil, err
	}
	from := func(start int) io.Reader { return io.MultiReader(bytes.NewReader(head[start:]), source) }
	if order, mark := utf16Order(head); order != nil {
		return &Stream{Reader: transform.NewReader(from(mark), utf16Decoder{order: order})}, nil
	}
	if bytes.HasPrefix(head, []byte(utf8Mark)) {
		return &Stream{Reader: from(len(utf8Mark))}, nil
	}
	claims := l.claims(head)
	if claims.sayUTF8() {
		return &Stream{Reader: from(0)}, nil
	}
	legacy := &legacyReader{source: from(0), claims: claims, raw: make([]byte, 0, pieceSize), converted: make([]byte, Growth*pieceSize)}
	return &Stream{legacy, legacy}, nil
}

// Choice returns the set that is being read, and reports whether any text has depended on it.
func (s *Stream) Choice() (choice Choice, mattered bool) {
	if s.legacy == nil {
		return Choice{}, false
	}
	return s.legacy.choice, s.legacy.committed
}

// readHead reads as far as an XML declaration can reach.
func readHead(source io.Reader) ([]byte, error) {
	head := make([]byte, 0, xmldecl.Room)
	for len(head) < cap(head) && bytes.IndexByte(head, '>') < 0 {
		n, err := io.ReadAtLeast(source, head[len(head):cap(head)], 1)
		if head = head[:len(head)+n]; errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return head, nil
}

const pieceSize = 64 << 10

// legacyReader chooses the character set again whenever a piece brings new evidence. A change is
// harmless while the text has been ASCII, and an error afterwards.
type legacyReader struct {
	source io.Reader
	claims claims
	seen   evidence

	choice    Choice
	encoding  encoding.Encoding
	decoder   transform.Transformer // nil until the first choice
	committed bool                  // text beyond ASCII has been converted

	raw       []byte // read, and not yet converted
	examined  int    // how much of raw is in seen
	converted []byte // room for the text of one piece
	text      []byte // converted, and not yet handed out
	err       error  // follows text
}

func (r *legacyReader) Read(p []byte) (int, error) {
	for len(r.text) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.nextPiece()
	}
	n := copy(p, r.text)
	r.text = r.text[n:]
	return n, nil
}

func (r *legacyReader) nextPiece() error {
	before := r.seen
	var readErr error
	for more := true; more; more = readErr == nil && len(r.raw) < cap(r.raw) && r.inDoubt() {
		readErr = r.examineMore()
	}
	if r.decoder == nil || r.seen != before {
		if err := r.choose(); err != nil {
			return err
		}
	}
	return cmp.Or(r.convert(readErr == io.EOF), readErr) //nolint:errorlint // a reader returns io.EOF itself
}

func (r *legacyReader) examineMore() error {
	n, err := r.source.Read(r.raw[len(r.raw):cap(r.raw)])
	r.raw = r.raw[:len(r.raw)+n]
	fresh := r.raw[r.examined:]
	if err == nil {
		fresh = wholeCharacters(fresh)
	}
	r.seen.add(fresh)
	r.examined += len(fresh)
	return err
}

// wholeCharacters cuts off the start of a character of UTF-8 whose end has not arrived.
func wholeCharacters(data []byte) []byte {
	for i := len(data) - 1; i >= max(len(data)-utf8.UTFMax, 0); i-- {
		if utf8.RuneStart(data[i]) && !utf8.FullRune(data[i:]) {
			return data[:i]
		}
	}
	return data
}

// inDoubt reports whether the first text beyond ASCII is UTF-8, but too little of it to overrule
// the label. It is then worth waiting for a full piece.
func (r *legacyReader) inDoubt() bool {
	if r.committed || !r.seen.nonASCII || r.seen.notUTF8 {
		return false
	}
	more := evidence{nonASCII: true, controls: true, continuations: beyondChance}
	return r.claims.choices(r.seen)[0] != r.claims.choices(more)[0]
}

// choose takes the best choice that names a known set.
func (r *legacyReader) choose() (failure error) {
	for _, choice := range r.claims.choices(r.seen) {
		found, err := encoding.Nop, error(nil)
		if choice.Name != "" {
			found, err = lookUp(choice.Name)
		}
		switch {
		case err != nil:
			failure = err
			continue
		case r.committed && !choice.Extends(r.choice):
			return LateError(r.choice, choice)
		case found != r.encoding:
			r.encoding, r.decoder = found, found.NewDecoder()
		}
		r.choice = choice
		return nil
	}
	return failure
}

// LateError returns the error for text that was handed out in one set, before the document proved to be in another.
func LateError(used, right Choice) error {
	return Error{fmt.Errorf("the text so far was read as %.40s, but later bytes show that the document is in %.40s",
		cmp.Or(used.Name, "UTF-8"), cmp.Or(right.Name, "UTF-8"))}
}

func (r *legacyReader) convert(atEnd bool) error {
	written, read, err := r.decoder.Transform(r.converted, r.raw[:r.examined], atEnd)
	if err != nil && !errors.Is(err, transform.ErrShortSrc) {
		return Error{fmt.Errorf("reading %s: %w", r.choice.Name, err)}
	}
	r.text, err = r.converted[:written], nil
	if r.choice.Name != "" {
		r.text, err = checkReplacements(r.text, r.raw[:read], r.encoding, r.choice.Name)
	}
	r.committed = r.committed || (r.seen.nonASCII && hasNonASCII(r.text))
	r.raw, r.examined = append(r.raw[:0], r.raw[read:]...), r.examined-read
	return err
}
