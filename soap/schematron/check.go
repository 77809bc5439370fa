package schematron

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/xmltree"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// checker checks one document at a time, and keeps its memory for the next.
type checker struct {
	parser  xmltree.Parser
	machine *xpath.Machine
	doc     *tree.Document
	// takenBy has, for each node, the number of the last pattern in which a rule has applied to it.
	takenBy  []int32
	matched  []tree.Node
	findings []finding
	applied  int
	memory   int // the bytes that are left for findings
	paths    xmltree.Paths
}

// finding is a problem with its node, by which findings are sorted.
type finding struct {
	Problem
	node tree.Node
}

// findingSize is about how many bytes a finding takes besides its texts.
const findingSize = 200

func (c *checker) check(rules *Rules, document []byte) (_ Report, err error) {
	defer c.parser.Release()
	if c.doc, err = c.parser.Parse(document, xmlio.Options{Limits: rules.limits, SkipExternalDoctype: true}); err != nil {
		return Report{}, err
	}
	c.machine.Reset(c.doc)
	c.takenBy = append(c.takenBy[:0], make([]int32, c.doc.Len())...)
	c.findings, c.applied, c.paths = c.findings[:0], 0, xmltree.Paths{Document: c.doc}
	c.memory = xmltree.Memory(rules.limits, document) - c.doc.Len()*tree.NodeSize
	for i, pattern := range rules.patterns {
		for _, r := range pattern {
			if err := c.applyRule(r, int32(i+1)); err != nil {
				return Report{}, err
			}
		}
	}
	return c.report(), nil
}

// tooCostly returns the error for a rule that has used up the budget.
func tooCostly(place string, err error) error {
	return fmt.Errorf("%w: checking stopped in the rule at %s: %w", xmlio.ErrLimit, place, err)
}

// applyRule applies a rule to the nodes of its context that no earlier rule of its pattern has taken.
func (c *checker) applyRule(r *rule, pattern int32) error {
	c.machine.Enter(r.contextBlock, value.Node(c.doc, c.doc.Root()))
	items, err := c.machine.Evaluate(r.context.Once())
	if errors.Is(err, value.ErrBudget) {
		return tooCostly(r.place, err)
	} else if err != nil {
		c.findings = append(c.findings, finding{Problem: Problem{Rule: r.id, Severity: Error, Path: "/", Message: "the context of the rule at " + r.place + " cannot be evaluated: " + err.Error()}})
	}
	c.matched = c.matched[:0]
	for i := range items {
		if n := c.ownNode(&items[i]); n != tree.None && c.takenBy[n] != pattern {
			c.matched, c.takenBy[n] = append(c.matched, n), pattern
		}
	}
	c.applied += len(c.matched)
	for _, n := range c.matched {
		c.machine.Enter(r.block, value.Node(c.doc, n))
		for i := range r.assertions {
			a := &r.assertions[i]
			if result, err := c.machine.Test(a.test); result == a.failsIf || err != nil {
				if err := c.record(a, n, err); err != nil {
					return tooCostly(a.place, err)
				}
			}
		}
	}
	return nil
}

// ownNode returns the node of the checked document that an item is, or None.
func (c *checker) ownNode(item *value.Item) tree.Node {
	if item.IsNode() {
		if doc, n := item.Node(); doc == c.doc {
			return n
		}
	}
	return tree.None
}

// record keeps an assertion that has failed at a node, or whose test has given testErr. It returns
// an error only if the budget or the memory is used up.
func (c *checker) record(a *assertion, n tree.Node, testErr error) error {
	if errors.Is(testErr, value.ErrBudget) {
		return testErr
	}
	message, err := c.message(a)
	if err != nil {
		return err
	}
	found := finding{Problem{Rule: a.id, Severity: a.severity, Message: message}, n}
	if testErr != nil {
		found.Severity, found.Message = Error, "the test cannot be evaluated: "+testErr.Error()+". "+message
	}
	if a.subject != nil {
		if items, _ := c.machine.Evaluate(a.subject); len(items) > 0 && c.ownNode(&items[0]) != tree.None {
			found.node = c.ownNode(&items[0]) // otherwise the context is the best place to name
		}
	}
	found.Path = c.paths.Of(found.node)
	if c.memory -= findingSize + len(found.Path) + len(found.Message); c.memory < 0 {
		return remedy.RaiseMemory.For(errors.New("the problems take too much memory"))
	}
	c.findings = append(c.findings, found)
	return nil
}

func (c *checker) message(a *assertion) (string, error) {
	var text strings.Builder
	for _, part := range a.message {
		if text.WriteString(part.text); part.code == nil {
			continue
		}
		items, err := c.machine.Evaluate(part.code)
		if errors.Is(err, value.ErrBudget) {
			return "", err
		} else if err != nil {
			fmt.Fprintf(&text, "[%v]", err)
		}
		for i := range items {
			text.WriteString(items[i].String())
		}
	}
	return cmp.Or(xmlchar.Collapse(text.String()), "see the rule at "+a.place), nil
}

func (c *checker) report() Report {
	slices.SortStableFunc(c.findings, func(a, b finding) int { return cmp.Compare(a.node, b.node) })
	report := Report{Applied: c.applied}
	for _, found := range c.findings {
		found.Line, found.Column = c.parser.Position(c.doc, found.node)
		report.Problems = append(report.Problems, found.Problem)
	}
	return report
}
