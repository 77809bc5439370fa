// Package source has the documents of a contract, places in them, and what is said about those places.
//
// It imports no other package of the compiler.
package source

import (
	"bytes"
	"fmt"
	"sync"
	"unicode/utf8"
)

// Document is one file or download.
type Document struct {
	// Location is its path or URL. After a redirect, it is the final URL. Inside a zip, it is a
	// path that has the zip as a folder.
	Location string
	// Requested lists the URLs by which it was asked for. It is empty for a file.
	Requested []string
	// Raw is what was read, and Text the same in UTF-8, mended if it was nearly well-formed.
	Raw, Text []byte
	// ImportedAt is the reference through which it was first reached. It is zero for an entry.
	ImportedAt Position
	// Links are its references to other documents, and its services' addresses.
	Links []Link

	marking sync.Once
	marks   []mark
}

// Link is an attribute value that locates something.
type Link struct {
	// Offset and End enclose the value in Text.
	Offset, End int
	// Target is nil for the address of a service.
	Target *Document
}

// Position is a place in a document. The zero Position is no place.
type Position struct {
	Document *Document
	Offset   int
}

// At gives the position of a line and column, both counted from 1.
func (d *Document) At(line, column int) Position {
	rest := d.Text
	for ; line > 1; line-- {
		_, rest, _ = bytes.Cut(rest, []byte{'\n'})
	}
	for ; column > 1; column-- {
		_, size := utf8.DecodeRune(rest)
		rest = rest[size:]
	}
	return Position{d, len(d.Text) - len(rest)}
}

// String gives file:line:column.
func (p Position) String() string {
	if p.Document == nil {
		return ""
	}
	line, column := p.LineColumn()
	return fmt.Sprintf("%s:%d:%d", p.Document.Location, line, column)
}
