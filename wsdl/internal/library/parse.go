package library

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// headSize is how much of a document is searched for what kind it is.
const headSize = 4096

var htmlPage = regexp.MustCompile(`(?is)^\s*(<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)[\s>]`)

func head(text []byte) []byte { return text[:min(len(text), headSize)] }

// parse sets a document's Text, and gives its tree. An error is a *malformed.
func (l *Library) parse(document *source.Document, charset string) (*dom.Node, error) {
	if isZip(document.Raw) {
		return nil, &malformed{source.Position{Document: document}, "this is a zip, not a WSDL or an XML Schema", "save it as a file, and name that as the contract"}
	}
	err := l.decode(document, charset)
	if htmlPage.Match(head(document.Text)) {
		return nil, &malformed{
			document.At(1, 1), "this is an HTML page, not a WSDL or an XML Schema",
			"the server may have answered with a login or error page; get the contract again with credentials",
		}
	}
	var root *dom.Node
	if err == nil {
		root, err = l.parseMending(document)
	}
	if failure, ok := errors.AsType[*xmlio.Error](err); ok {
		return nil, &malformed{at: document.At(failure.Line, failure.Column), message: failure.Err.Error()}
	}
	return root, err
}

func (l *Library) decode(document *source.Document, charset string) error {
	text, err := xmlio.ToUTF8(document.Raw, charset)
	if late := xmldecl.LateEncoding(head(text)); err == nil && late != "" && !utf8.Valid(text) {
		text, err = xmlio.ToUTF8(text, late) // a declaration that is out of place still knows
	}
	if err != nil {
		document.Text = document.Raw
		return err
	}
	if document.Text = text; utf8.Valid(text) || bytes.ContainsRune(text, 0) {
		return nil
	}
	firstNonASCII := slices.IndexFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
	l.Log.Warn(source.Position{Document: document, Offset: firstNonASCII}, "the document is not valid UTF-8, so it was read as Windows-1252")
	document.Text, err = charmap.Windows1252.NewDecoder().Bytes(text)
	return err
}

// parseMending parses a document, and tries again after each thing that it can mend.
func (l *Library) parseMending(document *source.Document) (*dom.Node, error) {
	type mended struct {
		line, column int
		what         string
	}
	var done []mended
	for {
		root, elements, err := dom.Parse(document, dom.MaxElements-l.elements)
		failure, failed := errors.AsType[*xmlio.Error](err)
		if failed && len(done) < maxMends && !errors.Is(err, xmlio.ErrLimit) {
			if text, what := mend(document.Text, document.At(failure.Line, failure.Column).Offset); what != "" {
				document.Text, done = text, append(done, mended{failure.Line, failure.Column, what})
				continue
			}
		}
		if l.elements += elements; err != nil {
			return nil, err
		}
		for _, m := range done {
			f := l.Log.Warn(document.At(m.line, m.column), "%s", m.what)
			f.Subject, f.Kind = root, m.what
		}
		return root, nil
	}
}
