// Package dsig makes and checks XML signatures, for wsse and xmlsig. It reads with xmlio, as the
// decoder does, so that the two cannot disagree on what a document says. It builds no tree of
// signed content, and puts a signature into a document without changing its other bytes.
//
// It does not use goxmldsig, whose canonical forms are wrong for some documents and cost too much
// for others. The tests in lab/interop/signatures show both, and hold the two equal elsewhere.
//
// It imports xmlio and reference.
package dsig

// Space is the namespace of XML Signature.
const Space = "http://www.w3.org/2000/09/xmldsig#"

// UtilitySpace is the namespace of the attribute wsu:Id.
const UtilitySpace = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd"
