package xsd

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/jsontree"
)

// A "$type" is a Go name without its package, and several packages can derive a type of one name
// from a shared one. So the keys decide among them, and a value that they would not identify is refused.

func (v view) readJSON(tree *jsontree.Value, into bind.Ref, strict bool) error {
	r := jsonReader{strict: strict}
	err := r.value(tree, v.schema.typeByID(v.id), into)
	return r.path.locate(err)
}

func (v view) writeJSON(value bind.Ref) ([]byte, error) {
	w := newJSONWriter()
	return w.result(w.value(occurrence{value: value, typ: v.schema.typeByID(v.id)}, false))
}

// readerOf gives the first of v and its extensions that knows every key, or else the first that
// can read the tree at all, or else v. It takes only the Go type of value.
func (v view) readerOf(tree *jsontree.Value, value bind.Ref) view {
	others := extensionsOf(value)
	if others == nil {
		return v
	}
	for _, strict := range []bool{true, false} {
		for _, candidate := range slices.Concat([]view{v}, others) {
			if candidate.readJSON(tree, newLike(value), strict) == nil {
				return candidate
			}
		}
	}
	return v
}

// checkReadsBack takes the text that an extension of v has written for a value.
func (v view) checkReadsBack(text []byte, writer view, value bind.Ref) error {
	tree, err := jsontree.Parse(text)
	if err != nil {
		return err
	}
	reader := v.readerOf(tree, value)
	if reader == writer {
		return nil
	}
	readBack := newLike(value)
	if err := reader.readJSON(tree, readBack, false); err != nil {
		return err
	}
	if again, err := writer.writeJSON(readBack); err != nil || !bytes.Equal(again, text) {
		return fmt.Errorf("a type in this %s would be read back as another package's type of the same name; give one of them another name with --rename", v.id)
	}
	return nil
}

func newLike(value bind.Ref) bind.Ref { return reflect.New(reflect.TypeOf(value).Elem()).Interface() }
