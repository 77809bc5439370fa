package planner

import (
	"fmt"
	"hash/fnv"
	"io"
	"strings"

	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// fingerprint sums up all that an importing package relies on: each type's name, fields and
// rules. It leaves out comments, services, and which types are themselves imported.
//
// Packages that different releases generated must agree on it, so it names each part that it takes.
func fingerprint(pkg *plan.Package) uint64 {
	w := fnv.New64a()
	for _, s := range pkg.Simples {
		t, f := s.Table, s.Table.Facets
		writeWords(w, t.ID, t.Space, t.Name, t.Base, t.Item, s.Type.String(), s.Underlying.String())
		writeWords(w, t.Members...)
		writeWords(w, f.Enumeration...)
		writeWords(w, f.Patterns...)
		writeWords(w, f.Length, f.MinLength, f.MaxLength, f.MinInclusive, f.MinExclusive, f.MaxInclusive, f.MaxExclusive,
			f.TotalDigits, f.FractionDigits, f.WhiteSpace)
		if f.ExplicitTimezone != "" {
			writeWords(w, f.ExplicitTimezone)
		}
		writeTests(w, t.Assertions...)
	}
	for _, s := range pkg.Structs {
		t := s.Table
		writeWords(w, t.ID, t.Space, t.Name, t.Base, t.Model, s.Embeds, fmt.Sprint(t.Is, s.Polymorphic))
		writeTests(w, t.Assertions...)
		if s.Interface != nil {
			writeWords(w, s.Interface.Name, s.Interface.Accessor)
		}
		for _, field := range s.Fields {
			writeField(w, field)
		}
	}
	return w.Sum64()
}

func writeField(w io.Writer, field *plan.Field) {
	t := field.Table
	writeWords(w, field.Name, field.Type.String(), t.Space, t.Name, t.Type, t.Value, fmt.Sprint(t.Kind, t.Is))
	writeWords(w, t.Spaces...)
	if t.NotNames != nil {
		writeWords(w, t.NotNames...)
	}
	for _, a := range t.Alternatives {
		writeWords(w, a.Type)
		writeTests(w, a.Test)
	}
	for _, c := range t.Constraints {
		writeWords(w, append([]string{c.Name, c.Refer, c.Selector, fmt.Sprint(c.Key)}, c.Fields...)...)
	}
}

func writeTests(w io.Writer, tests ...bind.Test) {
	for _, test := range tests {
		writeWords(w, test.XPath)
		for _, n := range test.Namespaces {
			writeWords(w, n.Prefix, n.URI)
		}
	}
}

// writeWords separates them with characters that XML cannot hold.
func writeWords(w io.Writer, words ...string) {
	_, _ = io.WriteString(w, strings.Join(words, "\x00")+"\x01") // a hash takes any write
}
