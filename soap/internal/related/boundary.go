package related

import "bytes"

// maxBoundary is well above the 70 characters of RFC 2046, and keeps the search for one linear.
const maxBoundary = 256

const space = " \t\r\n"

// LooksMultipart reports whether a body has a boundary and the header of a part, before any XML.
func LooksMultipart(body []byte) bool {
	return firstBoundary(body) != "" && bytes.Contains(bytes.ToLower(beforeMarkup(body)), []byte("\ncontent-"))
}

// firstBoundary returns the first line that may be a boundary, without its dashes. A preamble can precede it.
func firstBoundary(body []byte) string {
	for line := range bytes.Lines(beforeMarkup(body)) {
		boundary, found := bytes.CutPrefix(bytes.Trim(line, "\uFEFF"+space), []byte("--"))
		if found && len(boundary) <= maxBoundary {
			return string(boundary)
		}
	}
	return ""
}

// beforeMarkup returns the start of a body, up to where XML begins.
func beforeMarkup(body []byte) []byte {
	const longest = 4 << 10
	if beginsWithTag(body) {
		return nil
	}
	start := body[:min(len(body), longest)]
	for _, mark := range []string{"\n<", "<Envelope", ":Envelope"} {
		start, _, _ = bytes.Cut(start, []byte(mark))
	}
	return start
}

func beginsWithTag(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(bytes.TrimPrefix(text, []byte("\uFEFF")), space), []byte("<"))
}

// delimiter is a line that holds the boundary.
type delimiter struct {
	start, end          int
	closing, endsInCRLF bool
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
	padding := " \t\r"
	if closing {
		padding = " \t\r\x00" // a sender in C may count the end of its string
	}
	rest, endsLine := bytes.CutPrefix(bytes.TrimLeft(rest, padding), []byte("\n"))
	end := len(body) - len(rest)
	return delimiter{start: start, end: end, closing: closing, endsInCRLF: bytes.HasSuffix(body[:end], []byte("\r\n"))}, endsLine || len(rest) == 0
}
