package xsd

import (
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/encode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/validate"
)

// WriteRecords writes a document of any size, as [Records] reads one. The records go at a path such
// as "/Orders/Order", after any that the document has there, and their parent must occur once.
// T is their Go type, a nil record is xsi:nil, and a nil iterator has no records.
// Memory follows the largest record.
//
// A field that comes after the records is read when they have ended, so they can fill in a total.
// One that comes before them has been written by then, and to change it is an error.
//
// Everything is validated as it is written, though without [Validator.RefuseUnset]. A violation gives
// a *[ValidationError], and an error of records is returned wrapped. After any error w may have the
// start of the document, but never its end.
func WriteRecords[T any](w io.Writer, document *Document, path string, records iter.Seq2[*T, error], format Format) error {
	return document.writeRecords(w, format, recordsAt(nil, path, records))
}

// Batch is a record that holds records of its own.
type Batch[B, T any] struct {
	// Value is all of the batch but its records.
	Value   *B
	Records iter.Seq2[*T, error]
}

// WriteBatches is like [WriteRecords] for records that come in batches, such as the payments of
// pain.001. The batches go at batchPath, and the records of each at recordPath below it.
func WriteBatches[B, T any](w io.Writer, document *Document, batchPath, recordPath string, batches iter.Seq2[Batch[B, T], error], format Format) error {
	steps := model.SplitPath(batchPath)
	all := asRecords(batches, func(batch Batch[B, T]) encode.Record {
		record := recordOf(batch.Value)
		if batch.Records != nil {
			record.Records = recordsAt(steps, recordPath, batch.Records)
		}
		return record
	})
	return document.writeRecords(w, format, &encode.Records{Path: batchPath, Steps: steps, Sample: new(B), All: all})
}

// recordsAt returns records whose path starts at the element that the parents lead to.
func recordsAt[T any](parents []string, path string, records iter.Seq2[*T, error]) *encode.Records {
	return &encode.Records{Path: path, Steps: slices.Concat(parents, model.SplitPath(path)), Sample: new(T), All: asRecords(records, recordOf[T])}
}

func asRecords[V any](values iter.Seq2[V, error], convert func(V) encode.Record) iter.Seq2[encode.Record, error] {
	return func(yield func(encode.Record, error) bool) {
		if values == nil {
			return
		}
		for value, err := range values {
			if !yield(convert(value), err) {
				return
			}
		}
	}
}

func recordOf[T any](value *T) encode.Record {
	if value == nil {
		return encode.Record{}
	}
	return encode.Record{Value: value}
}

func (d *Document) writeRecords(w io.Writer, format Format, records *encode.Records) error {
	if d == nil || d.isRaw() {
		return fmt.Errorf("records need a document of a generated type: %w", errNoElement)
	}
	if err := d.checkRoot(); err != nil {
		return err
	}
	if err := records.Prepare(&d.root); err != nil {
		return err
	}
	return asValidationError(validate.Written(w, &d.root, func(out io.Writer) error {
		_, err := d.write(out, format, records)
		return err
	}))
}
