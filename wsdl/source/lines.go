package source

import (
	"bytes"
	"unicode/utf8"
)

// markEvery is how many bytes lie between two marks, and so the most that finding a place reads.
const markEvery = 1024

// mark is the line and column of an offset.
type mark struct{ line, column int }

func (m mark) after(text []byte) mark {
	if lines := bytes.Count(text, []byte{'\n'}); lines > 0 {
		m, text = mark{m.line + lines, 1}, text[bytes.LastIndexByte(text, '\n')+1:]
	}
	for _, c := range text {
		if utf8.RuneStart(c) {
			m.column++
		}
	}
	return m
}

// LineColumn counts from 1, and counts columns in characters.
func (p Position) LineColumn() (line, column int) {
	d := p.Document
	d.marking.Do(func() {
		d.marks = []mark{{1, 1}}
		for end := markEvery; end <= len(d.Text); end += markEvery {
			d.marks = append(d.marks, d.marks[len(d.marks)-1].after(d.Text[end-markEvery:end]))
		}
	})
	nearest := min(p.Offset/markEvery, len(d.marks)-1)
	m := d.marks[nearest].after(d.Text[nearest*markEvery : p.Offset])
	return m.line, m.column
}
