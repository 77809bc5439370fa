package related

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Splitter takes a message apart.
type Splitter struct {
	MaxParts int
	// Lenient accepts a flaw that leaves no doubt about the parts, and adds it to Flaws.
	Lenient bool
	Flaws   []string
	Share   *quota.Share
}

func (s *Splitter) flaw(format string, args ...any) error {
	if !s.Lenient {
		return fmt.Errorf(format, args...)
	}
	s.Flaws = append(s.Flaws, fmt.Sprintf(format, args...))
	return nil
}

// Split returns the part that holds the envelope, and the others in order. Large parts share the
// memory of body.
func (s *Splitter) Split(body []byte, t ContentType) (root Part, others []Part, err error) {
	body = bytes.TrimPrefix(body, []byte("\uFEFF"))
	boundary, err := s.boundary(body, t.Boundary)
	if err != nil {
		return Part{}, nil, err
	}
	if boundary == "" {
		return Part{Data: body}, nil, s.flaw("the message is labelled multipart, but is plain XML")
	}
	parts, endless, err := s.parts(body, boundary)
	if err != nil {
		return Part{}, nil, err
	}
	index, err := s.root(parts, t.Start)
	if err != nil {
		return Part{}, nil, err
	}
	if endless {
		// XML shows by itself whether it is whole, and an attachment does not.
		if index != len(parts)-1 {
			return Part{}, nil, fmt.Errorf("MIME part %d is cut off: no boundary follows it", len(parts))
		}
		if err := s.flaw("the multipart message has no closing boundary"); err != nil {
			return Part{}, nil, err
		}
	}
	root = parts[index]
	others = slices.Delete(parts, index, index+1)
	return root, others, s.detach(others, len(body))
}

// detach copies the small parts, each of which would keep the whole body alive.
func (s *Splitter) detach(parts []Part, bodySize int) error {
	for i, part := range parts {
		if len(part.Data) >= bodySize/4 {
			continue
		}
		if err := s.Share.Take(len(part.Data)); err != nil {
			return err
		}
		parts[i].Data = append([]byte{}, part.Data...)
	}
	return nil
}

// boundary returns none for a body that is XML alone.
func (s *Splitter) boundary(body []byte, stated string) (string, error) {
	if len(stated) > maxBoundary {
		return "", fmt.Errorf("the MIME boundary is longer than %d bytes", maxBoundary)
	}
	if _, found := nextDelimiter(body, stated); found && stated != "" {
		return stated, nil
	}
	if first := firstBoundary(body); first != "" {
		return first, s.flaw("the MIME boundary is %q, but the Content-Type says %q", first, stated)
	}
	if beginsWithTag(body) {
		return "", nil
	}
	return "", fmt.Errorf("the multipart message does not hold its boundary %q", stated)
}

// parts reports whether the last part ran to the end of the body.
func (s *Splitter) parts(body []byte, boundary string) (parts []Part, endless bool, err error) {
	first, _ := nextDelimiter(body, boundary)
	usesCR := first.endsInCRLF
	seen := map[string]bool{}
	for at := first; !at.closing && !endless; {
		if body = body[at.end:]; len(bytes.TrimLeft(body, space)) == 0 {
			return parts, false, s.flaw("the last MIME boundary lacks its closing dashes")
		}
		if len(parts) >= s.MaxParts {
			return nil, false, s.tooManyParts()
		}
		next, found := nextDelimiter(body, boundary)
		text := body
		usesCR = usesCR || next.endsInCRLF
		if found {
			text = withoutLineEnd(body[:next.start], usesCR)
		}
		part, err := s.readPart(text)
		if err == nil && part.ID != "" && seen[part.ID] {
			err = errSameID
		}
		if err != nil {
			return nil, false, fmt.Errorf("reading MIME part %d: %w", len(parts)+1, err)
		}
		parts, seen[part.ID] = append(parts, part), true
		at, endless = next, !found
	}
	return parts, endless, nil
}

func (s *Splitter) tooManyParts() error {
	return remedy.RaiseParts.For(fmt.Errorf("%w: the message has more than %d MIME parts", xmlio.ErrLimit, s.MaxParts))
}

// withoutLineEnd leaves a CR alone where lines end in LF, since it is then the last byte of the content.
func withoutLineEnd(text []byte, usesCR bool) []byte {
	if text = bytes.TrimSuffix(text, []byte("\n")); usesCR {
		return bytes.TrimSuffix(text, []byte("\r"))
	}
	return text
}

// root is the part that start names, or else the first, unless that cannot be meant.
func (s *Splitter) root(parts []Part, start string) (int, error) {
	if len(parts) == 0 {
		return 0, errors.New("the multipart message has no root part")
	}
	if start == "" {
		return s.unnamedRoot(parts)
	}
	if i := slices.IndexFunc(parts, func(p Part) bool { return p.ID == start }); i >= 0 {
		return i, nil
	}
	if parts[0].ID != "" && !looksLikeEnvelope(parts[0]) {
		return 0, fmt.Errorf("the multipart message has no root part %.200q", start)
	}
	return 0, s.flaw("the multipart message has no root part %.200q, though its first part may be meant", start)
}

// IsRoot reports whether the first part of a message is the root beyond doubt.
func (t ContentType) IsRoot(first Part) bool {
	return (t.Start != "" && first.ID == t.Start) || (t.Start == "" && mayBeXML(first))
}

// unnamedRoot is the first part, unless that is no XML and just one other looks like an envelope.
func (s *Splitter) unnamedRoot(parts []Part) (int, error) {
	if !s.Lenient || mayBeXML(parts[0]) {
		return 0, nil
	}
	i := slices.IndexFunc(parts, looksLikeEnvelope)
	if i <= 0 || slices.ContainsFunc(parts[i+1:], looksLikeEnvelope) {
		return 0, nil
	}
	return i, s.flaw("the envelope is MIME part %d, which the Content-Type does not name as its start", i+1)
}

func looksLikeEnvelope(p Part) bool {
	return bytes.Contains(p.Data[:min(len(p.Data), 512)], []byte("Envelope"))
}

// mayBeXML allows for UTF-16, in which no name can be found bytewise.
func mayBeXML(p Part) bool { return beginsWithTag(p.Data) || strings.Contains(p.ContentType, "xml") }
