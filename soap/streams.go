package soap

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/accessor"
	"github.com/wsdlc/wsdlc/soap/internal/body"
	"github.com/wsdlc/wsdlc/soap/internal/cid"
	"github.com/wsdlc/wsdlc/soap/internal/envelope"
	"github.com/wsdlc/wsdlc/soap/internal/related"
)

// Streams are the attachments of a message that is still arriving. They arrive in the sender's
// order, and moving on to one ends the reading of the one before. An attachment that comes before
// the one that is asked for is kept in memory, within [Limits.Size].
//
// The methods work alike on a message that has been read whole, as one with no MIME parts is.
// A reader returns io.EOF only at the true end of its attachment. Streams is not safe for concurrent use.
type Streams struct {
	arrived Attachments
	given   []bool // for each of arrived

	parts     *related.Stream // nil if the message is in memory
	budget    body.Budget     // for what is kept in memory
	declared  []string        // the MIME parts of the binding
	accessors []accessor.Accessor
	expected  []string // what fields refer to
	err       error    // what is wrong with the message, unless parts knows
}

func streamsInMemory(attachments Attachments) *Streams {
	return &Streams{arrived: attachments, given: make([]bool, len(attachments))}
}

// Open returns the content of a binary field, whether that came as an attachment or as base64.
func (s *Streams) Open(field []byte) (io.Reader, error) {
	reference, isPlaceholder := cid.CutPlaceholder(field)
	if !isPlaceholder {
		return bytes.NewReader(field), nil
	}
	found, err := s.Find(reference)
	switch {
	case err != nil:
		return nil, err
	case found == nil:
		return nil, s.missing(reference)
	}
	return found.Reader(), nil
}

// Find returns the attachment that a reference names, as for [Attachments.Find], or nil if the
// message has none such. Read it with [Attachment.Reader].
func (s *Streams) Find(reference string) (*Attachment, error) {
	i := s.arrived.index(reference)
	for i < 0 {
		if more, err := s.advance(); !more {
			return nil, err
		}
		if last := len(s.arrived) - 1; s.arrived[last:].index(reference) == 0 {
			i = last
		} else if err := s.keep(&s.arrived[last]); err != nil {
			return nil, err
		}
	}
	s.given[i] = true
	return new(s.arrived[i]), nil
}

// Rest yields, in order, each attachment that has not been asked for yet. It ends after an error.
func (s *Streams) Rest() iter.Seq2[Attachment, error] {
	return func(yield func(Attachment, error) bool) {
		for i := 0; ; i++ {
			if i == len(s.arrived) {
				if more, err := s.advance(); !more {
					if err != nil {
						yield(Attachment{}, err)
					}
					return
				}
			}
			if !s.given[i] {
				if s.given[i] = true; !yield(s.arrived[i], nil) {
					return
				}
			}
		}
	}
}

// expect notes which attachments a decoded envelope needs, and reports whether a field needs any.
func (s *Streams) expect(d *envelope.Decoder, placeholders map[string][]byte, layout *Layout, accessors []accessor.Accessor) (inFields bool) {
	s.declared, s.accessors, s.expected = layout.Attachments, accessors, nil
	for _, id := range slices.Sorted(maps.Keys(placeholders)) {
		if reference, _ := cid.CutPlaceholder(placeholders[id]); d.Included(id) {
			s.expected, inFields = append(s.expected, reference), true
		}
	}
	for _, a := range accessors {
		s.expected = append(s.expected, a.Href)
	}
	return inFields
}

// advance reports whether another attachment has begun to arrive.
func (s *Streams) advance() (bool, error) {
	if s.parts == nil || s.err != nil {
		return false, s.err
	}
	part, content, err := s.parts.Next()
	if err == io.EOF { //nolint:errorlint // a wrapped one would be a message that is cut off
		return false, nil
	} else if err != nil {
		return false, err
	}
	a := attachmentOf(part)
	a.Stream = body.NewSource(content)
	if i := slices.IndexFunc(s.accessors, func(n accessor.Accessor) bool { return Attachments{a}.index(n.Href) == 0 }); i >= 0 {
		a.Part = s.accessors[i].Part
	}
	s.arrived, s.given = append(s.arrived, a.withPartAmong(s.declared)), append(s.given, false)
	return true, nil
}

// keep reads an attachment into memory.
func (s *Streams) keep(a *Attachment) error {
	buffer, err := body.Read(a.Reader(), -1, s.budget)
	defer buffer.Release()
	if err != nil {
		s.err = fmt.Errorf("keeping the attachment %.200q, which precedes the one that was asked for: %w", a.ID, err)
		return s.err
	}
	a.Data, a.Stream = bytes.Clone(buffer.Bytes), nil
	s.budget.Size -= len(a.Data)
	return nil
}

func (s *Streams) missing(reference string) error {
	s.err = fmt.Errorf("the message has no attachment %.200q", reference)
	return s.err
}

// finish ends the reading, and returns what is wrong with the message. After a function that has
// succeeded, it first reads to the end, so that a message which is cut off cannot pass for whole.
func (s *Streams) finish(succeeded bool) error {
	if s == nil || s.parts == nil {
		return nil
	}
	defer s.parts.Close()
	for more := succeeded; more; {
		more, _ = s.advance() // the error sticks
	}
	if err := cmp.Or(s.parts.Err(), s.err); err != nil || !succeeded {
		return err
	}
	for _, reference := range s.expected {
		if s.arrived.index(reference) < 0 {
			return s.missing(reference)
		}
	}
	return nil
}
