// Package mirror saves downloaded documents in a folder, with a catalog that maps their URLs to them.
package mirror

import (
	"bytes"
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/safewrite"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// Save gives the name of each document's file. It replaces only files that the folder's catalog
// already gives for the same URL.
func Save(dir string, documents []*source.Document) (names []string, err error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	taken := map[string]bool{catalogName: true}
	for _, entry := range entries {
		taken[strings.ToLower(entry.Name())] = true
	}
	known, err := readCatalog(dir)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	for _, document := range documents {
		name := known.files[document.Location]
		if !plainName.MatchString(name) || name == catalogName || files[name] != nil {
			name = freeName(document, taken)
		}
		for _, address := range append([]string{document.Location}, document.Requested...) {
			known.set(address, name)
		}
		files[name], names = content(document), append(names, name)
	}
	files[catalogName] = known.text()
	return names, safewrite.Files(dir, files)
}

// content is what was received, unless only the HTTP header told its character set.
func content(document *source.Document) []byte {
	if text, err := xmlio.ToUTF8(document.Raw, ""); err == nil && bytes.Equal(text, document.Text) {
		return document.Raw
	}
	return append([]byte("\uFEFF"), document.Text...)
}

var (
	plainName = regexp.MustCompile(`^\w[\w.-]*$`)
	unsafeRun = regexp.MustCompile(`[^A-Za-z0-9_.-]+|\.\.+`)
	device    = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// freeName makes a plain file name that no file system takes for another.
func freeName(document *source.Document, taken map[string]bool) string {
	extension := ".wsdl"
	var r xmlio.Reader
	if r.Reset(document.Text, xmlio.Options{AllowDoctype: true}); r.Root() == nil && string(r.Local()) == "schema" {
		extension = ".xsd"
	}
	var stem string
	if address, err := url.Parse(document.Location); err == nil {
		stem = strings.TrimSuffix(path.Base(address.Path), path.Ext(address.Path))
		for parameter := range strings.SplitSeq(address.RawQuery, "&") {
			if key, value, _ := strings.Cut(parameter, "="); strings.EqualFold(key, "xsd") || strings.EqualFold(key, "wsdl") {
				stem += "-" + strings.TrimSuffix(value, extension)
			}
		}
	}
	stem = unsafeRun.ReplaceAllString(stem, "-")
	if stem = cmp.Or(strings.Trim(stem[:min(len(stem), 80)], ".-"), "contract"); device.MatchString(stem) {
		stem = "_" + stem
	}
	name := stem + extension
	for n := 2; taken[strings.ToLower(name)]; n++ {
		name = stem + "-" + strconv.Itoa(n) + extension
	}
	taken[strings.ToLower(name)] = true
	return name
}
