package dynamic_test

import (
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

// Strings are allocated together and JSON is written in pooled buffers, but no value may show through another.
func TestValuesShareNothing(t *testing.T) {
	order := check.Must(load(t, shopWSDL).Element("Order"))
	var wanted []string
	var written [][]byte
	for _, customer := range []string{"first", strings.Repeat("long", 1<<15), "last"} {
		text := `{"Customer":"` + customer + `","Line":[{"Sku":"ABC-1","Quantity":1},{"Sku":"ABC-2","Quantity":2}]}`
		wanted, written = append(wanted, text), append(written, check.Must(check.Must(order.DecodeJSON([]byte(text))).EncodeJSON()))
	}
	for i, want := range wanted {
		check.Equal(t, string(written[i]), want)
	}
}
