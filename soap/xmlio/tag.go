package xmlio

import (
	"bytes"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
)

// Attr is an attribute as a [Reader] sees it.
type Attr struct {
	Space                string
	Prefix, Local, Value []byte
	// Offset and End enclose the value as written, less its quotes.
	Offset, End int
}

func (r *Reader) startTag() error {
	data := r.data
	r.tagStart, r.tagOffset = r.pos, r.base+r.pos
	start := r.pos + 1
	local, end := scanQName(data, start)
	if end == local {
		return r.unexpected(end, "an element name")
	}
	if len(r.open) >= r.options.Limits.Depth {
		return r.errorf(r.pos, "%w: elements nest more than %d deep", xmlerr.ErrTooDeep, r.options.Limits.Depth)
	}
	r.localStart, r.localEnd = local, end
	e := oneMore(&r.open)
	e.offset, e.nameStart, e.nameEnd, e.prefixLength, e.bindings = r.tagOffset, start, end, local-start, len(r.scope.bindings)
	r.attrs = r.attrs[:0]
	if end < len(data) && data[end] == '>' {
		r.pos = end + 1
	} else if err := r.attributes(end); err != nil {
		return err
	}
	if local == start {
		r.space = r.scope.defaultSpace
		return nil
	}
	var bound bool
	if r.space, bound = r.scope.lookup(data[start : local-1]); !bound {
		return r.errorf(start, "the prefix %.80q is not declared", data[start:local-1])
	}
	return nil
}

// attributes reads the rest of a start tag.
func (r *Reader) attributes(pos int) error {
	data := r.data
	r.attrScratch = r.attrScratch[:0]
	for {
		start := skipSpace(data, pos)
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
		var err error
		if pos, err = r.attribute(start); err != nil {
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
		return r.declare(start, name, quote)
	case len(prefix) == 0 && string(name) == "xmlns":
		return r.declare(start, nil, quote)
	}
	value, closing, err := r.attributeValue(quote)
	switch {
	case err != nil:
		return 0, err
	case len(r.attrs) >= r.options.Limits.Attributes:
		return 0, r.errorf(start, "%w: an element has more than %d attributes", ErrLimit, len(r.attrs))
	}
	a := oneMore(&r.attrs)
	a.Space, a.Prefix, a.Local, a.Value, a.Offset, a.End = "", prefix, name, value, r.base+quote+1, r.base+closing
	return closing + 1, nil
}

// declare reads a namespace declaration that begins at start, and whose value begins at a quote.
func (r *Reader) declare(start int, prefix []byte, quote int) (next int, err error) {
	uri, closing := r.knownSpace(quote)
	if uri == "" {
		if uri, closing, err = r.newSpace(start, quote); err != nil {
			return 0, err
		}
	}
	first := r.open[len(r.open)-1].bindings
	switch {
	case len(r.scope.bindings)-first >= r.options.Limits.Namespaces:
		return 0, r.errorf(start, "%w: an element declares more than %d namespaces", ErrLimit, r.options.Limits.Namespaces)
	case len(prefix) > 0 && uri == "":
		return 0, r.errorf(start, "the prefix %.80q is bound to an empty namespace name", prefix)
	case string(prefix) == "xmlns" || uri == ns.XMLNS || (string(prefix) == "xml") != (uri == ns.XML):
		return 0, r.errorf(start, "the prefixes xml and xmlns and their namespaces are reserved")
	case len(r.scope.bindings) > first && r.scope.find(prefix) >= first:
		return 0, r.errorf(start, "the prefix %.80q is declared twice", prefix)
	}
	r.scope.push(Namespace{Prefix: r.names.get(prefix), URI: uri})
	return closing + 1, nil
}

// knownSpace returns the value at a quote if the reader has met that namespace, and else nothing.
func (r *Reader) knownSpace(quote int) (uri string, closing int) {
	rest := r.data[quote+1:]
	if length := bytes.IndexByte(rest, r.data[quote]); length > 0 {
		if known := r.spaces[internHash(rest[:length])]; known == string(rest[:length]) {
			return known, quote + 1 + length
		}
	}
	return "", 0
}

func (r *Reader) newSpace(start, quote int) (uri string, closing int, err error) {
	value, closing, err := r.attributeValue(quote)
	switch {
	case err != nil:
		return "", 0, err
	case len(value) > maxNamespaceName:
		return "", 0, r.errorf(start, "%w: a namespace name is longer than %d bytes", ErrLimit, maxNamespaceName)
	}
	uri = string(value)
	r.remember(uri)
	return uri, closing, nil
}

func (r *Reader) resolveAttributes() error {
	if len(r.attrs) == 0 {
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
				repeated = repeated || (len(r.attrs[j].Local) == len(a.Local) && sameName(r.attrs[j].Local, a.Local) && r.attrs[j].Space == a.Space)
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
