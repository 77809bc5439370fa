package wsdl

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// boundOperation is an operation as a SOAP binding lists it.
type boundOperation struct {
	node *dom.Node
	// built is nil if it was passed over.
	built *Operation
}

// judge decides what is an error, by what the chosen operations reach.
func (l *loader) judge(contract *Contract) source.Diagnostics {
	patterns := strings.Fields(l.options.Operations)
	rules := findings.Rules{AllNeeded: !contract.HasWSDL, Lenient: l.options.Lenient, Strict: l.options.Strict}
	var others []boundOperation
	usable := false
	for _, o := range l.bound {
		if len(patterns) == 0 || slices.ContainsFunc(patterns, func(p string) bool { return matches(p, o.node.Get("name")) }) {
			rules.Needed, usable = append(rules.Needed, o.node), usable || o.built != nil
		} else {
			others = append(others, o)
		}
	}
	rules.OnlyNeeded = len(patterns) > 0 && len(rules.Needed) > 0
	// A stale binding or port harms no operation, unless it is the reason why there is none.
	// An import that cannot be read may hide operations too.
	if !usable {
		rules.Needed = slices.Concat(rules.Needed, l.stranded, l.unread)
	} else if len(patterns) == 0 && l.unread != nil {
		rules.Needed = append(rules.Needed, l.stranded...)
	}
	if !l.options.Lenient && others != nil {
		l.dropFaulty(contract, others)
	}
	return l.log.Judge(rules)
}

// dropFaulty makes sure that a caller who takes more operations than it chose gets no faulty one.
func (l *loader) dropFaulty(contract *Contract, operations []boundOperation) {
	var nodes []*dom.Node
	for _, o := range operations {
		nodes = append(nodes, o.node)
	}
	faulty, dropped := l.log.Faulty(nodes), map[*Operation]bool{}
	for _, o := range operations {
		dropped[o.built] = faulty[o.node]
	}
	for _, b := range contract.Bindings {
		b.Operations = slices.DeleteFunc(b.Operations, func(o *Operation) bool { return dropped[o] })
	}
}

// matches lets a pattern be written for the name as a programming language would spell it.
func matches(pattern, name string) bool {
	exactly, _ := path.Match(pattern, name) // a malformed pattern matches nothing
	loosely, _ := path.Match(loose(pattern, "*?[]^"), loose(name, ""))
	return exactly || loosely
}

// loose keeps only letters, in lower case, digits and the given characters.
func loose(text, keep string) string {
	if strings.Contains(text, "[") {
		keep += "-"
	}
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) || strings.ContainsRune(keep, c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)
}
