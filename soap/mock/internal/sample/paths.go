package sample

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// pathToken is a separator or a step of the paths of a [bind.Constraint].
var pathToken = regexp.MustCompile(`//|[/|]|@?(\{[^}]*\})?[^/|]+`)

// follow returns the nodes that a selector or a field reaches from n, each once.
func follow(n *node, paths string) (found []*node) {
	seen, at := map[*node]bool{}, []*node{n}
	for _, token := range append(pathToken.FindAllString(paths, -1), "|") {
		switch token {
		case "/", ".":
		case "//":
			at = slices.Collect(n.elements())
		case "|":
			for _, reached := range at {
				if !seen[reached] {
					seen[reached], found = true, append(found, reached)
				}
			}
			at = []*node{n}
		default:
			at = step(at, token)
		}
	}
	return found
}

func step(from []*node, test string) (to []*node) {
	test, isAttribute := strings.CutPrefix(test, "@")
	space, local := splitTest(test)
	for _, n := range from {
		below := n.children
		if isAttribute {
			below = n.attributes
		}
		for _, next := range below {
			if test == "*" || (next.name.Space == space && (local == "*" || next.name.Local == local)) {
				to = append(to, next)
			}
		}
	}
	return to
}

func splitTest(test string) (space, local string) {
	if end := strings.LastIndexByte(test, '}'); end > 0 {
		return test[1:end], test[end+1:]
	}
	return "", test
}

// addNames adds the local name of every step of the constraints.
func addNames(names map[string]bool, constraints []bind.Constraint) {
	for _, c := range constraints {
		for _, token := range pathToken.FindAllString(c.Selector+"|"+strings.Join(c.Fields, "|"), -1) {
			_, local := splitTest(strings.TrimPrefix(token, "@"))
			names[local] = true
		}
	}
}
