package xsdread

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// normalXPath returns the xpath of an xs:selector or xs:field in the form of [schema.IdentityConstraint].
// The names of elements are in defaultSpace unless they have a prefix.
func normalXPath(n *dom.Node, defaultSpace string) (string, error) {
	paths := strings.Split(n.Get("xpath"), "|")
	for i, path := range paths {
		var err error
		if paths[i], err = normalPath(n, path, defaultSpace); err != nil {
			return "", err
		}
	}
	return strings.Join(paths, "|"), nil
}

func normalPath(n *dom.Node, path, defaultSpace string) (string, error) {
	start := ""
	if before, after, found := strings.Cut(path, "//"); found && xmlchar.Trim(before) == "." {
		start, path = ".//", after
	}
	var steps []string
	written := strings.Split(path, "/")
	for i, step := range written {
		test, isAttribute := cutAxis(xmlchar.Trim(step))
		if isAttribute && (n.Name.Local != "field" || i < len(written)-1) {
			return "", errors.New("only the last step of a field can be an attribute")
		}
		if xmlchar.Trim(step) == "." {
			continue
		}
		if isAttribute {
			defaultSpace = ""
		}
		test, err := normalNameTest(n, test, defaultSpace)
		if err != nil {
			return "", err
		}
		if isAttribute {
			test = "@" + test
		}
		steps = append(steps, test)
	}
	return start + cmp.Or(strings.Join(steps, "/"), "."), nil
}

func cutAxis(step string) (test string, isAttribute bool) {
	if test, found := strings.CutPrefix(step, "@"); found {
		return xmlchar.Trim(test), true
	}
	axis, test, found := strings.Cut(step, "::")
	if axis = xmlchar.Trim(axis); found && (axis == "child" || axis == "attribute") {
		return xmlchar.Trim(test), axis == "attribute"
	}
	return step, false
}

// normalNameTest ignores the default namespace of the document, as XPath does.
func normalNameTest(n *dom.Node, test, defaultSpace string) (string, error) {
	prefix, local, prefixed := strings.Cut(test, ":")
	if !prefixed {
		local = test
	}
	if (local != "*" && !xmlchar.IsNCName(local)) || (prefixed && !xmlchar.IsNCName(prefix)) {
		return "", fmt.Errorf("the step %q is not in XML Schema's subset of XPath", test)
	}
	if test == "*" {
		return test, nil
	}
	name, err := n.Resolve(test)
	if !prefixed {
		name.Space = defaultSpace
	}
	if strings.Contains(name.Space, "}") {
		return "", fmt.Errorf("the namespace %q is not a URI", name.Space)
	}
	return name.String(), err
}
