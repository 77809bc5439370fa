// Package schematron checks documents against business rules that are written in ISO Schematron,
// such as those of the European e-invoice.
//
// [Load] compiles a rule set once. It reads includes, abstract patterns and rules, phases,
// variables, diagnostics and keys, with XPath 2.0 or 1.0 as the queryBinding says. Functions and
// variables can be written in XSLT, without templates and grouping. Whatever else a rule set needs
// is an error of Load, with its place. Checking reads no file and no URL.
package schematron

import (
	"io/fs"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Options adjust [Load]. The zero value is the usual choice.
type Options struct {
	// Phase names the phase whose patterns apply, or is "#ALL" for all patterns. The default is the
	// schema's defaultPhase, or else all.
	Phase string
	// Limits bound each document that is checked. Limits.Memory bounds its problems and its tree,
	// which takes about 64 bytes for each element, attribute and run of text.
	Limits xmlio.Limits
}

// Rules is a compiled rule set. It is safe for concurrent use.
type Rules struct {
	patterns []pattern
	limits   xmlio.Limits
	program  *xpath.Program
	idle     idleCheckers
}

// Load reads the rule set in the named file. It resolves includes, and constant arguments of
// document(), against the file that has them, within fsys.
func Load(fsys fs.FS, name string, options Options) (*Rules, error) {
	files := source.NewFiles(fsys)
	schema, err := files.Root(name)
	if err != nil {
		return nil, err
	}
	program := xpath.NewProgram(files.Document)
	patterns, err := compile(schema, options.Phase, program)
	if err != nil {
		return nil, err
	}
	return &Rules{patterns: patterns, limits: options.Limits, program: program}, nil
}

// Check applies the rules to a document in any character set. An error means that there is no
// verdict: it is an [*xmlio.Error] if the document is not well-formed, and matches [xmlio.ErrLimit]
// if the document passes a limit, or the rules take far more work than its size warrants.
//
// An assertion that cannot be evaluated, as when an amount is not a number, is a problem of
// severity [Error].
func (r *Rules) Check(document []byte) (Report, error) {
	c := r.idle.take()
	if c == nil {
		c = &checker{machine: r.program.NewMachine()}
	}
	defer r.idle.put(c)
	return c.check(r, document)
}

// CheckValue applies the rules to a generated value, as it would be encoded. The problems have no
// line or column. It does not check the value against its schema, as [xsd.Document.Validate] does.
func (r *Rules) CheckValue(root *xsd.Document) (Report, error) {
	document, err := root.Encode()
	if err != nil {
		return Report{}, err
	}
	report, err := r.Check(document)
	for i := range report.Problems {
		report.Problems[i].Line, report.Problems[i].Column = 0, 0
	}
	return report, err
}
