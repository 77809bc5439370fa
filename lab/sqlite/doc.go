// Package sqlite tests the values of package xsd against a real database. It is a module of its
// own, so that users of wsdlc do not download the driver. The driver is slow to optimise, so run
//
//	go test -vet=off -gcflags='modernc.org/...=-N -l' .
package sqlite
