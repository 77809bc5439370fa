package main

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

//go:embed testdata/gsoap.cpp
var gsoapDriver []byte

// gsoapGenerate makes a client and a server, without sample messages.
func gsoapGenerate(contract string) [][]string {
	return [][]string{{"wsdl2h", "-o", "contract.h", contract}, {"soapcpp2", "-j", "-x", "-L", "-I/usr/share/gsoap/import", "contract.h"}}
}

func compareGSOAP(m scratch.Module) error {
	if err := need("wsdl2h", "soapcpp2", "g++"); err != nil {
		return err
	}
	contract, err := filepath.Abs(filepath.Join("..", contractFolder, "MS-OXWSURPT.wsdl"))
	if err == nil {
		err = m.Write("driver.cpp", gsoapDriver)
	}
	if err == nil {
		compile := []string{"g++", "-O2", "-o", "gsoap", "driver.cpp", "soapC.cpp", "soapExchangeServiceBindingProxy.cpp", "-lgsoap++"}
		_, err = running(m, append(gsoapGenerate(contract), compile)...)()
	}
	for i := 0; err == nil && i < len(tagCounts); i++ {
		var r *response
		if r, err = newResponse(tagCounts[i]); err == nil {
			err = m.Write("response.xml", r.envelope)
		}
		if err == nil {
			theirs := reporting(m, m.Path("gsoap"), "response.xml", strconv.Itoa(tagCounts[i]))
			err = compare(fmt.Sprintf("decode %d tags", tagCounts[i]), rounds, repeated(r.decode), "gSOAP", theirs)
		}
	}
	return err
}
