package planner

import (
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/sharing"
	"github.com/wsdlc/wsdlc/internal/compiler/planner/internal/survey"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

func (b *builder) simple(t *survey.Type) *plan.Simple {
	held, named := b.storage.Simple(t), b.names.Types[t]
	s := &plan.Simple{
		Table: bind.Simple{ID: named.ID, Space: t.Name.Space, Name: t.Name.Local, Base: b.id(t.Base), Item: b.id(t.Item), Facets: bind.Facets(t.Facets)},
		Type:  b.simpleType(held), Underlying: b.underlyingType(held), Access: held.Access, Values: named.Values, Parser: named.Parser,
	}
	s.Table.Assertions = assertions(t)
	for _, member := range t.Members {
		s.Table.Members = append(s.Table.Members, b.id(member))
	}
	if t.IsDeclared() {
		s.Name, s.Alias, s.Doc = named.ID, held.Alias, b.docs.simpleDoc(t)
		if s.Imported = b.importedAs(sharing.Unit{Type: t}); s.Imported == nil {
			s.Codecs = b.codecs.ofSimple(t)
		}
	}
	for i, c := range held.Constants {
		s.Constants = append(s.Constants, &plan.Constant{Name: named.Constants[i], Doc: paragraphs(c.Documentation), Value: c.Value})
	}
	return s
}
