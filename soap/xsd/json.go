package xsd

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/jsoncodec"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// EncodeJSON returns the value as encoding/json would write it, and names its type if the element
// can have several. [Declaration.DecodeJSON] reads it back.
func (d *Document) EncodeJSON() ([]byte, error) {
	o, err := d.occurrence()
	if err != nil {
		return nil, err
	}
	return jsoncodec.Marshal(o, d.root.Field.Type.Interface != nil && !d.root.Field.Exact)
}

// DecodeJSON reads the value of the element from the JSON that [Document.EncodeJSON] or
// encoding/json writes. An integer can also be written as "1200" or 1200.0. A key that the type
// does not have is an error, and a required key that is missing is among the document's Deviations.
// It does not validate.
//
// The values can take 512 MiB or 64 times the text, whichever is more, and nest 10,000 deep.
// For text from a stranger, use [Declaration.DecodeJSONWith].
func (d Declaration) DecodeJSON(text []byte) (*Document, error) {
	return d.DecodeJSONWith(text, JSONOptions{Mode: Lenient, Limits: xmlio.Limits{Depth: model.MaxDepth, Memory: budget.ForOwnJSON(len(text))}})
}

// JSONOptions configure [Declaration.DecodeJSONWith].
type JSONOptions struct {
	// Mode says whether a required key that is missing or null is an error, or a deviation.
	// Strict also refuses a string that XML cannot carry.
	Mode Mode
	// Of the Limits, Depth and Memory apply. A zero field has the same default as for XML.
	Limits xmlio.Limits
	// Reserve, if set, is asked in steps for the memory that decoding is about to build.
	// Its error ends decoding. It is plumbing for package gateway.
	Reserve func(bytes int) error
}

// DecodeJSONWith is like [Declaration.DecodeJSON]. With the zero options it is strict, and has the
// limits of a message. An error in the text is a *[JSONError].
func (d Declaration) DecodeJSONWith(text []byte, options JSONOptions) (*Document, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	document := &Document{root: model.Root{Schema: d.Schema.Model(), Name: d.Name, Field: f}}
	missing, err := jsoncodec.Decode(text, &document.root, jsoncodec.Options{
		KnownKeys: true, AllKeys: options.Mode == Strict, Reserve: options.Reserve,
		Depth: cmp.Or(options.Limits.Depth, budget.DefaultDepth), Memory: cmp.Or(options.Limits.Memory, budget.ForMessage(len(text))),
	})
	if located, ok := errors.AsType[*jsoncodec.Error](err); ok {
		return nil, &JSONError{Pointer: located.Pointer(), Err: located.Err, text: located.Error()}
	}
	if tree, ok := document.root.Value.(*Any); ok && d.Name == (QName{}) {
		document.root.Name = tree.Name
	}
	document.Deviations = appendProblems(nil, missing)
	return document, nil
}

// JSONError describes JSON that could not be decoded.
type JSONError struct {
	// Pointer is the place, as a JSON Pointer such as /Line/0/Sku. For a key that is unknown or
	// missing, it ends in that key.
	Pointer string
	Err     error

	text string
}

// Error returns the place and the cause.
func (e *JSONError) Error() string { return cmp.Or(e.text, fmt.Sprintf("%s: %v", e.Pointer, e.Err)) }

// Unwrap returns Err.
func (e *JSONError) Unwrap() error { return e.Err }

// MarshalJSONAs returns the JSON of a value of the type with the given ID.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) MarshalJSONAs(id string, value bind.Ref) (text []byte, err error) {
	if err := refusePromoted(); err != nil {
		return nil, err
	}
	own := view{s, id}
	err = own.orExtension(value, func(writer view) error {
		if text, err = writer.marshalJSON(value); err == nil && writer != own {
			return own.checkReadsBack(text, writer, value)
		}
		return err
	})
	return text, err
}

// UnmarshalJSONAs reads into a value of the type with the given ID. As encoding/json does, it passes
// over an unknown key, and leaves a field that has no key as it is.
//
// It is plumbing for generated methods.
//
//go:noinline
func (s *Schema) UnmarshalJSONAs(text []byte, id string, into bind.Ref) error {
	if err := cmp.Or(refusePromoted(), checkReceiver(into, id)); err != nil {
		return err
	}
	return view{s, id}.readerOf(text, into).unmarshalJSON(text, into, false)
}

func (v view) marshalJSON(value bind.Ref) ([]byte, error) {
	return jsoncodec.Marshal(model.Occurrence{Value: value, Type: v.typ()}, false)
}

func (v view) unmarshalJSON(text []byte, into bind.Ref, knownKeys bool) error {
	options := jsoncodec.Options{KnownKeys: knownKeys, Depth: model.MaxDepth, Memory: budget.ForOwnJSON(len(text))}
	return jsoncodec.Unmarshal(text, v.typ(), into, options)
}

// readerOf returns the first of v and its extensions that knows every key, or else the first that can
// read the text at all, or else v. A "$type" is a Go name without its package, and several packages
// can derive a type of one name from a shared one. It takes only the Go type of value.
func (v view) readerOf(text []byte, value bind.Ref) view {
	others := extensionsOf(value)
	for _, knownKeys := range [...]bool{true, false} {
		if others == nil || v.unmarshalJSON(text, newLike(value), knownKeys) == nil {
			return v
		}
		for _, other := range others {
			if other.unmarshalJSON(text, newLike(value), knownKeys) == nil {
				return other
			}
		}
	}
	return v
}

// checkReadsBack refuses text that an extension of v has written, if its keys would not identify the value.
func (v view) checkReadsBack(text []byte, writer view, value bind.Ref) error {
	reader, readBack := v.readerOf(text, value), newLike(value)
	if reader == writer {
		return nil
	}
	if err := reader.unmarshalJSON(text, readBack, false); err != nil {
		return err
	}
	if again, err := writer.marshalJSON(readBack); err != nil || !bytes.Equal(again, text) {
		return fmt.Errorf("a type in this %s would be read back as another package's type of the same name; give one of them another name with --rename", v.id)
	}
	return nil
}

func newLike(value bind.Ref) bind.Ref { return reflect.New(reflect.TypeOf(value).Elem()).Interface() }
