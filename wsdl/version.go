package wsdl

import (
	"context"
	"fmt"

	"github.com/wsdlc/wsdlc/wsdl/internal/library"
	"github.com/wsdlc/wsdlc/wsdl/internal/xsdread"
)

// readInItsVersion reads a contract in the version of XML Schema that the options name. If they
// name none, it reads it as 1.0, and again as 1.1 if it turns out to need that.
func readInItsVersion(ctx context.Context, entries []string, options Options) (*loader, *Contract, error) {
	received := new(library.Received)
	read := func(dialect xsdread.Dialect) (*loader, *Contract, error) {
		l := newLoader(options, dialect, received)
		contract, err := l.read(ctx, entries)
		if err == nil {
			contract.Diagnostics = l.judge(contract)
		}
		return l, contract, err
	}
	switch options.XSDVersion {
	case "1.0":
		return read(xsdread.Version10)
	case "1.1":
		return read(xsdread.Version11)
	case "":
	default:
		return nil, nil, fmt.Errorf("the version of XML Schema is %q, but it can only be 1.0 or 1.1", options.XSDVersion)
	}
	l, contract, err := read(xsdread.Version10)
	if err != nil {
		return nil, nil, err
	}
	switch signs, works := l.schemas.Signs(), contract.Diagnostics.Err() == nil; {
	case !signs.Features && (works || !signs.Conditions):
		return l, contract, nil
	case works && signs.Fallbacks:
		return read(xsdread.Version11KeepingFallbacks) // or code that was generated as 1.0 would lose types
	}
	return read(xsdread.Version11)
}
