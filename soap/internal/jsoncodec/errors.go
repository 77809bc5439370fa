package jsoncodec

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// path is where a walk over JSON has got to.
type path []step

// step is a key of an object of the type owner or, if that is empty, an index.
type step struct {
	owner, key string
	index      int
}

func (p *path) push(s step) { *p = append(*p, s) }
func (p *path) pop()        { *p = (*p)[:len(*p)-1] }

// String returns a path such as .Line[0].Sku.
func (p path) String() string {
	const shown = 64
	var text strings.Builder
	for _, s := range p[:min(len(p), shown)] {
		if s.owner == "" {
			fmt.Fprintf(&text, "[%d]", s.index)
		} else {
			text.WriteString("." + s.key)
		}
	}
	if len(p) > shown {
		text.WriteString("…")
	}
	return text.String()
}

// Error is an error at a place in the JSON.
type Error struct {
	Err  error
	path path
	// key is that of a member of the object at path, which Err names.
	key *string
}

// locate adds the place to an error.
func (p path) locate(err error) error {
	if located, ok := errors.AsType[*Error](err); ok {
		located.path = p
	} else if err != nil {
		return &Error{Err: err, path: p}
	}
	return err
}

// Error returns the place and the cause.
func (e *Error) Error() string {
	if len(e.path) == 0 {
		return e.Err.Error()
	}
	return e.path.String() + ": " + e.Err.Error()
}

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// Pointer returns the place as a JSON Pointer.
func (e *Error) Pointer() string {
	var pointer strings.Builder
	for _, s := range e.path {
		if s.owner == "" {
			s.key = strconv.Itoa(s.index)
		}
		pointer.WriteString("/" + s.key)
	}
	if e.key != nil {
		pointer.WriteString("/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(fmt.Sprintf("%.200s", *e.key)))
	}
	return pointer.String()
}

// asStandard returns a *json.UnmarshalTypeError as encoding/json would, and any other error as it is.
func asStandard(err error) error {
	located, _ := errors.AsType[*Error](err)
	wrong, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok || located == nil {
		return err
	}
	var keys []string
	for _, s := range located.path {
		if s.owner != "" {
			wrong.Struct, keys = s.owner, append(keys, s.key)
		}
	}
	if wrong.Field != "" {
		keys = append(keys, wrong.Field)
	}
	wrong.Field = strings.Join(keys, ".")
	return wrong
}

// mismatch is a value of the wrong kind, in words for someone who may not know Go.
type mismatch struct {
	found, want string
	standard    *json.UnmarshalTypeError
}

func newMismatch(text []byte, end int, into bind.Ref, want string) error {
	m := &mismatch{found: fmt.Sprintf("%.80s", text), want: want, standard: &json.UnmarshalTypeError{Value: "number", Offset: int64(end)}}
	if m.standard.Type = reflect.TypeFor[[]any](); into != nil {
		m.standard.Type = reflect.TypeOf(into).Elem()
	}
	switch text[0] {
	case '{':
		m.found, m.standard.Value = "an object", "object"
	case '[':
		m.found, m.standard.Value = "an array", "array"
	case '"':
		m.standard.Value = "string"
	case 't', 'f':
		m.standard.Value = "bool"
	}
	return m
}

func (m *mismatch) Error() string { return "found " + m.found + ", want " + m.want }
func (m *mismatch) Unwrap() error { return m.standard }
