package wsdl_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// zipped writes a zip, and gives its path. The extra entries are written as they are, with no content.
func (f files) zipped(t testing.TB, dir string, extra ...*zip.FileHeader) string {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		check.Must(check.Must(w.CreateHeader(&zip.FileHeader{Name: name})).Write([]byte(f[name])))
	}
	for _, header := range extra {
		check.Must(w.CreateRaw(header))
	}
	check.OK(t, w.Close())
	path := filepath.Join(dir, "vendor.zip")
	check.OK(t, os.WriteFile(path, data.Bytes(), 0o666))
	return path
}

func importing(location string) string {
	return service(`<xs:schema><xs:import namespace="urn:t" schemaLocation="`+location+`"/></xs:schema>`, "Ping")
}

func TestBundles(t *testing.T) {
	const ping = "operation Ping t:Ping=string"
	types := schemaIn("t", pingAndList)
	for name, c := range map[string]struct {
		files        files
		model, first string
	}{
		"a vendor's kit": {files{
			"kit/wsdl/shop.wsdl": importing(`..\XSD\Types.xsd`), "kit/xsd/types.xsd": types, "kit/xsd/unused.xsd": "broken",
			"kit/guide.pdf": "%PDF", "kit/sample.xml": "<Ping/>", "__MACOSX/kit/shop.wsdl": "\x00\x05", "kit/._shop.wsdl": "\x00\x05",
		}, ping, "shop.wsdl"},
		"no extensions":         {files{"service": banner + importing("types"), "types": types}, ping, "service"},
		"a remote file's name":  {files{"a.wsdl": importing("http://vendor.example/b.xsd"), "b.xsd": types, "c.xsd": schemaIn("t", "")}, ping, "a.wsdl"},
		"a remote file's space": {files{"a.wsdl": importing("http://vendor.example/svc?xsd=1"), "b.xsd": types}, ping, "a.wsdl"},
		"copies of a file":      {files{"a.wsdl": importing("http://vendor.example/b.xsd"), "java/b.xsd": types, "net/b.xsd": types}, ping, "a.wsdl"},
		"no import": {files{
			"a.wsdl": service("", "Ping"), "b.xsd": types, "c.xsd": schemaIn("t", `<xs:include schemaLocation="b.xsd"/>`),
		}, ping, "a.wsdl"},
		"a catalog": {files{
			"w/a.wsdl": importing("http://vendor.example/1"), "w/b.xsd": types, "w/c.xsd": schemaIn("t", ""),
			"w/catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="http://vendor.example/1" uri="b.xsd"/></catalog>`,
		}, ping, "a.wsdl"},
		"the service first": {files{"a.wsdl": definitions("<w:types>" + types + "</w:types>"), "z.wsdl": service("", "Ping")}, ping, "z.wsdl"},
		"schemas alone": {files{
			"a.xsd": `<xs:schema ` + xs + `>` + baseType + `</xs:schema>`, "b.xsd": schemaIn("t", `<xs:include schemaLocation="a.xsd"/>`), "c.xsd": schemaIn("o", member),
		}, "type t:Base={}\nelement o:m=int", "b.xsd"},
	} {
		t.Run(name, func(t *testing.T) {
			fromWindows := files{}
			for path, text := range c.files {
				fromWindows[strings.ReplaceAll(path, "/", `\`)] = text
			}
			for _, entry := range []string{c.files.write(t), c.files.zipped(t, t.TempDir()), fromWindows.zipped(t, t.TempDir())} {
				contract, err := wsdl.Load(t.Context(), []string{entry}, wsdl.Options{})
				check.OK(t, err)
				check.Contains(t, outline(contract), c.model)
				check.Lacks(t, outline(contract), "type Base")
				check.Equal(t, filepath.Base(contract.Documents[0].Location), c.first)
			}
		})
	}
}

func TestBrokenFileOfAKitHasAWayOut(t *testing.T) {
	dir := files{"shop.wsdl": shop()["main"], "old.wsdl": "<definitions"}.write(t)
	_, err := wsdl.Load(t.Context(), []string{dir}, wsdl.Options{})
	check.Contains(t, details(check.As[source.Diagnostics](t, err)), "old.wsdl:1:", "such as "+filepath.Join(dir, "shop.wsdl"))
}

func TestTwoVersionsInAKitHaveAWayOut(t *testing.T) {
	dir := files{"v1.wsdl": shop()["main"], "v2.wsdl": shop("xs:int", "xs:long")["main"]}.write(t)
	_, err := wsdl.Load(t.Context(), []string{dir}, wsdl.Options{})
	check.Contains(t, details(check.As[source.Diagnostics](t, err)), "is defined differently", "name one WSDL at a time")
}

func TestOneDocumentOfAZip(t *testing.T) {
	path := files{"v1/a.wsdl": shop()["main"], "v2/a.wsdl": shop("xs:int", "xs:long")["main"]}.zipped(t, t.TempDir())
	for _, entry := range []string{"v2", "v2/a.wsdl"} {
		contract, err := wsdl.Load(t.Context(), []string{filepath.Join(path, entry)}, wsdl.Options{Strict: true})
		check.OK(t, err)
		check.Contains(t, outline(contract), "t:List=long")
	}
}

func TestZipCannotReachOutside(t *testing.T) {
	dir := files{"outside.xsd": schemaIn("t", pingAndList)}.write(t)
	outside := filepath.ToSlash(filepath.Join(dir, "outside.xsd"))
	link := &zip.FileHeader{Name: "link.xsd"}
	link.SetMode(fs.ModeSymlink)
	for _, location := range []string{"../outside.xsd", "%2e%2e/outside.xsd", `..%5Coutside.xsd`, outside, "file://" + outside, "link.xsd", "http://vendor.example/"} {
		path := files{
			"a.wsdl": importing(location), "../outside.xsd": schemaIn("t", pingAndList),
			"catalog.xml": `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" xml:base="../"><uri name="http://vendor.example/" uri="` + outside + `"/></catalog>`,
		}.zipped(t, dir, link)
		_, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
		check.Contains(t, details(check.As[source.Diagnostics](t, err)), "file does not exist", "leads out of the zip", "is a link")
	}
}

func TestBadZips(t *testing.T) {
	cutOff := shop().zipped(t, t.TempDir())
	check.OK(t, os.Truncate(cutOff, 100))
	for want, path := range map[string]string{
		"damaged or cut off": cutOff,
		"holds no WSDL":      files{"guide.pdf": "%PDF"}.zipped(t, t.TempDir()),
		"larger than 64 MiB": files{}.zipped(t, t.TempDir(), &zip.FileHeader{Name: "a.wsdl", UncompressedSize64: 1 << 40}),
		"is encrypted":       files{}.zipped(t, t.TempDir(), &zip.FileHeader{Name: "a.wsdl", Flags: 1}),
	} {
		_, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
		check.Fails(t, err, want)
	}
}
