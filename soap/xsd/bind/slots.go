package bind

import "reflect"

// Ref is a pointer to a generated value, or to a field of one.
type Ref interface{}

// A slot function takes the index of an occurrence to read, or one of these.
const (
	Add    = -1 // make room for one more occurrence and give its address
	AddNil = -2 // append a nil pointer
	Drop   = -3 // take back the latest Add, unless the field always has a value
)

// Nil is what [Pointers] gives for a nil item.
type Nil struct{}

// The functions below are not inlined, because a contract calls them thousands of times over
// and compiles much faster that way.

// New allocates a T.
//
//go:noinline
func New[T any]() Ref { return new(T) }

// Pointer gives the value of an optional field, or nil if it is absent.
//
//go:noinline
func Pointer[T any](field **T, at int) Ref {
	switch at {
	case Add:
		*field = new(T)
	case Drop:
		*field = nil
	}
	if *field == nil {
		return nil
	}
	return *field
}

// Many gives the address of an item of a repeated field, or nil past the last.
//
//go:noinline
func Many[T any](field *[]T, at int) Ref {
	switch at {
	case Add:
		if at = len(*field); at == cap(*field) {
			// Doubling is what the decoder's budget counts on, and leaves less garbage than append.
			*field = append(make([]T, 0, max(2*at, 1)), *field...)
		}
		var zero T
		*field = append(*field, zero)
	case Drop:
		*field = (*field)[:len(*field)-1]
		return nil
	}
	if at >= len(*field) {
		return nil
	}
	return &(*field)[at]
}

// Index does the work of [Many] on the slice that field points to, but returns the index of the
// item, which may be past the last. It is not generic, so it adds no code for each type.
//
//go:noinline
func Index(field Ref, at int) int {
	if at >= 0 {
		return at
	}
	items := reflect.ValueOf(field).Elem()
	length := items.Len()
	switch {
	case at == Drop:
		items.SetLen(length - 1)
	case length == items.Cap():
		items.Grow(length + 1) // any less, and a long slice would not double
		items.SetLen(length + 1)
	default:
		items.SetLen(length + 1)
		items.Index(length).SetZero()
	}
	return length
}

// Pointers is like [Many], for items that can be nil.
//
//go:noinline
func Pointers[T any](field *[]*T, at int) Ref {
	switch {
	case at == Add:
		at, *field = len(*field), append(*field, new(T))
	case at == AddNil:
		at, *field = len(*field), append(*field, nil)
	case at == Drop:
		*field = (*field)[:len(*field)-1]
		return nil
	case at >= len(*field):
		return nil
	}
	if (*field)[at] == nil {
		return Nil{}
	}
	return (*field)[at]
}

// Interface stores set, if it is not nil, in the interface that p points to, and gives the
// value there. Any other p is taken to be the value already.
//
//go:noinline
func Interface[I any](p, set Ref) Ref {
	field, ok := p.(*I)
	if !ok {
		return p
	}
	if set != nil {
		*field = set.(I)
	}
	return *field
}

// Absent reports whether an interface holds nothing, or a nil pointer.
//
//go:noinline
func Absent(p Ref) bool {
	value := reflect.ValueOf(p)
	return !value.IsValid() || (value.Kind() == reflect.Pointer && value.IsNil())
}
