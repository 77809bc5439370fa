package jsoncodec

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"
)

// The keys that are no field's.
const (
	typeKey = "$type" // names the type of a value in an interface
	// NilKey marks a nil element that has attributes or a type.
	NilKey = "$nil"
)

// scanner moves through text that is known to be JSON, and builds nothing. With encoding/json alone,
// an object whose type is named by one of its own keys would be scanned again at each level of nesting.
type scanner struct {
	text  []byte
	at    int
	marks []mark // sorted by object
}

// mark is a key of an object that is no field's.
type mark struct {
	object, value int // offsets
	isType        bool
}

// newScanner returns the error of encoding/json for text that is not JSON.
func newScanner(text []byte) (*scanner, error) {
	if !json.Valid(text) {
		return nil, json.Unmarshal(text, new(json.RawMessage))
	}
	return &scanner{text: text}, nil
}

// newFileScanner is newScanner for text that a person wrote. An error has its line and column, and a
// byte that is not UTF-8 is one, where encoding/json would read U+FFFD.
func newFileScanner(text []byte) (*scanner, error) {
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	for at, valid := 0, utf8.Valid(text); !valid; {
		c, size := utf8.DecodeRune(text[at:])
		if c == utf8.RuneError && size == 1 {
			return nil, errorAfter(text[:at], fmt.Errorf("the byte 0x%02X is not valid UTF-8; save the file as UTF-8", text[at]))
		}
		at += size
	}
	s, err := newScanner(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, errorAfter(text[:max(syntax.Offset-1, 0)], err)
	}
	return s, err
}

func errorAfter(before []byte, err error) error {
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return fmt.Errorf("line %d, column %d: %w", bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(line)+1, err)
}

// findMarks must be called before marked. It charges for them before it builds them.
func (s *scanner) findMarks(spend func(bytes int) error) error {
	const markSize = 24
	most := bytes.Count(s.text, []byte(`"$`)) + bytes.Count(s.text, []byte(`"\u0024`))
	if err := spend(most * markSize); err != nil || most == 0 {
		return err
	}
	s.marks = make([]mark, 0, most)
	var objects []int
	for ; s.at < len(s.text); s.at++ {
		switch s.text[s.at] {
		case '{':
			objects = append(objects, s.at)
		case '}':
			objects = objects[:len(objects)-1]
		case '"':
			quoted := s.skip()
			if (quoted[1] == '$' || quoted[1] == '\\') && bytes.HasPrefix(bytes.TrimLeft(s.text[s.at:], " \t\r\n"), []byte{':'}) {
				if key := unquote(quoted); key == typeKey || key == NilKey {
					s.marks = append(s.marks, mark{objects[len(objects)-1], s.at, key == typeKey})
				}
			}
			s.at--
		}
	}
	s.at = 0
	slices.SortStableFunc(s.marks, func(a, b mark) int { return cmp.Compare(a.object, b.object) })
	return nil
}

// marked returns the first value that the object at hand has for "$type" or for "$nil", or nil.
func (s *scanner) marked(key string) []byte {
	if s.peek() != '{' {
		return nil
	}
	i, _ := slices.BinarySearchFunc(s.marks, s.at, func(m mark, at int) int { return cmp.Compare(m.object, at) })
	for ; i < len(s.marks) && s.marks[i].object == s.at; i++ {
		if s.marks[i].isType == (key == typeKey) {
			return (&scanner{text: s.text, at: s.marks[i].value}).skip()
		}
	}
	return nil
}

// peek moves to the next value or closing bracket, and returns its first byte.
func (s *scanner) peek() byte {
	for c := s.text[s.at]; c <= ' ' || c == ',' || c == ':'; c = s.text[s.at] {
		s.at++
	}
	return s.text[s.at]
}

// enter moves into the object or the array at hand.
func (s *scanner) enter() { s.at++ }

// more reports whether the open object or array has more, and otherwise moves past its end.
func (s *scanner) more() bool {
	if c := s.peek(); c != '}' && c != ']' {
		return true
	}
	s.at++
	return false
}

// skip moves past the next value, and returns it.
func (s *scanner) skip() []byte {
	text, _, _ := s.measure()
	return text
}

// measure is skip, and also returns how many items the value's arrays have, and how deep its objects nest.
func (s *scanner) measure() (text []byte, items, depth int) {
	s.peek()
	start := s.at
	for open, objects := 0, 0; open > 0 || s.at == start; {
		c := s.text[s.at]
		switch s.at++; c {
		case '"':
			for ; s.text[s.at] != '"'; s.at++ {
				if s.text[s.at] == '\\' {
					s.at++
				}
			}
			s.at++
		case '{':
			open, objects, items = open+1, objects+1, items+1
			depth = max(depth, objects)
		case '[':
			open, items = open+1, items+1
		case '}':
			open, objects = open-1, objects-1
		case ']':
			open--
		case ',':
			items++
		case ':':
			items-- // the bracket or the comma before it began a key
		default:
			for s.at < len(s.text) && open == 0 && s.text[s.at] > ' ' && !bytes.ContainsAny(s.text[s.at:s.at+1], ",]}") {
				s.at++
			}
		}
	}
	return s.text[start:s.at], items, depth
}

// unquote returns the value of a JSON string, or "" for any other value.
func unquote(text []byte) (value string) {
	if text[0] != '"' {
		return ""
	}
	if inner := text[1 : len(text)-1]; bytes.IndexByte(inner, '\\') < 0 && utf8.Valid(inner) {
		return string(inner)
	}
	_ = json.Unmarshal(text, &value) // it is a valid string
	return value
}

// IsMarkedNil reports whether text is an object that has "$nil": true.
func IsMarkedNil(text []byte) bool {
	if !bytes.Contains(text, []byte(NilKey)) {
		return false
	}
	s, err := newScanner(text)
	return err == nil && s.findMarks(func(int) error { return nil }) == nil && string(s.marked(NilKey)) == "true"
}
