package xmlio

import (
	"cmp"
	"fmt"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlerr"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
)

// Limits bound what one document can make a reader do. A zero field takes its default.
type Limits struct {
	// Depth is how deep elements nest. The default is 512.
	Depth int
	// Attributes is how many attributes one element has. The default is 4096.
	Attributes int
	// Namespaces is how many namespaces one element declares. The default is 1024.
	Namespaces int
	// Expansion is how many bytes references (multiRef values, entities) can add to the
	// document's own size. The default is 16 MiB.
	Expansion int
	// Memory is how many bytes the values that are decoded from a document can take. The default
	// is 512 MiB or, if that is more, 8 times the size of the document.
	Memory int
}

// maxNamespaceName stops one long declaration from being copied for each use.
const maxNamespaceName = 2048

func (l Limits) withDefaults(size int) Limits {
	return Limits{
		Depth:      cmp.Or(l.Depth, budget.DefaultDepth),
		Attributes: cmp.Or(l.Attributes, 4096),
		Namespaces: cmp.Or(l.Namespaces, 1024),
		Expansion:  cmp.Or(l.Expansion, 16<<20),
		Memory:     cmp.Or(l.Memory, budget.ForMessage(size)),
	}
}

// ErrLimit matches, with [errors.Is], every refusal that is due to a limit.
var ErrLimit = xmlerr.ErrLimit

// Error is a place where a document is not well-formed, or passes a limit.
type Error struct {
	Line, Column int
	Err          error
}

// Error returns the place and the cause.
func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %v", e.Line, e.Column, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
