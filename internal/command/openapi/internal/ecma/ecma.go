// Package ecma translates the patterns of XML Schema to the dialect of JSON Schema, which is
// ECMA-262 with the flag u. What it writes means the same to Go's regexp, so that validators which
// are written in Go agree.
package ecma

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/pattern"
)

// Translate returns an expression that matches the strings which any of the patterns matches whole.
// It fails for a pattern that the runtime does not check either.
func Translate(patterns ...string) (string, error) {
	branches := make([]string, len(patterns))
	for i, text := range patterns {
		tree, err := pattern.Parse(text)
		if err != nil {
			return "", err
		}
		branches[i] = expression(tree)
	}
	if len(branches) == 1 {
		return "^" + branches[0] + "$", nil
	}
	return "^(?:" + strings.Join(branches, "|") + ")$", nil
}

// expression returns text that can stand in a sequence. It leaves out the anchors at the two ends,
// which are the only ones that a tree has.
func expression(node *syntax.Regexp) string {
	switch node.Op {
	case syntax.OpLiteral:
		return literal(node)
	case syntax.OpCharClass:
		return class(node.Rune)
	case syntax.OpAnyChar:
		return anyCharacter
	case syntax.OpAnyCharNotNL:
		return `[^\n]`
	case syntax.OpNoMatch:
		return noCharacter
	case syntax.OpConcat, syntax.OpCapture:
		return strings.Join(expressions(node.Sub), "")
	case syntax.OpAlternate:
		return "(?:" + strings.Join(expressions(node.Sub), "|") + ")"
	case syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat:
		return atom(node.Sub[0]) + quantifier(node)
	}
	return ""
}

func expressions(nodes []*syntax.Regexp) (texts []string) {
	for _, node := range nodes {
		texts = append(texts, expression(node))
	}
	return texts
}

// atom returns text that a quantifier can follow.
func atom(node *syntax.Regexp) string {
	if node.Op == syntax.OpCharClass || node.Op == syntax.OpAlternate || (node.Op == syntax.OpLiteral && len(node.Rune) == 1) {
		return expression(node)
	}
	return "(?:" + expression(node) + ")"
}

func quantifier(node *syntax.Regexp) string {
	switch {
	case node.Op == syntax.OpStar:
		return "*"
	case node.Op == syntax.OpPlus:
		return "+"
	case node.Op == syntax.OpQuest:
		return "?"
	case node.Max < 0:
		return fmt.Sprintf("{%d,}", node.Min)
	case node.Max == node.Min:
		return fmt.Sprintf("{%d}", node.Min)
	}
	return fmt.Sprintf("{%d,%d}", node.Min, node.Max)
}

// literal undoes the parser's habit of turning a class such as [Aa] into a letter of either case.
func literal(node *syntax.Regexp) string {
	var out strings.Builder
	for _, c := range node.Rune {
		if node.Flags&syntax.FoldCase != 0 && unicode.SimpleFold(c) != c {
			out.WriteString("[" + string(c) + string(unicode.SimpleFold(c)) + "]")
		} else {
			out.WriteString(escape(c, `\^$.*+?()[]{}|`))
		}
	}
	return out.String()
}

// escape writes a character above U+00FF as itself, since the dialects share no escape for it.
func escape(c rune, special string) string {
	switch i := strings.IndexRune("\n\r\t", c); {
	case i >= 0:
		return `\` + "nrt"[i:i+1]
	case c <= unicode.MaxLatin1 && !unicode.IsPrint(c):
		return fmt.Sprintf(`\x%02X`, c)
	case strings.ContainsRune(special, c):
		return `\` + string(c)
	}
	return string(c)
}
