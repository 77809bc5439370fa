package lexical

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
)

// Attributes returns the attributes that an element would be written with, less any that has no text.
func Attributes(o model.Occurrence) model.Attributes {
	return func(yield func(model.Name, string) bool) {
		if o.Value == nil || !o.Type.HasAttrs() {
			return
		}
		for _, f := range o.Type.Attrs {
			if value := f.At(o.Value, 0); value != nil {
				t := f.Type.Ready()
				if text, err := Format(t, OrFixed(f, t, value), nil); err == nil && !yield(f.QName(), text) {
					return
				}
			}
		}
		for attr := range o.Type.OpenAttrs(o.Value) {
			if !yield(attr.Name, attr.Value) {
				return
			}
		}
	}
}

// QualifyType returns the name of a type as xsi:type has it. That can be one which XML does not allow, such as Order$Line.
func QualifyType(name model.Name, qualify func(model.Name) string) string {
	if xmlchar.IsNCName(name.Local) {
		return qualify(name)
	}
	return strings.TrimSuffix(qualify(model.Name{Space: name.Space, Local: "_"}), "_") + name.Local
}
