// Package repair makes XML that is nearly well-formed into XML. It mends only what has one
// meaning, and never supplies what is missing from a document that was cut off.
// It imports only internal/foundation.
package repair

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"
)

// Repair is one fault that was mended, at its place in the document as it came.
type Repair struct {
	Line, Column int
	// Value is the start of the text at fault.
	Value  string
	Reason string

	offset int
}

// MaxGrowth is how many bytes the repairs may add to a document. Nor does any byte become more than five.
const MaxGrowth = 16 << 20

const (
	maxListed    = 100 // repairs; one more entry counts the rest
	longestValue = 200
)

// XML mends a UTF-8 document in one pass, and leaves the argument as it is. The result has no XML
// declaration, and its lines keep their numbers. There are no repairs if none is needed, or if
// the document is past mending.
//
// root is the local name of the element to look for amid junk. If it is empty, the first element is the root.
func XML(document []byte, root string) (mended []byte, repairs []Repair) {
	m := mender{data: document, root: root, scope: scope{count: map[string]int{}, missing: map[string]string{}}}
	if !m.prolog() || !m.elements() || !m.epilog() || len(m.repairs) == 0 {
		return nil, nil
	}
	m.replace(len(document), len(document), "")
	return slices.Insert(m.out.Bytes(), m.rootNameEnd, m.scope.missingDeclarations()...), m.placedRepairs()
}

// mender reads a document from the left. Its methods that give a bool report whether there is still hope.
type mender struct {
	data []byte
	root string
	pos  int

	open  []openElement
	scope scope
	// unclosed has a bit for the offset of each HTML tag that nothing closes. It is nil until that matters.
	unclosed *big.Int

	out         bytes.Buffer // the mended form of data[:copied]
	copied      int
	rootNameEnd int // in out

	repairs  []Repair
	unlisted int
}

// replace puts text in the place of data[start:end]. Calls come in the order of the document.
func (m *mender) replace(start, end int, text string) {
	m.out.Write(m.data[m.copied:start])
	m.out.WriteString(text)
	m.copied = end
}

// blank takes data[start:end] out, but for its line breaks.
func (m *mender) blank(start, end int) {
	m.replace(start, end, m.lineBreaks(start, end))
}

func (m *mender) lineBreaks(start, end int) string {
	return strings.Repeat("\n", bytes.Count(m.data[start:end], []byte{'\n'}))
}

// mend replaces data[start:end], records why, and moves past it.
func (m *mender) mend(start, end int, text, reason string) {
	m.replace(start, end, text)
	m.note(start, end, reason)
	m.pos = end
}

func (m *mender) overgrown() bool { return m.out.Len()-m.copied > MaxGrowth }

func (m *mender) note(start, end int, reason string) {
	if len(m.repairs) == maxListed {
		m.unlisted++
		return
	}
	value := bytes.ToValidUTF8(m.data[start:min(end, start+longestValue)], nil)
	m.repairs = append(m.repairs, Repair{Value: string(value), Reason: reason, offset: start})
}

func (m *mender) placedRepairs() []Repair {
	slices.SortStableFunc(m.repairs, func(a, b Repair) int { return cmp.Compare(a.offset, b.offset) })
	line, column, offset := 1, 1, 0
	for i := range m.repairs {
		r := &m.repairs[i]
		passed := m.data[offset:r.offset]
		if last := bytes.LastIndexByte(passed, '\n'); last >= 0 {
			line += bytes.Count(passed, []byte{'\n'})
			column, passed = 1, passed[last+1:]
		}
		column += utf8.RuneCount(passed)
		r.Line, r.Column, offset = line, column, r.offset
	}
	if m.unlisted == 0 {
		return m.repairs
	}
	return append(m.repairs, Repair{Line: line, Column: column, Reason: fmt.Sprintf("%d more faults in the XML were mended", m.unlisted)})
}

func (m *mender) at(text string) bool { return hasPrefix(m.data[m.pos:], text) }

func hasPrefix(data []byte, text string) bool {
	return len(data) >= len(text) && string(data[:len(text)]) == text
}

func hasPrefixFold(data []byte, text string) bool {
	return len(data) >= len(text) && bytes.EqualFold(data[:len(text)], []byte(text))
}

// find returns the offset of the next occurrence of text, or -1.
func (m *mender) find(from int, text string) int {
	i := bytes.Index(m.data[from:], []byte(text))
	if i < 0 {
		return -1
	}
	return from + i
}
