// Package check has the assertions that tests share. It imports only the runtime and go-cmp,
// because tests of generated code copy this file into a module of their own.
package check

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/wsdlc/wsdlc/soap/xsd"
)

// OK stops the test at an error.
func OK(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Must returns the value, or panics, for set-up that cannot fail unless the test is wrong.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Equal ignores the namespace bindings that open content keeps.
func Equal[T any](t testing.TB, got, want T) {
	t.Helper()
	bindings := cmp.FilterPath(func(p cmp.Path) bool { return p.Last().String() == ".Namespaces" }, cmp.Ignore())
	if diff := cmp.Diff(want, got, bindings); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// Contains wants each of the parts in text.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("want %q in:\n%.3000s", part, text)
		}
	}
}

// Lacks wants none of the parts in text.
func Lacks(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("want no %q in:\n%.3000s", part, text)
		}
	}
}

// Fails wants an error whose text has each of the parts.
func Fails(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("got no error, want one with %q", parts)
	}
	Contains(t, err.Error(), parts...)
}

// As wants an error of a type.
func As[E error](t testing.TB, err error) E {
	t.Helper()
	found, ok := errors.AsType[E](err)
	if !ok {
		t.Fatalf("got the error %v, want a %T", err, found)
	}
	return found
}

// document lets a test leave out the usual declarations: urn:t is the default namespace and t.
func document(text string) []byte {
	end := strings.IndexAny(text, " />")
	return []byte(text[:end] + ` xmlns="urn:t" xmlns:t="urn:t" xmlns:o="urn:o" xmlns:xs="http://www.w3.org/2001/XMLSchema"` +
		` xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"` + text[end:])
}

// Decodes wants a document to be valid and to hold want, both as it is and once it has been
// encoded again. It gives the encoded form.
func Decodes[T any](t testing.TB, element xsd.Element[T], text string, want *T) string {
	t.Helper()
	data := document(text)
	for range 2 {
		decoded, err := element.Schema.Decode(data, xsd.Strict)
		OK(t, err)
		OK(t, decoded.Validate())
		Equal(t, Must(xsd.Unwrap(element, decoded)), want)
		data, err = decoded.Encode()
		OK(t, err)
	}
	return string(data)
}

// Refuses wants strict decoding or validation to fail, with each of the parts in the error.
func Refuses(t testing.TB, schema *xsd.Schema, text string, parts ...string) {
	t.Helper()
	decoded, err := schema.Decode(document(text), xsd.Strict)
	if err == nil {
		err = decoded.Validate()
	}
	Fails(t, err, parts...)
}

// Tolerates wants lenient decoding to give want, and a deviation with each of the parts, in order.
func Tolerates[T any](t testing.TB, element xsd.Element[T], text string, want *T, parts ...string) {
	t.Helper()
	decoded, err := element.Schema.Decode(document(text), xsd.Lenient)
	OK(t, err)
	Equal(t, Must(xsd.Unwrap(element, decoded)), want)
	if len(decoded.Deviations) != len(parts) {
		t.Fatalf("got the deviations %q, want %q", decoded.Deviations, parts)
	}
	for i, part := range parts {
		Contains(t, decoded.Deviations[i].String(), part)
	}
	Refuses(t, element.Schema, text)
}
