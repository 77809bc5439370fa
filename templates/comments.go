package templates

import (
	godoc "go/doc/comment"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/plan"
)

const commentWidth = 96

// commentLines wraps paragraphs, and keeps their text from meaning anything to a tool.
func commentLines(doc plan.Doc) (lines []string) {
	for i, paragraph := range doc {
		if i > 0 {
			lines = append(lines, "//")
		}
		paragraph = printable.Line(paragraph)
		if 0 < i && i < len(doc)-1 && isHeading(paragraph) {
			paragraph += "."
		}
		line := "//"
		for word := range strings.FieldsSeq(paragraph) {
			if len(line)+len(word) > commentWidth && line != "//" {
				lines, line = append(lines, line), "//"
			}
			if line == "//" && (word == "#" || strings.HasPrefix(word, "+build")) {
				word = "'" + word + "'"
			}
			line += " " + word
		}
		lines = append(lines, line)
	}
	return lines
}

// isHeading reports whether godoc would make one of a paragraph that stands between two others.
// It does so with a short line that lacks a full stop.
func isHeading(paragraph string) bool {
	if len(paragraph) > commentWidth || strings.HasSuffix(paragraph, ".") || strings.HasPrefix(paragraph, "#") {
		return false
	}
	blocks := new(godoc.Parser).Parse("Before.\n\n" + paragraph + "\n\nAfter.").Content
	_, heading := blocks[1].(*godoc.Heading)
	return heading
}

func comment(g *jen.Group, doc plan.Doc) {
	for _, line := range commentLines(doc) {
		g.Comment(line)
	}
}
