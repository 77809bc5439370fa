package xsd

import (
	"cmp"
	"fmt"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/internal/decode"
	"github.com/wsdlc/wsdlc/soap/internal/encode"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/internal/raw"
)

// Any returns the element as raw XML, to put it in a wildcard or to look at it without its type.
// An element that [ElementOf] describes gets an xsi:type, since no declaration gives its type.
func (d *Document) Any() (*Any, error) { return d.Outline(0) }

// Outline is like [Document.Any], but saves the cost of typed content that lies more than depth
// levels below the element. A depth of 0 leaves nothing out.
func (d *Document) Outline(depth int) (*Any, error) {
	if tree, ok := d.root.Value.(*Any); ok && d.isRaw() {
		return tree, nil
	}
	tree, err := d.buildTree(depth)
	if err == nil && isAdHoc(d.root.Field) && !d.root.Field.Type.Open {
		tree.Type = cmp.Or(tree.Type, d.root.Field.Type.Name)
	}
	return tree, err
}

func (d *Document) buildTree(depth int) (*Any, error) {
	if err := d.checkRoot(); err != nil {
		return nil, err
	}
	tree, encoder := new(Any), encode.Encoder{Options: encode.Options{Depth: depth}}
	if err := encoder.Encode(raw.NewBuilder(values{}.Raw(tree), d.root.Schema.Tables.Prefixes), &d.root, d.withLocations(nil)); err != nil {
		return nil, err
	}
	return tree, nil
}

// Convert reads a document again, leniently, as this element.
func (d Declaration) Convert(document *Document) (*Document, error) {
	f, err := d.field()
	if err != nil {
		return nil, err
	}
	if d.Type != "" && document.Name() != d.Name {
		f = f.Renamed(document.Name())
	}
	tree, isTree := document.root.Value.(*Any)
	if !isTree || !document.isRaw() || tree.Name != document.Name() || document.withLocations(nil) != nil {
		if tree, err = document.buildTree(0); err != nil {
			return nil, err
		}
	}
	return decodeTree(tree, document.root.Encoding, d.Schema.Model(), f)
}

// Typed reads raw XML as the type that its xsi:type names or its type alternatives choose, or else
// as the global element of its name. It does so leniently. Use a type switch on the document's Value, in which
// a simple value has the Go type of its built-in base, such as *string or *int32.
func (s *Schema) Typed(raw *Any) (*Document, error) {
	if raw == nil {
		return nil, errNoElement
	}
	t := s.Model().TypeByName(raw.Type)
	if raw.Type == (QName{}) && s.Model().Tables.XSD11 {
		t = s.Model().ChooseForRaw(values{}.Raw(raw))
	}
	if raw.Type == (QName{}) && t == nil {
		f := s.Model().Element(raw.Name)
		if f == nil {
			return nil, fmt.Errorf("the element %s has no xsi:type, and the schema does not declare it; name its type with xsd.ElementOf", raw.Name)
		}
		return decodeTree(raw, "", s.Model(), f)
	}
	if t == nil {
		return nil, fmt.Errorf("the schema has no type %s", raw.Type)
	}
	named := *raw
	named.Name = cmp.Or(raw.Name, QName{Local: "value"})
	f := model.NewExactField(named.Name, t)
	if t.Simple != nil && !t.Open {
		f.Type, f.New = builtinFor(t)
		named.Type = QName{}
	}
	document, err := decodeTree(&named, "", s.Model(), f)
	f.Field.Type = adHocPrefix // from here on, since the deviations of this reading are not hidden
	return document, err
}

func decodeTree(tree *Any, encoding string, s *model.Schema, f *model.Field) (*Document, error) {
	d, root := new(decode.Decoder), values{}.Raw(tree)
	d.Policy = decode.Policy{Lenient: true, Lossless: isAdHoc(f), Encoding: encoding}
	d.Limits.Memory = budget.ForOwnXML(raw.Size(root))
	if err := d.OpenRaw(root); err != nil {
		return nil, asDecodeError(err)
	}
	return decodeRoot(d, s, f)
}
