// Package syntax parses XPath 2.0 into a tree of expressions whose names are resolved.
//
// It also reads let, ||, ! and => of XPath 3, which rules that were written against a newer
// processor use. A few expressions have no syntax: they are for callers that translate XSLT.
package syntax

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// FunctionSpace is the namespace of the function library.
const FunctionSpace = "http://www.w3.org/2005/xpath-functions"

// Name is an expanded name.
type Name struct{ Space, Local string }

// Expr is a pointer to one of the types below.
type Expr interface{ isExpr() }

type expr struct{}

func (expr) isExpr() {}

// Source is an expression with the text that it was parsed from.
type Source struct {
	expr
	Body Expr
	Text string
	Options
}

// Values and variables.
type (
	// Literal is a constant item.
	Literal struct {
		expr
		Value value.Item
	}
	// ContextItem is a full stop.
	ContextItem struct{ expr }
	// Sequence is a list with commas, or ().
	Sequence struct {
		expr
		Items []Expr
	}
	// Variable is a reference to one.
	Variable struct {
		expr
		Name   Name
		Offset int
	}
	// Call is a call of a function. Written is its name as the expression has it.
	Call struct {
		expr
		Name    Name
		Written string
		Args    []Expr
		Offset  int
	}
	// Binding is a for, let, some or every with one variable.
	Binding struct {
		expr
		Kind        BindingKind
		Name        Name
		Value, Body Expr
	}
	// If is a conditional.
	If struct {
		expr
		Condition, Then, Else Expr
	}
)

// LibraryCall returns a call of a function of the library.
func LibraryCall(name string, args ...Expr) *Call {
	return &Call{Name: Name{FunctionSpace, name}, Written: name, Args: args}
}

// BindingKind is the keyword of a Binding.
type BindingKind uint8

// The kinds of Binding.
const (
	For BindingKind = iota
	Let
	Some
	Every
)

// Operators.
type (
	// Binary is an operator that has no type of its own below.
	Binary struct {
		expr
		Op          Op
		Left, Right Expr
	}
	// Comparison is eq and its kin, or, if General, = and its kin.
	Comparison struct {
		expr
		Relation    value.Relation
		General     bool
		Left, Right Expr
	}
	// Arithmetic is +, -, *, div, idiv or mod.
	Arithmetic struct {
		expr
		Op          value.Operator
		Left, Right Expr
	}
	// Sign is a unary + or -.
	Sign struct {
		expr
		Negative bool
		Operand  Expr
	}
	// TypeOperation applies a type to an operand.
	TypeOperation struct {
		expr
		Op      TypeOp
		Operand Expr
		Type    SequenceType
	}
)

// Op is the operator of a Binary.
type Op uint8

// The operators of a Binary.
const (
	Or Op = iota
	And
	Is
	Precedes
	Follows
	To
	Union
	Intersect
	Except
	Map     // !
	ForEach // xsl:for-each, which is a Map that also sets current()
)

// TypeOp is the operator of a TypeOperation.
type TypeOp uint8

// The operators of a TypeOperation.
const (
	InstanceOf TypeOp = iota
	TreatAs
	CastableAs
	CastAs
	ConvertTo // as for the argument of a function: the attribute "as" of XSLT
)

// Paths.
type (
	// Root is the slash that starts a path.
	Root struct{ expr }
	// Path is two or more expressions with slashes between them.
	Path struct {
		expr
		Steps []Expr
	}
	// Step moves along an axis.
	Step struct {
		expr
		Axis       tree.Axis
		Test       NodeTest
		Predicates []Expr
	}
	// Filter is a predicate on anything but a Step.
	Filter struct {
		expr
		Base, Predicate Expr
	}
)

// NodeTest selects nodes by kind and name. An empty Local is any local name.
type NodeTest struct {
	Kind tree.Kind
	Name
	// HasSpace reports whether the namespace must be Space.
	HasSpace bool
	// TypeName, if set, is the local name of the built-in type that the node must have.
	TypeName string
	// Element, if set, tests the element of a document node.
	Element *NodeTest
}

// SequenceType is a type of items, and how many there may be.
type SequenceType struct {
	// Item is value.Absent for any item. For value.NodeType, Node says which nodes.
	Item value.Type
	Node NodeTest
	// Optional allows no item, Many allows several, and Empty allows nothing but none.
	Optional, Many, Empty bool
	// Written is the type as the expression has it.
	Written string
}
