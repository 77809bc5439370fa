package xsdread

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/schema"
)

// testBuilder builds what XML Schema 1.1 says in XPath: assertions and type alternatives.
type testBuilder struct {
	*builders
	warnOnly bool // see [Dialect.WarnOfBadTests]
}

// assertions reads the children of one kind, xs:assert or xs:assertion.
func (b *testBuilder) assertions(at site, parent *dom.Node, kind string) (tests []schema.Test) {
	for n := range parent.All(ns.Schema, kind) {
		if test, usable := b.test(at, n, "value"); usable {
			tests = append(tests, test)
		}
	}
	return tests
}

// addAlternatives reads those of an element. Where a simple type has a complex alternative, the
// element gets xs:anyType, and its declared type becomes the last alternative.
func (b *testBuilder) addAlternatives(at site, declaration *dom.Node, e *schema.Element) {
	for n := range declaration.All(ns.Schema, "alternative") {
		t, declared := b.types.declaredType(at.inside("Alternative"), n, "type")
		if !declared {
			b.log.Mistake(n.Position, findings.PassedOver, "the alternative has no type")
		}
		alternative, usable := schema.Alternative{Type: t}, t != nil
		if usable && n.Has("test") {
			alternative.Test, usable = b.test(at, n)
		}
		if usable {
			b.later = append(b.later, func() { b.addAlternative(n, e, alternative) })
		}
	}
	if declaration.Child(ns.Schema, "alternative") != nil {
		b.later = append(b.later, func() { b.makeRoomForAttributes(e) })
	}
}

func (b *testBuilder) addAlternative(n *dom.Node, e *schema.Element, a schema.Alternative) {
	switch {
	case hasDefaultAlternative(e):
		b.log.Warn(n.Position, "the alternative follows one that has no test, and was passed over")
	case !canStandFor(a.Type, e.Type):
		b.log.Mistake(n.Position, findings.PassedOver, "the type of the alternative is not derived from that of the element %s", e.Name.Local)
	default:
		e.Alternatives = append(e.Alternatives, a)
	}
}

func hasDefaultAlternative(e *schema.Element) bool {
	return len(e.Alternatives) > 0 && e.Alternatives[len(e.Alternatives)-1].Test.XPath == ""
}

// canStandFor checks as much of a derivation as decides whether Go can hold the value.
func canStandFor(t, declared *schema.Type) bool {
	switch {
	case t.Builtin && t.Name.Local == "error", declared.Builtin && declared.Complex:
		return true
	case !declared.Complex:
		return !t.Complex || t.Value != nil
	}
	for t != nil && t != declared {
		t = t.Base
	}
	return t != nil
}

func (b *testBuilder) makeRoomForAttributes(e *schema.Element) {
	if e.Type.Complex || !slices.ContainsFunc(e.Alternatives, func(a schema.Alternative) bool { return a.Type.Complex }) {
		return
	}
	if !hasDefaultAlternative(e) {
		e.Alternatives = append(e.Alternatives, schema.Alternative{Type: e.Type})
	}
	e.Type = b.index.builtinType("anyType")
}

var prefixInXPath = regexp.MustCompile(`([\pL_][\pL\pN\pM_.-]*):`)

// test reads the expression of an element, and reports whether it can be evaluated.
func (b *testBuilder) test(at site, n *dom.Node, variables ...string) (test schema.Test, usable bool) {
	if test.XPath = n.Get("test"); test.XPath == "" {
		b.reportTest(n, "the %s has no test", n.Name.Local)
		return test, false
	}
	options := xpath.Options{Namespaces: n.Lookup, DefaultNamespace: xpathDefaultNamespace(at, n), Variables: variables}
	if options.DefaultNamespace != "" {
		test.Namespaces = []xmlio.Namespace{{URI: options.DefaultNamespace}}
	}
	seen := map[string]bool{}
	for _, match := range prefixInXPath.FindAllStringSubmatch(test.XPath, -1) {
		if uri, bound := n.Lookup(match[1]); bound && !seen[match[1]] {
			seen[match[1]], test.Namespaces = true, append(test.Namespaces, xmlio.Namespace{Prefix: match[1], URI: uri})
		}
	}
	if !b.log.Spend(n.Position, 1+len(test.XPath)/scansPerUnit) {
		return test, false
	}
	_, err := xpath.Compile(test.XPath, options)
	if err != nil {
		b.reportTest(n, "the test of the %s cannot be evaluated: %v", n.Name.Local, err)
		return test, false
	}
	if b.warnOnly && n.Name.Local == "assert" && options.DefaultNamespace == "" {
		// Such a test never finds the child, and so would refuse messages that passed without it.
		if child := qualifiedChildAmong(at, n.Parent, bareNames(test.XPath)); child != "" {
			b.log.Warn(n.At("test"), "the assert names %s with no namespace, though that element has one; it is not checked", child).Hint =
				`give the name a prefix, or set xpathDefaultNamespace="##targetNamespace"`
			return test, false
		}
	}
	return test, true
}

var wordInXPath = regexp.MustCompile(`'[^']*'|"[^"]*"|(?:attribute::|[@$*])?:?[\pL_][\pL\pN\pM_.-]*(?:::|:[\pL\pN\pM_.*-]+|\s*\()?`)

// bareNames returns the words of an expression, among which the names of elements with no prefix stand alone.
func bareNames(expression string) map[string]bool {
	words := map[string]bool{}
	for _, word := range wordInXPath.FindAllString(expression, -1) {
		words[word] = true
	}
	return words
}

// qualifiedChildAmong returns one of the names that an element below parent has together with a namespace, or "".
func qualifiedChildAmong(at site, parent *dom.Node, names map[string]bool) string {
	for _, n := range parent.Children {
		if n.Name.Local != "element" {
			if found := qualifiedChildAmong(at, n, names); found != "" {
				return found
			}
			continue
		}
		name := schema.Name{Local: n.Get("name")}
		if n.Has("ref") {
			name, _ = n.Resolve(n.Get("ref")) // a faulty reference is reported where it is read
		} else if cmp.Or(n.Get("form"), at.document.root.Get("elementFormDefault")) == "qualified" {
			name.Space = at.document.space
		}
		if name.Space != "" && names[name.Local] {
			return name.Local
		}
	}
	return ""
}

// reportTest reports a test that is left out.
func (b *testBuilder) reportTest(n *dom.Node, format string, args ...any) {
	if b.warnOnly && n.Name.Local != "alternative" {
		b.log.Warn(n.At("test"), format+"; it is not checked", args...)
		return
	}
	b.log.Mistake(n.At("test"), findings.PassedOver, format, args...)
}

// xpathDefaultNamespace returns the namespace of the names that have no prefix in an element's XPath.
func xpathDefaultNamespace(at site, n *dom.Node) string {
	const attribute = "xpathDefaultNamespace"
	written := at.document.root.Get(attribute)
	if n.Has(attribute) {
		written = n.Get(attribute)
	}
	switch cmp.Or(written, "##local") {
	case "##local":
		return ""
	case "##targetNamespace":
		return at.document.space
	case "##defaultNamespace":
		space, _ := n.Lookup("")
		return space
	}
	return written
}
