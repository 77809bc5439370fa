// Package body handles the bytes of an HTTP body. It reads them into memory within limits, undoes
// their compression, and lets a stream be read again where that can be done.
package body

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// pooledSize is the largest buffer that is kept for another message.
const pooledSize = 1 << 20

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// Buffer holds a body, in memory that earlier ones may have used.
type Buffer struct {
	Bytes []byte
	// Joined marks a large body that was put together from pieces, and so took twice its size.
	Joined bool

	slot *[]byte
}

// Borrow returns an empty buffer.
func Borrow() Buffer {
	slot := buffers.Get().(*[]byte)
	return Buffer{Bytes: (*slot)[:0], slot: slot}
}

// Keep makes Release do nothing, for bytes that outlive the message.
func (b *Buffer) Keep() { b.slot = nil }

// Release lets another message use the memory.
func (b *Buffer) Release() {
	if b.slot != nil && cap(b.Bytes) <= pooledSize {
		*b.slot = b.Bytes
		buffers.Put(b.slot)
	}
	*b = Buffer{}
}

// Budget is what a body may cost.
type Budget struct {
	// Size is the most bytes that it has.
	Size int
	// Share is charged for the bytes as they arrive.
	Share *quota.Share
}

func (b Budget) tooLarge() error {
	return remedy.RaiseSize.For(fmt.Errorf("%w: the message is larger than %d bytes", xmlio.ErrLimit, b.Size))
}

// Read reads a body whose length is -1 if it is not known. After an error, the buffer holds its start.
func Read(r io.Reader, length int64, budget Budget) (Buffer, error) {
	if length > int64(budget.Size) {
		return Buffer{}, budget.tooLarge()
	}
	source := reader{r: r, Budget: budget}
	buffer := Borrow()
	err := source.readInto(&buffer, int(length))
	return buffer, err
}

type reader struct {
	Budget
	r    io.Reader
	read int
}

// readInto trusts the stated length only once a good deal has arrived, so that a few bytes
// cannot reserve much memory.
func (r *reader) readInto(b *Buffer, length int) error {
	for {
		data, ended, err := r.fill(b.Bytes)
		b.Bytes = data
		switch {
		case ended || err != nil:
			return err
		case len(data) < pooledSize:
			b.Bytes = slices.Grow(data, max(len(data), 4096))
		case length >= len(data) && r.Share.Advance(length-len(data)):
			b.Bytes = append(make([]byte, 0, length+1), data...)
		default:
			return r.readRest(b)
		}
	}
}

// readRest joins pieces of one size. Growing pieces, as io.ReadAll has, can overshoot by half.
func (r *reader) readRest(b *Buffer) error {
	pieces := [][]byte{b.Bytes}
	for {
		piece, ended, err := r.fill(make([]byte, 0, pooledSize/4))
		if err != nil {
			return err
		}
		pieces = append(pieces, piece)
		if ended {
			break
		}
	}
	if err := r.Share.Take(r.read); err != nil {
		return err
	}
	b.Bytes, b.Joined = bytes.Join(pieces, nil), true
	return nil
}

// fill reads up to the capacity of data. Unlike io.ReadFull, it tells the end of a body from a
// body that is cut off.
func (r *reader) fill(data []byte) (_ []byte, ended bool, _ error) {
	for len(data) < cap(data) {
		n, err := r.r.Read(data[len(data):cap(data)])
		if r.read += n; r.read > r.Size {
			return data, false, r.tooLarge()
		}
		if err := r.Share.Take(n); err != nil {
			return data, false, err
		}
		data = data[:len(data)+n]
		if err == io.EOF {
			return data, true, nil
		}
		if err != nil {
			return data, false, err
		}
	}
	return data, false, nil
}
