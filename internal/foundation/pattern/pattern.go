// Package pattern translates XML Schema's regular expressions to Go's.
// Both the generator and the runtime use it.
package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
)

const (
	maxRepeat     = 1000 // the largest count that package regexp takes
	maxNesting    = 200
	maxTranslated = 1 << 20
)

// Compile returns a Go expression that matches the same whole strings as an XSD pattern.
func Compile(pattern string) (*regexp.Regexp, error) {
	translated, err := translate(pattern)
	if err != nil {
		return nil, err
	}
	return regexp.Compile(translated)
}

// Parse returns the syntax tree of what [Compile] compiles. It fails where Compile would, at less cost.
func Parse(pattern string) (*syntax.Regexp, error) {
	translated, err := translate(pattern)
	if err != nil {
		return nil, err
	}
	tree, err := syntax.Parse(translated, syntax.Perl)
	if err != nil {
		return nil, errors.New("it repeats or nests more than Go's regular expressions allow")
	}
	return tree, nil
}

func translate(pattern string) (string, error) {
	p := parser{rest: []rune(pattern)}
	body, err := p.branches(0)
	if err == nil && len(p.rest) > 0 {
		err = errors.New("unmatched ')'")
	}
	return `^(?:` + body + `)$`, err
}

type parser struct {
	rest []rune
}

func (p *parser) at(prefix string) bool {
	return len(p.rest) >= len(prefix) && string(p.rest[:len(prefix)]) == prefix
}

func (p *parser) take(prefix string) bool {
	if !p.at(prefix) {
		return false
	}
	p.rest = p.rest[len(prefix):]
	return true
}

func (p *parser) next() rune {
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

// until returns the text before the closing character, and moves past that.
func (p *parser) until(closing rune) (string, bool) {
	for i, c := range p.rest {
		if c == closing {
			text := string(p.rest[:i])
			p.rest = p.rest[i+1:]
			return text, true
		}
	}
	return "", false
}

func (p *parser) branches(depth int) (string, error) {
	if depth > maxNesting {
		return "", errors.New("groups nest too deeply")
	}
	var out strings.Builder
	for len(p.rest) > 0 && !p.at(")") {
		if p.take("|") {
			out.WriteByte('|')
			continue
		}
		atom, err := p.atom(depth)
		if err != nil {
			return "", err
		}
		piece, err := p.quantified(atom)
		if err != nil {
			return "", err
		}
		if out.WriteString(piece); out.Len() > maxTranslated {
			return "", errors.New("it is too large")
		}
	}
	return out.String(), nil
}

func (p *parser) atom(depth int) (string, error) {
	switch c := p.next(); c {
	case '(':
		inner, err := p.branches(depth + 1)
		if err == nil && !p.take(")") {
			err = errors.New("unmatched '('")
		}
		return "(?:" + inner + ")", err
	case '[':
		set, err := p.class(depth)
		return set.String(), err
	case '\\':
		set, err := p.escape()
		return set.String(), err
	case '.':
		return `[^\n\r]`, nil
	case '?', '*', '+':
		return "", fmt.Errorf("%q has nothing to repeat", c)
	default:
		return regexp.QuoteMeta(string(c)), nil
	}
}

func (p *parser) quantified(atom string) (string, error) {
	if p.at("?") || p.at("*") || p.at("+") {
		return atom + string(p.next()), nil
	}
	if !p.take("{") {
		return atom, nil
	}
	counts, closed := p.until('}')
	first, second, ranged := strings.Cut(counts, ",")
	if !ranged {
		second = first
	}
	least, err := strconv.ParseUint(first, 10, 31)
	most := least
	if err == nil && second != "" {
		most, err = strconv.ParseUint(second, 10, 31)
	}
	if !closed || err != nil || most < least {
		return "", fmt.Errorf("{%s} is not a count", counts)
	}
	if most > 100*maxRepeat {
		return "", fmt.Errorf("the count {%s} is too large", counts)
	}
	return repeat(atom, int(least), int(most), second == ""), nil
}

// repeat splits a count that is too large for Go into several that add up to it.
func repeat(atom string, least, most int, orMore bool) string {
	var out strings.Builder
	for ; most > maxRepeat; most -= maxRepeat {
		fmt.Fprintf(&out, "%s{%d,%d}", atom, min(least, maxRepeat), maxRepeat)
		least = max(least-maxRepeat, 0)
	}
	if orMore {
		fmt.Fprintf(&out, "%s{%d,}", atom, least)
	} else {
		fmt.Fprintf(&out, "%s{%d,%d}", atom, least, most)
	}
	return out.String()
}
