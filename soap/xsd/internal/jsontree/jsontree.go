// Package jsontree splits JSON into its values in one pass, and leaves each as text.
//
// With encoding/json alone, an object whose type is named by one of its own keys is scanned
// again at each level of nesting, and a map would lose the order of keys and the digits of numbers.
package jsontree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"
)

// Value is one JSON value.
type Value struct {
	// Key is set for a member of an object.
	Key string
	// Text is all of the value, with no white space around it.
	Text []byte
	// Children are the members of an object, or the items of an array.
	Children []Value
}

// Parse gives the error of encoding/json for text that is not JSON.
func Parse(text []byte) (*Value, error) {
	if !json.Valid(text) {
		return nil, json.Unmarshal(text, new(json.RawMessage))
	}
	value, _ := split(text)
	return &value, nil
}

// ParseFile is like [Parse] for text that a person wrote. An error has its line and column, and a
// byte that is not UTF-8 is one, where encoding/json would read U+FFFD.
func ParseFile(text []byte) (*Value, error) {
	text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	for at := 0; at < len(text); {
		c, size := utf8.DecodeRune(text[at:])
		if c == utf8.RuneError && size == 1 {
			return nil, located(text[:at], fmt.Errorf("the byte 0x%02X is not valid UTF-8; save the file as UTF-8", text[at]))
		}
		at += size
	}
	value, err := Parse(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, located(text[:max(syntax.Offset-1, 0)], err)
	}
	return value, err
}

func located(before []byte, err error) error {
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	return fmt.Errorf("line %d, column %d: %w", bytes.Count(before, []byte("\n"))+1, utf8.RuneCount(line)+1, err)
}

// IsNull reports whether the value is null.
func (v *Value) IsNull() bool { return v.Text[0] == 'n' }

// IsObject reports whether the value is an object.
func (v *Value) IsObject() bool { return v.Text[0] == '{' }

// IsArray reports whether the value is an array.
func (v *Value) IsArray() bool { return v.Text[0] == '[' }

// AsString gives the value if it is a string.
func (v *Value) AsString() (s string, ok bool) {
	if v.Text[0] != '"' {
		return "", false
	}
	if bytes.ContainsFunc(v.Text, func(c rune) bool { return c == '\\' || c > '~' }) {
		err := json.Unmarshal(v.Text, &s)
		return s, err == nil
	}
	return string(v.Text[1 : len(v.Text)-1]), true
}

// Member gives the first member with a key, or nil.
func (v *Value) Member(key string) *Value {
	for i := range v.Children {
		if v.Children[i].Key == key {
			return &v.Children[i]
		}
	}
	return nil
}

const between = " \t\r\n,:"

// split reads the first value of valid JSON.
func split(text []byte) (value Value, rest []byte) {
	text = bytes.TrimLeft(text, between)
	switch text[0] {
	case '{', '[':
		value.Children, rest = splitChildren(text[1:], text[0] == '{')
	case '"':
		rest = afterString(text)
	default:
		if end := bytes.IndexAny(text, between+"]}"); end >= 0 {
			rest = text[end:]
		}
	}
	value.Text = text[:len(text)-len(rest)]
	return value, rest
}

func splitChildren(text []byte, keyed bool) (children []Value, rest []byte) {
	for {
		if text = bytes.TrimLeft(text, between); text[0] == '}' || text[0] == ']' {
			return children, text[1:]
		}
		var key, child Value
		if keyed {
			key, text = split(text)
		}
		if child, text = split(text); keyed {
			child.Key, _ = key.AsString()
		}
		children = append(children, child)
	}
}

func afterString(text []byte) []byte {
	i := 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return text[i+1:]
}
