package xmlio

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
)

// Attr is an attribute as a [Reader] sees it.
type Attr struct {
	Space                string
	Prefix, Local, Value []byte
	// Offset and End enclose the value as written, less its quotes.
	Offset, End int
}

// latestTag is the latest start tag. Its indexes are those of the reader's data.
type latestTag struct {
	tagStart, localStart, localEnd int
	tagOffset                      int
	space                          string
	attrs                          []Attr
	selfClosed                     bool
}

func (r *Reader) startTag() error {
	local, end := scanQName(r.data, r.pos+1)
	if end == local {
		return r.unexpected(end, "an element name")
	}
	return r.enter(local, end, nil)
}

// enter reads the start tag at hand, whose local name lies between two indexes. If samePrefix is
// not nil, it is the parent, and has the tag's prefix.
func (r *Reader) enter(local, end int, samePrefix *openElement) error {
	start, bindings := r.pos+1, len(r.scope.bindings)
	r.tagStart, r.tagOffset = r.pos, r.base+r.pos
	if len(r.open) >= r.options.Limits.Depth {
		return r.errorf(r.pos, "%w: elements nest more than %d deep", xmlerr.ErrTooDeep, r.options.Limits.Depth)
	}
	r.localStart, r.localEnd, r.attrs = local, end, r.attrs[:0]
	e := oneMore(&r.open)
	e.offset, e.nameStart, e.nameEnd, e.prefixLength, e.bindings = r.tagOffset, start, end, local-start, bindings
	if end < len(r.data) && r.data[end] == '>' {
		r.pos = end + 1
	} else if err := r.attributes(end); err != nil {
		return err
	}
	switch {
	case local == start:
		r.space = r.scope.defaultSpace
	case samePrefix != nil && len(r.scope.bindings) == bindings:
		r.space = samePrefix.space
		e.space = r.space
	default:
		var bound bool
		if r.space, bound = r.scope.lookup(r.data[start : local-1]); !bound {
			return r.errorf(start, "the prefix %.80q is not declared", r.data[start:local-1])
		}
		e.space = r.space
	}
	return nil
}

// attributes reads the rest of a start tag.
func (r *Reader) attributes(pos int) error {
	data := r.data
	r.attrScratch = r.attrScratch[:0]
	for {
		start := pos + 1
		if start >= len(data) || data[pos] != ' ' || data[start] <= ' ' { // as is usual, one space needs no call
			start = skipSpace(data, pos)
		}
		switch {
		case start >= len(data):
			return r.cutOff()
		case data[start] == '>':
			r.pos = start + 1
			return r.resolveAttributes()
		case data[start] == '/':
			if start+1 >= len(data) || data[start+1] != '>' {
				return r.unexpected(start+1, "'>'")
			}
			r.pos, r.selfClosed = start+2, true
			return r.resolveAttributes()
		case start == pos:
			return r.unexpected(start, "white space or '>'")
		}
		var known *declaration
		var err error
		if data[start] == 'x' {
			known = r.declarations.find(data[start:])
		}
		if known != nil {
			pos, err = start+len(known.text), r.declare(start, known)
		} else {
			pos, err = r.attribute(start)
		}
		if err != nil {
			return err
		}
	}
}

func (r *Reader) attribute(start int) (next int, err error) {
	data := r.data
	local, end := scanQName(data, start)
	if end == local {
		return 0, r.unexpected(end, "an attribute name")
	}
	equals := skipSpace(data, end)
	if equals >= len(data) || data[equals] != '=' {
		return 0, r.unexpected(equals, "'=' after the attribute name")
	}
	quote := skipSpace(data, equals+1)
	if quote >= len(data) || (data[quote] != '"' && data[quote] != '\'') {
		return 0, r.unexpected(quote, "a quoted attribute value")
	}
	prefix, name := data[start:max(local-1, start)], data[local:end]
	switch {
	case string(prefix) == "xmlns":
		return r.newDeclaration(start, name, quote)
	case len(prefix) == 0 && string(name) == "xmlns":
		return r.newDeclaration(start, nil, quote)
	}
	closing := skipOrdinary(data, quote+1)
	value := data[quote+1 : closing]
	if closing == len(data) || data[closing] != data[quote] {
		if value, closing, err = r.attributeValue(quote); err != nil {
			return 0, err
		}
	}
	if len(r.attrs) >= r.options.Limits.Attributes {
		return 0, r.errorf(start, "%w: an element has more than %d attributes", ErrLimit, len(r.attrs))
	}
	a := oneMore(&r.attrs)
	a.Space, a.Prefix, a.Local, a.Value, a.Offset, a.End = "", prefix, name, value, r.base+quote+1, r.base+closing
	return closing + 1, nil
}

func (r *Reader) resolveAttributes() error {
	if len(r.attrs) == 0 || (len(r.attrs) == 1 && len(r.attrs[0].Prefix) == 0) {
		return nil
	}
	const fewEnoughToScan = 16
	var seen map[Name]bool
	if len(r.attrs) > fewEnoughToScan {
		seen = make(map[Name]bool, len(r.attrs))
	}
	for i := range r.attrs {
		a := &r.attrs[i]
		if len(a.Prefix) > 0 {
			var bound bool
			if a.Space, bound = r.scope.lookup(a.Prefix); !bound {
				return r.errorf(a.Offset-r.base, "the prefix %.80q is not declared", a.Prefix)
			}
		}
		repeated := false
		if seen != nil {
			name := Name{a.Space, string(a.Local)}
			repeated, seen[name] = seen[name], true
		} else {
			for j := range i {
				repeated = repeated || (string(r.attrs[j].Local) == string(a.Local) && r.attrs[j].Space == a.Space)
			}
		}
		if repeated {
			return r.errorf(a.Offset-r.base, "the attribute %.80q appears twice", a.Local)
		}
	}
	return nil
}

// oneMore returns the address of a new last item, which the caller must fill in. That is quicker than
// appending a struct, which Go builds elsewhere and then copies.
func oneMore[T any](items *[]T) *T {
	n := len(*items)
	if n == cap(*items) {
		*items = slices.Grow(*items, 1)
	}
	*items = (*items)[:n+1]
	return &(*items)[n]
}
