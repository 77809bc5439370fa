package syntax

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Expressions that XPath has no syntax for. They are for callers that translate XSLT.
type (
	// Text makes a text node of the string values of Content.
	Text struct {
		expr
		Content   Expr
		Separator string
	}
	// Construct makes a document node, an element or an attribute. The content of an attribute is
	// at most one item. That of the others is copied.
	Construct struct {
		expr
		Kind    tree.Kind
		Name    value.Name
		Content Expr
	}
	// Sort orders Items by the first key, then by the second, and so on. It is stable.
	Sort struct {
		expr
		Items Expr
		Keys  []SortKey
	}
	// AnalyzeString evaluates Matching at each match of Regex in Input, and NonMatching at each
	// piece in between.
	AnalyzeString struct {
		expr
		Input, Regex, Flags   Expr
		Matching, NonMatching Expr
	}
	// PatternPredicate is a predicate of a pattern, which is false where Body has a dynamic error.
	PatternPredicate struct {
		expr
		Body Expr
		// Final reports whether it tests the very node that the pattern matches.
		Final bool
	}
)

// SortKey is one key of a Sort. Value is evaluated at each item.
type SortKey struct {
	Value      Expr
	Descending bool
}
