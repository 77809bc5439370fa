package xsd

import "reflect"

// Clone returns a deep copy of a generated value or a *[Document], or of anything made of those.
// Nil stays nil, and a value in an interface keeps its type. What the private fields of a type
// of your own point to is shared.
func Clone[T any](value T) T {
	cloner{}.detach(reflect.ValueOf(&value).Elem())
	return value
}

// cloner has the copy of each pointer and slice that is being copied, so that a value which
// contains itself returns one that does too.
type cloner map[original]reflect.Value

type original struct {
	goType  reflect.Type
	address uintptr
	length  int
}

// detach replaces all that v refers to with copies.
func (c cloner) detach(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		if !v.IsNil() {
			v.Set(c.copyOf(v))
		}
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(c.detached(v.Elem()))
		}
	case reflect.Array:
		for i := range v.Len() {
			c.detach(v.Index(i))
		}
	case reflect.Struct:
		if v.Type() == reflect.TypeFor[Document]() && v.CanSet() {
			c.detach(reflect.ValueOf(&v.Addr().Interface().(*Document).root.Value).Elem())
		}
		for i := range v.NumField() {
			// The fields of an embedded struct can be set even if its name is private.
			if member := v.Field(i); member.CanSet() || member.Kind() == reflect.Struct {
				c.detach(member)
			}
		}
	}
}

func (c cloner) detached(v reflect.Value) reflect.Value {
	settable := reflect.New(v.Type()).Elem()
	settable.Set(v)
	c.detach(settable)
	return settable
}

func (c cloner) copyOf(v reflect.Value) (made reflect.Value) {
	key := original{goType: v.Type(), address: v.Pointer()}
	if v.Kind() == reflect.Slice {
		key.length = v.Len()
	}
	if made, open := c[key]; open {
		return made
	}
	defer delete(c, key)
	switch v.Kind() {
	case reflect.Pointer:
		made = reflect.New(v.Type().Elem())
		c[key] = made
		made.Elem().Set(v.Elem())
		c.detach(made.Elem())
	case reflect.Slice:
		made = reflect.MakeSlice(v.Type(), v.Len(), v.Len())
		c[key] = made
		reflect.Copy(made, v)
		for i := 0; i < v.Len() && v.Type().Elem().Kind() != reflect.Uint8; i++ {
			c.detach(made.Index(i))
		}
	default:
		made = reflect.MakeMapWithSize(v.Type(), v.Len())
		c[key] = made
		for mapKey, item := range v.Seq2() {
			made.SetMapIndex(mapKey, c.detached(item))
		}
	}
	return made
}
