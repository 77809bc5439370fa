package main

import (
	"errors"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

func measureGrowth(m scratch.Module) error {
	small, errSmall := newResponse(1002)
	large, errLarge := newResponse(10020)
	if err := errors.Join(errSmall, errLarge); err != nil {
		return err
	}
	return errors.Join(
		reportGrowth("decode 10× the message", small.decode, large.decode),
		reportGrowth("encode 10× the message", small.encode, large.encode),
		reportGrowth("encode 10× the message to a writer", small.encodeToWriter, large.encodeToWriter),
		reportGrowth("validate 10× the message", small.ours.Validate, large.ours.Validate),
		contractGrowth(m),
	)
}

func reportGrowth(work string, small, large func() error) error {
	a, b, err := alternate(rounds, repeated(small), repeated(large))
	x, errSmall := allocated(small)
	y, errLarge := allocated(large)
	report(work, "%5.1f× the time, %.1f× the bytes allocated", float64(b)/float64(a), y/max(x, 1))
	return errors.Join(err, errSmall, errLarge)
}

// syntheticSchema has types that extend, contain and refer back to each other.
func syntheticSchema(types int) []byte {
	text := []byte(`<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">`)
	for i := range types {
		text = fmt.Appendf(text, `
<simpleType name="Code%[1]d"><restriction base="string"><enumeration value="a"/><enumeration value="b"/></restriction></simpleType>
<complexType name="Base%[1]d"><sequence><element name="id" type="long"/><element name="code" type="t:Code%[1]d"/></sequence></complexType>
<complexType name="Type%[1]d"><complexContent><extension base="t:Base%[1]d"><choice maxOccurs="unbounded">
<element name="parent" type="t:Base%[2]d"/><element name="when" type="dateTime"/></choice></extension></complexContent></complexType>
<element name="root%[1]d" type="t:Type%[1]d"/>`, i, i/2)
	}
	return append(text, "</schema>"...)
}

func contractGrowth(m scratch.Module) error {
	small, large := []string{m.Path("wsdlc"), "generate", "small.xsd", "-o", "small"}, []string{m.Path("wsdlc"), "generate", "large.xsd", "-o", "large"}
	if err := errors.Join(m.Write("small.xsd", syntheticSchema(500)), m.Write("large.xsd", syntheticSchema(5000))); err != nil {
		return err
	}
	return reportProcessGrowth(m, "generate 10× the contract", small, large)
}

func reportProcessGrowth(m scratch.Module, work string, small, large []string) error {
	a, b, err := alternate(3, running(m, small), running(m, large))
	_, x, errSmall := peak(m, small...)
	_, y, errLarge := peak(m, large...)
	if err = errors.Join(err, errSmall, errLarge); err == nil {
		report(work, "%5.1f× the time, %.1f× the peak memory", float64(b)/float64(a), y/x)
	}
	return err
}
