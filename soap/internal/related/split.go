package related

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/quota"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// maxBoundary is well above the 70 characters of RFC 2046, and keeps the search for one linear.
const maxBoundary = 256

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

// Split gives the part that holds the envelope, and the others in order. Large parts share the
// memory of body.
func (s *Splitter) Split(body []byte, t ContentType) (root Part, others []Part, err error) {
	boundary, err := s.boundary(body, t.Boundary)
	if err != nil {
		return Part{}, nil, err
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

// LooksMultipart reports whether a body begins with a boundary and the header of a part.
func LooksMultipart(body []byte) bool {
	return firstBoundary(body) != "" && bytes.Contains(bytes.ToLower(body[:min(len(body), 4*maxBoundary)]), []byte("\ncontent-"))
}

// firstBoundary gives the boundary with which a body begins, if it does.
func firstBoundary(body []byte) string {
	line, _, _ := bytes.Cut(bytes.TrimLeft(body[:min(len(body), 2*maxBoundary)], " \t\r\n"), []byte("\n"))
	boundary, found := bytes.CutPrefix(bytes.TrimSpace(line), []byte("--"))
	if !found || len(boundary) > maxBoundary {
		return ""
	}
	return string(boundary)
}

func (s *Splitter) boundary(body []byte, stated string) (string, error) {
	if len(stated) > maxBoundary {
		return "", fmt.Errorf("the MIME boundary is longer than %d bytes", maxBoundary)
	}
	if _, found := nextDelimiter(body, stated); found && stated != "" {
		return stated, nil
	}
	first := firstBoundary(body)
	if first == "" {
		return "", fmt.Errorf("the multipart message does not hold its boundary %q", stated)
	}
	return first, s.flaw("the MIME boundary is %q, but the Content-Type says %q", first, stated)
}

// parts reports whether the last part ran to the end of the body.
func (s *Splitter) parts(body []byte, boundary string) (parts []Part, endless bool, err error) {
	first, _ := nextDelimiter(body, boundary)
	usesCR := bytes.HasSuffix(body[:first.end], []byte("\r\n"))
	seen := map[string]bool{}
	for at := first; !at.closing && !endless; {
		if body = body[at.end:]; len(bytes.TrimSpace(body)) == 0 {
			return parts, false, s.flaw("the last MIME boundary lacks its closing dashes")
		}
		if len(parts) >= s.MaxParts {
			return nil, false, fmt.Errorf("%w: the message has more than %d MIME parts, which is Limits.Parts", xmlio.ErrLimit, s.MaxParts)
		}
		next, found := nextDelimiter(body, boundary)
		text := body
		if found {
			text = withoutLineEnd(body[:next.start], usesCR)
		}
		part, err := readPart(text, s.Share)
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

// withoutLineEnd leaves a CR alone where lines end in LF, since it is then the last byte of the content.
func withoutLineEnd(text []byte, usesCR bool) []byte {
	if text = bytes.TrimSuffix(text, []byte("\n")); usesCR {
		return bytes.TrimSuffix(text, []byte("\r"))
	}
	return text
}

// root falls back on the first part, unless that has another name and does not look like an envelope.
func (s *Splitter) root(parts []Part, start string) (int, error) {
	if len(parts) == 0 {
		return 0, errors.New("the multipart message has no root part")
	}
	if start == "" {
		return 0, nil
	}
	if i := slices.IndexFunc(parts, func(p Part) bool { return p.ID == start }); i >= 0 {
		return i, nil
	}
	first := parts[0]
	if first.ID != "" && !bytes.Contains(first.Data[:min(len(first.Data), 512)], []byte("Envelope")) {
		return 0, fmt.Errorf("the multipart message has no root part %.200q", start)
	}
	return 0, s.flaw("the multipart message has no root part %.200q, though its first part may be meant", start)
}

// delimiter is a line that holds the boundary.
type delimiter struct {
	start, end int
	closing    bool
}

func nextDelimiter(body []byte, boundary string) (delimiter, bool) {
	mark := []byte("\n--" + boundary)
	if bytes.HasPrefix(body, mark[1:]) {
		if d, ok := delimiterAt(body, 0, len(mark)-1); ok {
			return d, true
		}
	}
	for from := 0; ; {
		i := bytes.Index(body[from:], mark)
		if i < 0 {
			return delimiter{}, false
		}
		if d, ok := delimiterAt(body, from+i+1, len(mark)-1); ok {
			return d, true
		}
		from += i + len(mark)
	}
}

// delimiterAt checks that only dashes and padding follow the boundary on its line.
func delimiterAt(body []byte, start, length int) (delimiter, bool) {
	rest, closing := bytes.CutPrefix(body[start+length:], []byte("--"))
	rest, endsLine := bytes.CutPrefix(bytes.TrimLeft(rest, " \t\r"), []byte("\n"))
	return delimiter{start: start, end: len(body) - len(rest), closing: closing}, endsLine || len(rest) == 0
}
