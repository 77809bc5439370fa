// Package xmlio reads and writes namespace-aware XML 1.0.
//
// It is the layer under [github.com/wsdlc/wsdlc/soap/xsd]. Most programs meet only its
// [Limits], [Format] and [Error]; [Reader] and [Writer] are plumbing. The reader checks
// well-formedness in full and never fetches anything.
//
// It imports no other public package under soap.
package xmlio
