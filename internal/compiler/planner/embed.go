package planner

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/wsdl/source"
)

// The text is in UTF-8 now, whatever its declaration says.
var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*>\s*`)

// embeddedDocuments gives the documents in the form of soap.Contract.
func embeddedDocuments(documents []*source.Document) (texts []string) {
	const endpoint = "\x00"
	for _, document := range documents {
		var text strings.Builder
		done := 0
		for _, link := range slices.SortedFunc(slices.Values(document.Links), func(a, b source.Link) int { return cmp.Compare(a.Offset, b.Offset) }) {
			if link.Offset < done {
				continue
			}
			text.Write(document.Text[done:link.Offset])
			if text.WriteString(endpoint); link.Target != nil {
				text.WriteString("?wsdl=" + strconv.Itoa(slices.Index(documents, link.Target)))
			}
			done = link.End
		}
		text.Write(document.Text[done:])
		texts = append(texts, xmlDeclaration.ReplaceAllString(strings.ReplaceAll(text.String(), "\r\n", "\n"), ""))
	}
	return texts
}
