package dsig

import (
	"fmt"
	"regexp"
	"strings"
)

const (
	xpathURI = "http://www.w3.org/TR/1999/REC-xpath-19991116"
	// filterURI names XPath Filter 2.0, and is also the namespace of its element.
	filterURI = "http://www.w3.org/2002/06/xmldsig-filter2"
)

// transformReader reads the transforms of one signature's references.
type transformReader struct {
	signature    *Element
	acceptsXPath bool
}

// read accepts the removal of signatures and then a canonical form, each if it is there.
func (t transformReader) read(transforms []*Element, r *Reference) (err error) {
	if t.acceptsXPath && r.Whole && len(transforms) > 1 && algorithmOf(transforms[0]) == inclusiveURI && t.removes(transforms[1]) {
		transforms = transforms[1:] // some signers start so, which leaves a whole document as it is
	}
	for ; len(transforms) > 0 && t.removes(transforms[0]); transforms = transforms[1:] {
		removed, err := removalBy(transforms[0])
		if err != nil {
			return err
		}
		r.Without, r.WithoutSignatures = t.signature.Span, r.WithoutSignatures || removed == everySignature
	}
	if len(transforms) > 0 {
		r.Form, err = readForm(transforms[0])
	}
	if err == nil && len(transforms) > 1 {
		err = fmt.Errorf("the transform %.100q is not accepted after a canonical form", algorithmOf(transforms[1]))
	}
	r.Form.comments = r.Form.comments && strings.HasPrefix(r.URI, "#xpointer(") // no other reference selects them
	return err
}

// removes reports whether a transform is of a kind that can leave out signatures.
func (t transformReader) removes(transform *Element) bool {
	algorithm := algorithmOf(transform)
	return algorithm == envelopedURI || (t.acceptsXPath && (algorithm == xpathURI || algorithm == filterURI))
}

// removal is what a transform leaves out.
type removal uint8

const (
	ownSignature removal = iota + 1
	everySignature
)

// signatureName stands for the name of a signature in a normalised expression. No XML can hold it.
const signatureName = "\x00"

// The expressions that are accepted, in normalised form. Those of the XPath transform say what to
// keep, and those of the filter what to subtract. The ones with here() are the standards' own.
var (
	keeping = map[string]removal{
		"not(ancestor-or-self::\x00)": everySignature,
		"count(ancestor-or-self::\x00|here()/ancestor::\x00[1])>count(ancestor-or-self::\x00)": ownSignature,
	}
	subtracting = map[string]removal{
		"/descendant::\x00": everySignature, "//\x00": everySignature, "here()/ancestor::\x00[1]": ownSignature,
	}
)

// removalBy recognises an expression and never evaluates one, since an expression that a sender
// chooses could leave out any part of a document, or run for ever.
func removalBy(transform *Element) (removal, error) {
	space, known := Space, keeping
	switch algorithmOf(transform) {
	case envelopedURI:
		return ownSignature, nil
	case filterURI:
		space, known = filterURI, subtracting
	}
	xpath, err := transform.Only(space, "XPath")
	if err != nil {
		return 0, fmt.Errorf("the transform %q is not accepted: %w", algorithmOf(transform), err)
	}
	const longestExpression = 1000
	if filter, _ := xpath.Attr("", "Filter"); (space == Space || filter == "subtract") && len(xpath.Text()) <= longestExpression {
		if removed := known[normalised(xpath)]; removed != 0 {
			return removed, nil
		}
	}
	return 0, fmt.Errorf("the XPath transform %.100q is not accepted, only one that leaves out signatures and nothing else", xpath.Text())
}

var (
	prefixedSignature = regexp.MustCompile(`[\pL_][\pL\pN_.-]*:Signature`)
	spacedSymbol      = regexp.MustCompile(`[ \t\r\n]*(::|//|[/()\[\]|>])[ \t\r\n]*`)
)

// normalised returns an expression without optional white space, and with signatureName for each
// name that stands for a signature, whatever its prefix.
func normalised(xpath *Element) string {
	resolved := prefixedSignature.ReplaceAllStringFunc(xpath.Text(), func(name string) string {
		if prefix, _, _ := strings.Cut(name, ":"); xpath.Lookup(prefix) == Space {
			return signatureName
		}
		return name
	})
	return spacedSymbol.ReplaceAllString(resolved, "$1")
}
