package generator_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestLargePackage(t *testing.T) {
	t.Parallel()
	m, archive := newModule(t), check.Must(txtar.ParseFile("testdata/large.txtar"))
	schema, tests := slices.Clone(archive.Files[0].Data), archive.Files[1].Data
	for i := range 2000 {
		schema = fmt.Appendf(schema, `<xs:complexType name="Filler%d"/>`, i)
	}
	check.OK(t, m.Write("p/t.xsd", asSchema(string(schema))))
	check.OK(t, m.Write("p/p_test.go", tests))
	check.Equal(t, generateInto(t, m.Path("p"), m.Path("p/t.xsd"), generator.Options{StdMethods: "none"}), "")
	check.Contains(t, string(check.Must(os.ReadFile(m.Path("p/tables.gen.go")))), "bind.Version3")
	check.Lacks(t, string(check.Must(os.ReadFile(m.Path("p/slots.gen.go")))), "bind.Pointer(", "bind.Many(")
	vetAndTest(t, m)
}
