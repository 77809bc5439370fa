package generator_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestDriftFindsStructsThatNewMethodsRefuse(t *testing.T) {
	next := driftFiles(t, driftSchema(`
		<xs:complexType name="Point"><xs:attribute name="x" type="xs:double"/></xs:complexType>
		<xs:complexType name="Size"><xs:attribute name="x" type="xs:double"/></xs:complexType>
		<xs:complexType name="Label"><xs:attribute name="text" type="xs:string"/></xs:complexType>`))
	withoutMethods := slices.DeleteFunc(slices.Clone(next), func(f generator.File) bool { return strings.Contains(string(f.Content), "MarshalXML") })
	const imports = `package app; import "example/api/v1"; `
	for name, c := range map[string]struct{ file, source, want string }{
		"other fields":      {"app.go", imports + "\ntype Row struct { p.Point; ID int }", "app.go:2:19: this struct embeds p.Point, which now has MarshalJSON"},
		"unnamed struct":    {"app.go", imports + "var _ = struct { p.Point; ID int }{}", "embeds p.Point"},
		"renamed import":    {"app.go", `package app; import geo "example/api/v1"; type Row struct { geo.Point; ID int }`, "embeds geo.Point"},
		"same package":      {"api/v1/row.go", "package p; type Row struct { Point; ID int }", "embeds Point"},
		"through others":    {"app.go", imports + "type Row struct { inner; ID int }; type inner struct { alias }; type alias = p.Point", "embeds inner|embeds alias"},
		"pointer":           {"app.go", imports + "type Row struct { *p.Point }", "embeds *p.Point"},
		"tag":               {"app.go", imports + "type Row struct { p.Point `json:\"at\"` }", "embeds p.Point"},
		"XML":               {"app.go", imports + `import "encoding/xml"; type Row struct { p.Label; XMLName xml.Name }`, "so encoding/xml will"},
		"no JSON methods":   {"app.go", imports + "type Row struct { p.Label; ID int }", ""},
		"private fields":    {"app.go", imports + "type Row struct { p.Point; id int }", "embeds p.Point"},
		"named field":       {"app.go", imports + "type Row struct { At p.Point; ID int }", ""},
		"methods hidden":    {"app.go", imports + "type Row struct { p.Point; ID int; MarshalJSON, UnmarshalJSON struct{} }", ""},
		"methods ambiguous": {"app.go", imports + "type Row struct { p.Point; p.Size }", ""},
		"another package":   {"app.go", imports + `import "image"; type Row struct { image.Point; ID int }`, ""},
		"vendored":          {"vendor/x/app.go", imports + "type Row struct { p.Point; ID int }", ""},
		"damaged":           {"app.go", imports + "type Row struct { p.Point; ID int", ""},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			dir, file := filepath.Join(root, "api", "v1"), filepath.Join(root, c.file)
			check.OK(t, generator.Write(dir, withoutMethods))
			check.OK(t, os.WriteFile(filepath.Join(root, "go.mod"), []byte("module example\n"), 0o666))
			check.OK(t, os.MkdirAll(filepath.Dir(file), 0o777))
			check.OK(t, os.WriteFile(file, []byte(c.source), 0o666))
			got := generator.Drift(dir, next)
			if c.want == "" {
				check.Equal(t, got, nil)
				return
			}
			want := strings.Split(c.want, "|")
			check.Equal(t, len(got), len(want))
			for i, warning := range got[:min(len(got), len(want))] {
				check.Contains(t, warning, want[i], "give the field a name")
			}
			check.OK(t, generator.Write(dir, next))
			check.Equal(t, generator.Drift(dir, next), nil)
		})
	}
}
