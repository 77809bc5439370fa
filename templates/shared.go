package templates

import (
	"fmt"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func hexadecimal(n uint64) jen.Code { return jen.Id(fmt.Sprintf("%#016x", n)) }

func printShared(f *file) bool {
	f.importChecks()
	var extensions []jen.Code
	for _, s := range f.pkg.Structs {
		if s.Overrides {
			for _, codec := range s.Codecs {
				f.codec(codec, s.Name)
			}
		}
		if s.Imported == nil {
			continue
		}
		f.declare(s.Doc...).Type().Id(s.Name).Op("=").Add(goType(*s.Imported))
		switch i := s.Interface; {
		case i == nil:
		case i.Imported != nil:
			f.declare(i.Doc...).Type().Id(i.Name).Op("=").Add(goType(*i.Imported))
		default:
			f.family(s)
		}
		if s.Extended {
			extensions = append(extensions, jen.Id(schemaVar).Dot("Extend").Call(text(s.Table.ID), jen.Id("(*"+s.Name+")(nil)")))
		}
	}
	if len(extensions) > 0 {
		f.declare("These shared structs can hold types that their own package lacks, so their methods need this schema.").
			Func().Id("init").Params().Block(extensions...)
	}
	return len(f.pkg.Imports) > 0
}

func (f *file) importChecks() {
	for _, imported := range f.pkg.Imports {
		difference := jen.Qual(imported.Path, imported.Fingerprint.Constant).Op("^").Add(hexadecimal(imported.Fingerprint.Value))
		f.declare(fmt.Sprintf("This fails to compile if the types of %s are not those that this package expects. "+
			"Generate both again, from the same contract and with the same settings; wsdlc.yaml sees to that.", imported.Path)).
			Const().Id("_").Op("=").Op("-").Parens(difference)
	}
	if len(f.pkg.Identities) > 0 {
		f.declare("These fail to compile if two imported packages each have their own copy of a type. " +
			"Generate one of them with --import for the other. If one has --no-init, give this package that too.").
			Var().Defs(each(f.pkg.Identities, func(i plan.Identity) *jen.Statement {
			return jen.Id("_ *" + i.Name).Op("=").Parens(jen.Op("*").Add(goType(i.Same))).Call(jen.Nil())
		})...)
	}
}
