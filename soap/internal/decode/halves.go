package decode

import (
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
	"github.com/wsdlc/wsdlc/soap/internal/model"
)

// A large file is mostly one long run of like records, so a second goroutine can check its second
// half. That one reads the file with the records up to the middle cut out. Its verdict counts only if
// it has found nothing, and if the first goroutine then reaches the middle in the very state in which
// the cut began. Otherwise the first reads on, so problems are reported as if there were no second.

const (
	leastToShare  = 4 << 20 // bytes that are left to check
	recordsBefore = 64      // how long a run must be to be taken for the bulk of the file
)

// errRestIsValid ends the walk at the middle.
var errRestIsValid = errors.New("the rest of the document is valid")

// secondHalf is the state of that second check.
type secondHalf struct {
	file   *io.SectionReader
	schema *model.Schema
	root   *model.Field

	// Once it has started, these say where the cut begins, and middle where it ends.
	path    model.Path
	field   *model.Field
	matcher contentmodel.Matcher
	middle  int
	valid   chan bool
	cancel  context.CancelFunc
}

// newSecondHalf returns nil unless stream is a large file in UTF-8, where offsets are those of the reader.
func newSecondHalf(stream io.Reader, s *model.Schema, root *model.Field) *secondHalf {
	file, ok := stream.(interface {
		io.ReaderAt
		io.Seeker
	})
	if !ok || runtime.GOMAXPROCS(0) < 2 {
		return nil
	}
	start, startErr := file.Seek(0, io.SeekCurrent)
	end, endErr := file.Seek(0, io.SeekEnd)
	if _, err := file.Seek(start, io.SeekStart); errors.Join(startErr, endErr, err) != nil || end-start < leastToShare {
		return nil
	}
	h, head := &secondHalf{file: io.NewSectionReader(file, start, end-start), schema: s, root: root}, make([]byte, 1024)
	if _, err := h.file.ReadAt(head, 0); err != nil || head[0] != '<' || head[1] == 0 {
		return nil
	}
	if declared, _ := xmldecl.Encoding(head); len(declared) > 0 && !strings.EqualFold(declared, "utf-8") {
		return nil
	}
	return h
}

// meet is called at the start tag of each repeated child. It starts the second check once a run of
// records is long enough, and returns errRestIsValid at the middle if that check has passed.
func (h *secondHalf) meet(c *content, child model.Target) error {
	switch {
	case h.valid == nil && child.Index == recordsBefore && child.Item == 0 && c.isSelfContained():
		h.start(c, child.Field)
	case h.valid == nil || c.Offset() != h.middle:
	case child.Field == h.field && slices.Equal(c.Path, h.path) && c.matcher.SameState(&h.matcher) && c.isSelfContained() && <-h.valid:
		return errRestIsValid
	}
	return nil
}

// isSelfContained reports whether nothing that has been read bears on what follows, but for its place.
func (c *content) isSelfContained() bool {
	return c.checker.KeepsNothing() && !slices.ContainsFunc(c.Path, func(step model.Step) bool { return step.Field.Type == nil })
}

func (h *secondHalf) start(c *content, record *model.Field) {
	cut, size := int64(c.Offset()), h.file.Size()
	if size-cut < leastToShare || cut > size/8 { // the second would spend too long on what comes before the cut
		return
	}
	tag := slices.Concat([]byte("<"), c.source.Prefix(), []byte(":"), c.source.Local())
	tag = bytes.Replace(tag, []byte("<:"), []byte("<"), 1)
	middle, found := h.findTag(tag, (cut+size)/2)
	if !found {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	h.path, h.field, h.matcher, h.middle, h.valid, h.cancel = slices.Clone(c.Path), record, c.matcher, int(middle), make(chan bool, 1), cancel
	shortened := stoppable{ctx, io.MultiReader(io.NewSectionReader(h.file, 0, cut), io.NewSectionReader(h.file, middle, size-middle))}
	go func() {
		defer close(h.valid)
		d, err := checkStream(shortened, h.schema, h.root, nil, func(model.Problem) { cancel() })
		h.valid <- err == nil && ctx.Err() == nil && d.checker.KeepsNothing()
	}()
}

// findTag returns the offset of what looks like a start tag, soon after from.
func (h *secondHalf) findTag(tag []byte, from int64) (offset int64, found bool) {
	text := make([]byte, 256<<10)
	n, _ := h.file.ReadAt(text, from) // if it fails, the first goroutine will meet the error
	for at := 0; ; {
		i := bytes.Index(text[at:n], tag)
		if at += i + len(tag); i < 0 || at == n {
			return 0, false
		}
		if text[at] <= ' ' || text[at] == '>' || text[at] == '/' {
			return from + int64(at-len(tag)), true
		}
	}
}

// stop waits for the goroutine to end. It can be called on nil.
func (h *secondHalf) stop() {
	if h != nil && h.valid != nil {
		h.cancel()
		<-h.valid // its verdict, or the close that follows one which was taken
	}
}

// stoppable is a reader that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	io.Reader
}

func (s stoppable) Read(into []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Reader.Read(into)
}
