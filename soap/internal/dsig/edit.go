package dsig

import (
	"cmp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmldecl"
)

// Edit puts text in place of some bytes of a document.
type Edit struct {
	Span
	Text string
}

func insertion(offset int, text string) Edit { return Edit{Span{offset, offset}, text} }

func (e *Element) isEmptyTag() bool { return e.contentStart == e.End }

// AddAttrs adds attributes, which are written with a space before each.
func (e *Element) AddAttrs(attrs string) Edit {
	return insertion(e.Start+len("<")+len(e.Qualify(e.Name.Local)), attrs)
}

// Append adds content after what the element has.
func (e *Element) Append(content string) Edit {
	if e.isEmptyTag() {
		return Edit{Span{e.End - len("/>"), e.End}, ">" + content + "</" + e.Qualify(e.Name.Local) + ">"}
	}
	return insertion(e.contentEnd, content)
}

// Surround adds content before and after what the element has.
func (e *Element) Surround(before, after string) []Edit {
	if e.isEmptyTag() {
		return []Edit{e.Append(before + after)}
	}
	return []Edit{insertion(e.contentStart, before), e.Append(after)}
}

// Precede adds content just before the element.
func (e *Element) Precede(content string) Edit { return insertion(e.Start, content) }

// Apply returns a copy of data with edits that do not overlap.
func Apply(data []byte, edits ...Edit) []byte {
	size := len(data)
	for _, edit := range edits {
		size += len(edit.Text)
	}
	slices.SortStableFunc(edits, func(a, b Edit) int { return cmp.Compare(a.Start, b.Start) })
	out, copied := make([]byte, 0, size), 0
	for _, edit := range edits {
		out = append(append(out, data[copied:edit.Start]...), edit.Text...)
		copied = edit.End
	}
	return append(out, data[copied:]...)
}

var escaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// Escape makes text safe to write as content, or between double quotes.
func Escape(text string) string { return escaper.Replace(text) }

// Follow adds content just after the element.
func (e *Element) Follow(content string) Edit { return insertion(e.End, content) }

// SetContent puts content in place of what the element has.
func (e *Element) SetContent(content string) Edit {
	if e.isEmptyTag() {
		return e.Append(content)
	}
	return Edit{e.Content(), content}
}

// LabelledUTF8 returns a copy of a document that has been converted to UTF-8, with a declaration that says so.
func LabelledUTF8(document []byte) []byte {
	declared, offset := xmldecl.Encoding(document)
	if offset == 0 || strings.EqualFold(declared, "UTF-8") {
		return slices.Clone(document)
	}
	return Apply(document, Edit{Span{offset, offset + len(declared)}, "UTF-8"})
}

// Excerpt returns a copy of some bytes of the document, in which the given elements declare the
// namespaces that they inherit. All their ancestors must have been kept.
func (d *Document) Excerpt(span Span, tops ...*Element) []byte {
	var edits []Edit
	for _, top := range tops {
		edit := top.AddAttrs(top.Declarations(false))
		edits = append(edits, insertion(edit.Start-span.Start, edit.Text))
	}
	return Apply(d.Data[span.Start:span.End], edits...)
}
