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
		return read(xsdread.Dialect{})
	case "1.1":
		return read(xsdread.Dialect{XSD11: true})
	case "":
	default:
		return nil, nil, fmt.Errorf("the version of XML Schema is %q, but it can only be 1.0 or 1.1", options.XSDVersion)
	}
	l, contract, err := read(xsdread.Dialect{})
	if err != nil {
		return nil, nil, err
	}
	signs, works := l.schemas.Signs(), contract.Diagnostics.Err() == nil
	switch {
	case !works && (signs.Features || signs.Conditions):
		return read(xsdread.Dialect{XSD11: true})
	case !signs.Features:
		return l, contract, nil
	}
	// The contract generates as 1.0, so reading it as 1.1 must neither change its types nor refuse it.
	l11, contract11, err := read(xsdread.Dialect{XSD11: true, KeepFallbacks: signs.ChangesTypes, WarnOfBadTests: true})
	if err != nil || contract11.Diagnostics.Err() == nil {
		return l11, contract11, err
	}
	return l, contract, nil // its warnings name what is not checked
}
