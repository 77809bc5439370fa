package xsd

import (
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/promotion"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// refusePromoted is called by the functions that do the work of a method. It returns an error if the
// standard library has found the method on a user's struct, whose own fields it would leave out.
// Each such function is go:noinline, which keeps its method small enough to be inlined.
func refusePromoted() error {
	call := promotion.Find(2)
	if call == nil {
		return nil
	}
	advice := "give the embedded field a name"
	if strings.HasSuffix(call.Method, "JSON") {
		advice += ", or keep one flat object by adding the line: MarshalJSON, UnmarshalJSON struct{} `json:\"-\" xml:\"-\"`"
	}
	return fmt.Errorf("%s embeds %s, whose %s would leave out any other field; %s", call.Outer, call.Embedded, call.Method, advice)
}

// checkReceiver catches an embedded nil pointer in a build where refusePromoted finds nothing.
func checkReceiver(into bind.Ref, id string) error {
	if bind.Absent(into) {
		return fmt.Errorf("cannot read into a nil *%s; if a struct embeds it, give that field a name", id)
	}
	return nil
}
