package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// CompileXPath returns the Go expression for a regular expression of XPath. That is an XSD pattern
// that matches anywhere, with anchors, capturing groups, reluctant quantifiers and flags.
func CompileXPath(expression, flags string) (*regexp.Regexp, error) {
	if unknown := strings.Trim(flags, "smixq"); unknown != "" {
		return nil, fmt.Errorf("%q is not a flag", unknown[:1])
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	var modes string
	for _, flag := range []string{"i", "m"} {
		if has(flag) {
			modes += "(?" + flag + ")"
		}
	}
	if has("q") {
		return regexp.Compile(modes + regexp.QuoteMeta(expression))
	}
	p := xpathParser{parser: parser{rest: []rune(expression)}, dotMatchesAll: has("s"), skipsSpace: has("x"), ignoresCase: has("i")}
	body, err := p.alternatives(0)
	if err != nil {
		return nil, err
	}
	if len(p.rest) > 0 {
		return nil, errors.New("unmatched ')'")
	}
	compiled, err := regexp.Compile(modes + body)
	if err != nil {
		return nil, errors.New("it repeats or nests more than Go's regular expressions allow")
	}
	return compiled, nil
}

type xpathParser struct {
	parser
	dotMatchesAll, skipsSpace, ignoresCase bool
}

func (p *xpathParser) skipSpace() {
	for p.skipsSpace && len(p.rest) > 0 && p.rest[0] <= ' ' && xmlchar.IsSpace(byte(p.rest[0])) {
		p.next()
	}
}

func (p *xpathParser) alternatives(depth int) (string, error) {
	if depth > maxNesting {
		return "", errors.New("groups nest too deeply")
	}
	var out strings.Builder
	for p.skipSpace(); len(p.rest) > 0 && !p.at(")"); p.skipSpace() {
		if p.take("|") {
			out.WriteByte('|')
			continue
		}
		piece, err := p.piece(depth)
		if err != nil {
			return "", err
		}
		if out.WriteString(piece); out.Len() > maxTranslated {
			return "", errors.New("it is too large")
		}
	}
	return out.String(), nil
}

// piece reads an atom and its quantifier.
func (p *xpathParser) piece(depth int) (string, error) {
	atom, err := p.xpathAtom(depth)
	if err != nil {
		return "", err
	}
	p.skipSpace()
	piece, err := p.quantified(atom)
	if piece != atom && p.take("?") {
		piece += "?"
	}
	return piece, err
}

func (p *xpathParser) xpathAtom(depth int) (string, error) {
	switch {
	case p.at("^") || p.at("$"):
		return "(?:" + string(p.next()) + ")", nil
	case p.dotMatchesAll && p.take("."):
		return "(?s:.)", nil
	case p.at(`\`) && len(p.rest) > 1 && p.rest[1] >= '1' && p.rest[1] <= '9':
		return "", errors.New("back-references are not supported")
	case p.ignoresCase && p.at(`\`): // the flag does not widen \p{Lu}
		atom, err := p.atom(depth)
		return "(?-i:" + atom + ")", err
	case p.ignoresCase && p.at("[^"): // Go must add the other case before it negates
		p.next()
		set, err := p.class(depth)
		return "[^" + set.complement().String()[1:], err
	case p.take("("):
		opening := "("
		if p.take("?:") {
			opening = "(?:"
		}
		inner, err := p.alternatives(depth + 1)
		if err == nil && !p.take(")") {
			err = errors.New("unmatched '('")
		}
		return opening + inner + ")", err
	}
	return p.atom(depth)
}
