package templates

import (
	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/plan"
)

func inXML(name string) *jen.Statement { return jen.Qual("encoding/xml", name) }

// printEncoding prints only the methods that a package can do without.
func printEncoding(f *file) (printed bool) {
	for _, s := range f.pkg.Structs {
		if s.Overrides {
			continue
		}
		for _, codec := range s.Codecs {
			f.codec(codec, s.Name)
			printed = true
		}
	}
	for _, s := range f.pkg.Simples {
		for _, codec := range s.Codecs {
			f.codec(codec, s.Name)
			printed = true
		}
	}
	return printed
}

func (f *file) codec(codec plan.Codec, typeName string) {
	name, id := string(codec), text(typeName)
	reader := func(doc string) *jen.Statement {
		return f.declare(name + " " + doc).Add(method(pointerTo(typeName), name))
	}
	// A writer takes its receiver by value, or the standard library would pass it over in a value
	// that has no address.
	writer := func(doc string) *jen.Statement {
		return f.declare(name + " " + doc).Add(method(jen.Id("v").Id(typeName), name))
	}
	// A method is one call and no more: the runtime can tell that it was promoted only if Go inlines it.
	forward := func(arguments ...jen.Code) jen.Code {
		return jen.Return(jen.Id(schemaVar).Dot(name + "As").Call(arguments...))
	}
	start := jen.Id("start").Add(inXML("StartElement"))
	switch codec {
	case plan.MarshalXML:
		writer("writes v as the schema says.").Params(jen.Id("e *").Add(inXML("Encoder")), start).Error().
			Block(forward(jen.Id("e, &start"), id, jen.Id("v")))
	case plan.UnmarshalXML:
		reader("reads v as the schema says.").Params(jen.Id("d *").Add(inXML("Decoder")), start).Error().
			Block(forward(jen.Id("d, &start"), id, jen.Id("v")))
	case plan.MarshalXMLAttr:
		writer("writes v as the schema says.").Params(jen.Id("name").Add(inXML("Name"))).Params(inXML("Attr"), jen.Error()).
			Block(forward(jen.Id("name"), id, jen.Id("&v")))
	case plan.UnmarshalXMLAttr:
		reader("reads v as the schema says.").Params(jen.Id("attr").Add(inXML("Attr"))).Error().
			Block(forward(jen.Id("attr"), id, jen.Id("v")))
	case plan.MarshalJSON:
		writer("writes v so that it can be read back whole.").Params().Params(jen.Id("[]byte, error")).Block(forward(id, jen.Id("&v")))
	case plan.UnmarshalJSON:
		reader("reads what MarshalJSON writes.").Params(jen.Id("text []byte")).Error().Block(forward(jen.Id("text"), id, jen.Id("v")))
	case plan.RefuseJSON:
		reason := "JSON would lose the derived types in a " + typeName + ", since its field MarshalJSON takes the method's name; --rename that field"
		writer("fails, so that encoding/json loses nothing.").Params().Params(jen.Id("[]byte, error")).
			Block(jen.Return(jen.Nil(), jen.Qual("errors", "New").Call(text(reason))))
	}
}
