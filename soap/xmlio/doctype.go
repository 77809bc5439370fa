package xmlio

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

const maxEntityNesting = 32

// doctype passes over a document type declaration, and notes its internal general entities.
func (r *Reader) doctype(start int) (next int, err error) {
	if !r.options.AllowDoctype && !r.options.SkipExternalDoctype {
		return 0, r.errorf(start, "a document type declaration (DTD) is not allowed")
	}
	r.entities = map[string]string{}
	inSubset := false
	for i := start + 2; i < len(r.data) && err == nil; {
		switch rest := r.data[i:]; {
		case rest[0] == '"' || rest[0] == '\'':
			_, i, err = r.delimited(i+1, string(rest[:1]))
		case bytes.HasPrefix(rest, []byte("<!--")) || bytes.HasPrefix(rest, []byte("<?")):
			i, err = r.skipMarkup(i)
		case rest[0] == '<' && !r.options.AllowDoctype:
			return 0, r.errorf(i, "a document type declaration (DTD) may name an external DTD, but not declare anything itself")
		case bytes.HasPrefix(rest, []byte("<!ENTITY")):
			i, err = r.declareEntity(i + len("<!ENTITY"))
		case rest[0] == '>' && !inSubset:
			return i + 1, nil
		default:
			inSubset = rest[0] == '[' || (inSubset && rest[0] != ']')
			i++
		}
	}
	if err != nil {
		return 0, err
	}
	return 0, r.cutOff()
}

// declareEntity leaves parameter entities and external ones undefined.
func (r *Reader) declareEntity(i int) (next int, err error) {
	start := skipSpace(r.data, i)
	end := scanNCName(r.data, start)
	quote := skipSpace(r.data, end)
	if end == start || quote >= len(r.data) || (r.data[quote] != '"' && r.data[quote] != '\'') {
		return end, nil
	}
	value, next, err := r.delimited(quote+1, string(r.data[quote:quote+1]))
	name := string(r.data[start:end])
	if _, declared := r.entities[name]; !declared {
		r.entities[name] = string(value)
	}
	return next, err
}

// entity appends the text of an internal entity that is referred to at offset.
func (r *Reader) entity(out []byte, name string, offset, nesting int) ([]byte, error) {
	value, declared := r.entities[name]
	switch {
	case !declared:
		return nil, r.errorf(offset, "the entity %.40q is not defined in the document", name)
	case nesting > maxEntityNesting:
		return nil, r.errorf(offset, "%w: entities nest more than %d deep", ErrLimit, maxEntityNesting)
	case strings.Contains(value, "<"):
		return nil, r.errorf(offset, "the entity %.40q holds markup, which is not supported", name)
	}
	err := r.Expand(len(value) + 1)
	for err == nil {
		before, rest, found := strings.Cut(value, "&")
		if out = append(out, before...); !found {
			return out, nil
		}
		name, value, _ = strings.Cut(rest, ";")
		if c, known := referencedCharacter([]byte(name)); known && xmlchar.IsChar(c) {
			out = utf8.AppendRune(out, c)
		} else {
			out, err = r.entity(out, name, offset, nesting+1)
		}
	}
	return nil, err
}
