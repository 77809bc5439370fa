package xmlio

import (
	"bytes"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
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
		return r.errorf(r.pos, "%w: elements nest more than %d deep", ErrLimit, r.options.Limits.Depth)
	}
	r.localStart, r.localEnd = local, end
	r.open = append(r.open, openElement{offset: r.tagOffset, nameStart: start, nameEnd: end, bindings: len(r.scope.bindings)})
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
	value, closing, err := r.attributeValue(quote)
	if err != nil {
		return 0, err
	}
	prefix, name := data[start:max(local-1, start)], data[local:end]
	switch {
	case string(prefix) == "xmlns":
		return closing + 1, r.declare(start, name, value)
	case len(prefix) == 0 && string(name) == "xmlns":
		return closing + 1, r.declare(start, nil, value)
	case len(r.attrs) >= r.options.Limits.Attributes:
		return 0, r.errorf(start, "%w: an element has more than %d attributes", ErrLimit, len(r.attrs))
	}
	r.attrs = append(r.attrs, Attr{Prefix: prefix, Local: name, Value: value, Offset: r.base + quote + 1, End: r.base + closing})
	return closing + 1, nil
}

func (r *Reader) declare(offset int, prefix, uri []byte) error {
	first := r.open[len(r.open)-1].bindings
	switch {
	case len(r.scope.bindings)-first >= r.options.Limits.Namespaces:
		return r.errorf(offset, "%w: an element declares more than %d namespaces", ErrLimit, r.options.Limits.Namespaces)
	case len(uri) > maxNamespaceName:
		return r.errorf(offset, "%w: a namespace name is longer than %d bytes", ErrLimit, maxNamespaceName)
	case len(prefix) > 0 && len(uri) == 0:
		return r.errorf(offset, "the prefix %.80q is bound to an empty namespace name", prefix)
	case string(prefix) == "xmlns" || string(uri) == ns.XMLNS || (string(prefix) == "xml") != (string(uri) == ns.XML):
		return r.errorf(offset, "the prefixes xml and xmlns and their namespaces are reserved")
	case r.scope.find(prefix) >= first:
		return r.errorf(offset, "the prefix %.80q is declared twice", prefix)
	}
	r.scope.push(Namespace{Prefix: r.names.get(prefix), URI: r.names.get(uri)})
	return nil
}

func (r *Reader) resolveAttributes() error {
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
				repeated = repeated || (bytes.Equal(r.attrs[j].Local, a.Local) && r.attrs[j].Space == a.Space)
			}
		}
		if repeated {
			return r.errorf(a.Offset-r.base, "the attribute %.80q appears twice", a.Local)
		}
	}
	return nil
}

// scanQName finds the local part of the name at start. It is empty if there is no name.
func scanQName(data []byte, start int) (local, end int) {
	local, end = start, scanASCIIName(data, start)
	if end > start && end < len(data) && data[end] == ':' {
		local, end = end+1, scanASCIIName(data, end+1)
	}
	if end >= len(data) || data[end] < utf8.RuneSelf {
		return local, end
	}
	if end = scanWideName(data, local, end); local == start && end > start && end < len(data) && data[end] == ':' {
		return end + 1, scanNCName(data, end+1)
	}
	return local, end
}

func scanNCName(data []byte, start int) int {
	return scanWideName(data, start, scanASCIIName(data, start))
}

func scanASCIIName(data []byte, i int) int {
	if i < len(data) && byteClass[data[i]]&startsName != 0 {
		i++
		for i < len(data) && byteClass[data[i]]&continuesName != 0 {
			i++
		}
	}
	return i
}

func scanWideName(data []byte, start, i int) int {
	for i < len(data) {
		c, size := utf8.DecodeRune(data[i:])
		if (c == utf8.RuneError && size == 1) || !xmlchar.IsName(c) || (i == start && !xmlchar.IsNameStart(c)) {
			break
		}
		i += size
	}
	return i
}
