package mirror

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

const (
	catalogName  = "catalog.xml"
	emptyCatalog = `<?xml version="1.0" encoding="utf-8"?>` + "\n" + `<catalog xmlns="` + ns.Catalog + `">` + "\n</catalog>\n"
)

// catalog is an OASIS catalog whose text is kept, since a user may have written part of it.
type catalog struct {
	head, added, tail []byte // head ends with the root's start tag
	prefix            string
	files             map[string]string
}

func readCatalog(dir string) (*catalog, error) {
	path := filepath.Join(dir, catalogName)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		text, err = []byte(emptyCatalog), nil
	}
	var c *catalog
	if err == nil {
		c, err = parseCatalog(text)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot add to %s: %w", path, err)
	}
	return c, nil
}

func parseCatalog(raw []byte) (*catalog, error) {
	text := bytes.TrimPrefix(raw, []byte("\uFEFF"))
	var r xmlio.Reader
	r.Reset(text, xmlio.Options{AllowDoctype: true})
	if err := r.Root(); err != nil {
		return nil, err
	}
	if !r.Is(ns.Catalog, "catalog") {
		return nil, errors.New("it is not an OASIS catalog")
	}
	c := &catalog{head: raw[:len(raw)-len(text)+r.Consumed()], tail: text[r.Consumed():], files: map[string]string{}}
	if len(r.Prefix()) > 0 {
		c.prefix = string(r.Prefix()) + ":"
	}
	if open, empty := bytes.CutSuffix(c.head, []byte("/>")); empty {
		c.head, c.tail = slices.Concat(open, []byte(">")), slices.Concat([]byte("\n</"+c.prefix+"catalog>"), c.tail)
	}
	for {
		token, err := r.NextTag()
		if token == xmlio.Start && err == nil {
			name, _ := r.Attr("", "name")
			if file, _ := r.Attr("", "uri"); c.files[string(name)] == "" {
				c.files[string(name)] = string(file)
			}
			err = r.Skip()
		}
		if err != nil || token == xmlio.End {
			return c, err
		}
	}
}

// set puts an entry before the older ones, which it thereby overrides.
func (c *catalog) set(address, file string) {
	if c.files[address] != file {
		c.files[address] = file
		c.added = fmt.Appendf(c.added, "\n  <%suri name=\"%s\" uri=\"%s\"/>", c.prefix, html.EscapeString(address), file)
	}
}

func (c *catalog) text() []byte { return slices.Concat(c.head, c.added, c.tail) }
