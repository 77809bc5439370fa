package xmlio

import "bytes"

// tagFinder finds where tags end in data that is still arriving. It passes over comments, CDATA
// sections and instructions, and looks at each byte only once.
type tagFinder struct {
	pos     int
	inTag   bool
	closing string // of the quoted value, comment, section or instruction that is open
}

// next returns the index after the next tag. If that has not arrived, call it again with more data.
func (f *tagFinder) next(data []byte) (end int, found bool) {
	for f.pos < len(data) {
		rest := data[f.pos:]
		switch {
		case f.inTag && rest[0] != '<':
			if f.pos++; f.endsTag(rest[0]) {
				return f.pos, true
			}
		case !f.inTag && f.closing != "":
			i := bytes.Index(rest, []byte(f.closing))
			if i < 0 {
				f.pos = max(f.pos, len(data)-len(f.closing))
				return 0, false
			}
			f.pos, f.closing = f.pos+i+len(f.closing), ""
		default:
			i := bytes.IndexByte(rest, '<')
			if i < 0 {
				f.pos = len(data)
			} else if f.pos += i; !f.open(rest[i:]) {
				return 0, false
			}
		}
	}
	return 0, false
}

func (f *tagFinder) endsTag(c byte) bool {
	switch {
	case f.closing != "":
		if c == f.closing[0] {
			f.closing = ""
		}
	case c == '"':
		f.closing = `"`
	case c == '\'':
		f.closing = "'"
	case c == '>':
		f.inTag = false
	}
	return !f.inTag
}

// open moves into the markup that begins with '<'. It reports false if too little has arrived to tell its kind.
func (f *tagFinder) open(markup []byte) bool {
	for _, kind := range [...]struct{ opening, closing string }{{"<![CDATA[", "]]>"}, {"<!--", "-->"}, {"<?", "?>"}, {"<!", ""}} {
		if n := min(len(markup), len(kind.opening)); string(markup[:n]) == kind.opening[:n] {
			if n == len(kind.opening) {
				f.pos, f.inTag, f.closing = f.pos+n, false, kind.closing
			}
			return n == len(kind.opening)
		}
	}
	f.pos, f.inTag, f.closing = f.pos+1, true, ""
	return true
}

// wholeTags returns a length of data that does not end inside a tag: up to the end of its last one
// if that has arrived, and else up to its start.
func wholeTags(data []byte) int {
	start := bytes.LastIndexByte(data, '<')
	if start < 0 {
		return 0
	}
	finder := tagFinder{pos: start + 1, inTag: true}
	if end, found := finder.next(data); found {
		return end
	}
	return start
}
