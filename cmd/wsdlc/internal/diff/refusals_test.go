package diff_test

import (
	"slices"
	"testing"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff"
	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// These changes allow more at first sight, and still make validation refuse a message.
func TestWideningsThatBreak(t *testing.T) {
	keyed := func(kind, field, v string) string {
		return `<element name="m"><complexType>` + sequence(`<element name="v" form="qualified" maxOccurs="2"`+v+`</element>`) + `</complexType>` +
			`<` + kind + ` name="k"><selector xpath="t:v"/><field xpath="` + field + `"/></` + kind + `></element>`
	}
	const derived = `<complexType name="A"/><complexType name="D"><complexContent><extension base="t:A"/></complexContent></complexType>`
	for name, c := range map[string]struct{ template, was, is, message string }{
		"ID":               {m(`<attribute name="a" type="$x"/><attribute name="b" type="IDREF"/>`), "ID", "NCName", ` a="i" b="i">`},
		"default IDREF":    {m(`<attribute name="a" type="IDREF"$x/>`), "", ` default="i"`, `>`},
		"new IDREF":        {m(`$x`), "", `<attribute name="a" type="IDREF" default="i"/>`, `>`},
		"default in a key": {keyed("unique", "@a", `><complexType><attribute name="a"$x/></complexType>`), "", ` default="i"`, `><v/><v/>`},
		"nillable key":     {keyed("key", ".", ` type="int"$x>`), "", ` nillable="true"`, `><v>1</v>`},
		"rounded key":      {keyed("unique", ".", ` type="$x">`), "long", "double", `><v>9007199254740992</v><v>9007199254740993</v>`},
		"fixed float":      {m(`<attribute name="a" type="$x" fixed="0.1"/>`), "float", "double", ` a="0.100000001">`},
		"listed float":     {`<element name="m"><simpleType>` + restriction("$x", "enumeration=0.1") + `</simpleType></element>`, "float", "double", `>0.100000001`},
		"blocked anyType":  {m(sequence(`<element name="e" form="qualified" block="restriction" type="$x"/>`)) + derived, "t:A", "anyType", `><e xsi:type="t:D"/>`},
	} {
		t.Run(name, func(t *testing.T) {
			to := topic{template: c.template}
			was, is := to.build(t, map[string]string{"x": c.was}), to.build(t, map[string]string{"x": c.is})
			check.Equal(t, []bool{was.accepts(c.message), is.accepts(c.message)}, []bool{true, false})
			changes := check.Must(diff.Compare(was.contract, is.contract, diff.Options{})).Changes
			if !slices.ContainsFunc(changes, func(c change.Change) bool { return c.Scope == change.Request && c.Impact == change.BreaksWire }) {
				t.Errorf("no request breaks: %q", wireLines(changes))
			}
		})
	}
}
