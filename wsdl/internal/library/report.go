package library

import (
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// malformed is the failure of a document that was read, but cannot be used.
type malformed struct {
	at            source.Position
	message, hint string
}

func (m *malformed) Error() string { return m.message }

// WrongRoot gives the failure of a document that is not of the kind that is wanted.
func WrongRoot(root *dom.Node, message string) error {
	return &malformed{at: root.Position, message: message}
}

// IsMalformed reports whether a failure is that of a document that is there.
func IsMalformed(err error) bool {
	_, is := errors.AsType[*malformed](err)
	return is
}

// Refuse reports the failure to open what the user named.
func (l *Library) Refuse(location string, cause error) {
	l.Unread = true
	if m, is := errors.AsType[*malformed](cause); is {
		l.Log.Fatal(m.at, "%s", m.message).Hint = m.hint
		return
	}
	f := l.Log.Fatal(source.Position{}, "cannot read %s: %v", withoutPassword(location), cause)
	if errors.Is(cause, errScheme) {
		f.Hint = "save the contract with another program, and name the file"
	}
}

// Report words the failure to open what an import or an include locates. It is a mistake if
// something depends on the document, and else a warning.
func (l *Library) Report(from *dom.Node, cause error, isMistake bool) {
	l.Unread = true
	attribute := "schemaLocation"
	if from.Has("location") {
		attribute = "location"
	}
	location := withoutPassword(cmp.Or(from.Get(attribute), from.Get("namespace")))
	m, is := errors.AsType[*malformed](cause)
	if !is {
		m = &malformed{from.At(attribute), "cannot read " + location + ": " + cause.Error(), l.hint(from.Position.Document, location, cause)}
	}
	var f *findings.Finding
	if isMistake {
		f = l.Log.Mistake(m.at, "what it defines is left out, or held as xsd.Any", "%s", m.message)
	} else {
		f = l.Log.Loss(m.at, "%s", m.message)
	}
	f.Subject, f.Hint = from, m.hint
}

func (l *Library) hint(from *source.Document, location string, cause error) string {
	_, remote := remoteAddress(location)
	switch {
	case errors.Is(cause, errOffline):
		return "save it with: wsdlc fetch " + shellQuoted(location) + " -o " + shellQuoted(l.entryFolder()) + " (or map it to a copy with --catalog, or pass --allow-network)"
	case errors.Is(cause, errScheme):
		return "save it with another program, and map its address to the copy with --catalog"
	case remote || len(from.Requested) > 0:
		return "map its address to a copy with --catalog; wsdlc fetch saves copies with their catalog, and can log in"
	case !errors.Is(cause, fs.ErrNotExist):
		return ""
	}
	path := l.files.locate(from.Location, location)
	if hint := l.Log.Suggest(filepath.Base(path), func() []string { return l.files.list(filepath.Dir(path)).names }); hint != "" {
		return hint
	}
	if zip, _ := l.files.inArchive(path); zip != nil {
		return "a document in a zip can refer only to others in it; --catalog can map the location to a file outside"
	}
	return "put the file there, or map the location to a copy with --catalog"
}

// entryFolder gives the folder in which a catalog is found without being named.
func (l *Library) entryFolder() string {
	entry := l.Documents[0].Location
	if zip, _ := l.files.inArchive(entry); zip != nil {
		entry = zip.path
	}
	return filepath.Dir(entry)
}

func withoutPassword(location string) string {
	if address, err := url.Parse(location); err == nil && address.User != nil {
		return address.Redacted()
	}
	return location
}

var plainWord = regexp.MustCompile(`^[\w./:=-]+$`)

func shellQuoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
