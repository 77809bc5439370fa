package xpath

import (
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// Program is many expressions that share variables, functions and keys. Declare those first, then
// compile the expressions, and then call Finish. After that it is safe for concurrent use.
type Program struct {
	documents Documents
	scope     Scope
	globals   []*global
	functions map[signature]*userFunction
	declared  []*userFunction // in order, so that the first error is always the same
	keys      []*key

	names     []tree.Name // those that steps test, by slot
	nameSlots map[tree.Name]int
	fields    map[fieldKey]*field
	memos     int
	levels    int // how deep compiling is, through the variables that it has led to
	// hasOtherDocuments reports whether nodes can come from other documents than the one that is checked.
	hasOtherDocuments bool
}

// Documents returns the document that a constant argument of doc() or document() names. It is
// called while compiling.
type Documents func(reference, baseURI string) (*tree.Document, error)

// NewProgram returns an empty program. If documents is nil, no document is available to it.
func NewProgram(documents Documents) *Program {
	p := &Program{documents: documents, functions: map[signature]*userFunction{}, nameSlots: map[tree.Name]int{}, fields: map[fieldKey]*field{}}
	p.scope = Scope{program: p, globals: map[syntax.Name]*global{}}
	return p
}

// Finish compiles the variables, functions and keys.
func (p *Program) Finish() (err error) {
	defer value.Catch(&err)
	for _, g := range p.globals {
		g.compile()
	}
	for _, f := range p.declared {
		f.compile(&p.scope)
	}
	for _, k := range p.keys {
		k.compile(&p.scope)
	}
	return nil
}

// nameSlot returns the index under which a machine keeps a name's number in its document.
func (p *Program) nameSlot(name tree.Name) int {
	slot, known := p.nameSlots[name]
	if !known {
		slot = len(p.names)
		p.nameSlots[name], p.names = slot, append(p.names, name)
	}
	return slot
}

// Scope is a set of variables that have one value for a whole document.
type Scope struct {
	program *Program
	outer   *Scope
	globals map[syntax.Name]*global
}

// Scope returns the outermost scope.
func (p *Program) Scope() *Scope { return &p.scope }

// Inner returns a new scope within s.
func (s *Scope) Inner() *Scope {
	return &Scope{program: s.program, outer: s, globals: map[syntax.Name]*global{}}
}

// Define declares a variable, which is evaluated at the root when it is first needed. Outer scopes
// see it too, unless they have one of that name: rules rely on that, since XSLT has only one such scope.
func (s *Scope) Define(name syntax.Name, e syntax.Expr) {
	g := &global{scope: s, source: e}
	s.globals[name], s.program.globals = g, append(s.program.globals, g)
	for outer := s.outer; outer != nil && outer.globals[name] == nil; outer = outer.outer {
		outer.globals[name] = g
	}
}

func (s *Scope) lookup(name syntax.Name) *global {
	for ; s != nil; s = s.outer {
		if g := s.globals[name]; g != nil {
			return g
		}
	}
	return nil
}

// Block is expressions that are evaluated at the same context item, and share local variables.
type Block struct {
	compiler compiler
	lets     []*Code // by slot; nil for one that is not a Let's
}

// Block returns an empty block in s.
func (s *Scope) Block() *Block { return &Block{compiler: compiler{scope: s}} }

// Let declares a variable for the expressions that are compiled after it. It is evaluated when it is first needed.
func (b *Block) Let(name syntax.Name, e syntax.Expr) error {
	code, err := b.Compile(e)
	if err != nil {
		return err
	}
	slot := b.compiler.bind(name, code.yields)
	b.lets = append(append(b.lets, make([]*Code, slot-len(b.lets))...), code)
	return nil
}

// Compile compiles an expression of the block, which must lie in a *syntax.Source.
func (b *Block) Compile(e syntax.Expr) (code *Code, err error) {
	defer value.Catch(&err)
	return b.compiler.compile(e), nil
}
