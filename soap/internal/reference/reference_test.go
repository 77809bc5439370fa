package reference_test

import (
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/internal/reference"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

func attrsOf(t *testing.T, attrs string) []xmlio.Attr {
	t.Helper()
	var r xmlio.Reader
	r.Reset([]byte(`<a xmlns:enc="`+ns.Encoding12+`" xmlns:z="`+ns.Serialization+`" xmlns:o="urn:o" `+attrs+`/>`), xmlio.Options{})
	check.OK(t, r.Root())
	return r.Attrs()
}

func TestTarget(t *testing.T) {
	for attr, want := range map[string][2]bool{ // in a literal and in an encoded message
		`href="#x"`: {true, true}, `enc:ref="x"`: {true, true}, `enc:ref="#x"`: {true, true}, `z:Ref="x"`: {true, true},
		`ref="#x"`: {true, false}, `href="x"`: {}, `ref="x"`: {}, `o:href="#x"`: {}, `Ref="x"`: {},
	} {
		for i, encoded := range []bool{false, true} {
			if id, refers := reference.Target(&attrsOf(t, attr)[0], encoded); refers != want[i] || (refers && string(id) != "x") {
				t.Errorf("%s, encoded %v: got %q and %v", attr, encoded, id, refers)
			}
		}
	}
}

func TestEveryIDIsKnownToSignatures(t *testing.T) {
	for _, written := range []string{`id="x"`, `enc:id="x"`, `z:Id="x"`, `z:Id="y" id="x"`} {
		attrs := attrsOf(t, written)
		id, _ := reference.ID(attrs)
		check.Equal(t, string(id), "x")
		check.Equal(t, reference.MayBeID(&attrs[0]), true)
	}
	_, found := reference.ID(attrsOf(t, `o:id="x"`))
	check.Equal(t, found, false)
}
