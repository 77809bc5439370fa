package pattern

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// Regexp is a regular expression of XPath. That is an XSD pattern that matches anywhere, with anchors,
// capturing groups, back-references, reluctant quantifiers and flags. It is safe for concurrent use.
type Regexp struct {
	linear *regexp.Regexp
	// program, if there are back-references, takes the place of linear.
	program *syntax.Prog
	// groups has the index in program of each group, and references that of the group that each reference repeats.
	groups      []int
	references  map[int]int
	ignoresCase bool
}

// CompileXPath compiles a regular expression of XPath.
func CompileXPath(expression, flags string) (*Regexp, error) {
	if unknown := strings.Trim(flags, "smixq"); unknown != "" {
		return nil, fmt.Errorf("%q is not a flag", unknown[:1])
	}
	has := func(flag string) bool { return strings.Contains(flags, flag) }
	r := &Regexp{references: map[int]int{}, ignoresCase: has("i")}
	p := xpathParser{parser: parser{rest: []rune(expression)}, Regexp: r, dotMatchesAll: has("s"), skipsSpace: has("x")}
	translated, err := regexp.QuoteMeta(expression), error(nil)
	if !has("q") {
		if translated, err = p.alternatives(0); err == nil && len(p.rest) > 0 {
			err = errors.New("unmatched ')'")
		}
	}
	if err != nil {
		return nil, err
	}
	for _, flag := range []string{"i", "m"} {
		if has(flag) {
			translated = "(?" + flag + ")" + translated
		}
	}
	if r.linear, err = regexp.Compile(translated); err != nil || r.linear.NumSubexp() != p.captures() {
		return nil, errors.New("it repeats or nests more than Go's regular expressions allow")
	}
	if len(r.references) > 0 {
		tree, _ := syntax.Parse(translated, syntax.Perl) // it has just been compiled
		r.program, err = syntax.Compile(tree.Simplify())
		r.program.NumCap = 2 * (1 + p.captures()) // Simplify drops a group that is repeated zero times
	}
	return r, err
}

// Groups returns the number of capturing groups.
func (r *Regexp) Groups() int { return len(r.groups) }

// Matches reports whether any part of text matches. It tells spend of the work, and spend may end it by a panic.
func (r *Regexp) Matches(text string, spend func(steps int)) bool {
	if r.program != nil {
		return r.FindAll(text, 1, spend) != nil
	}
	spend(stepsPerByte * len(text))
	return r.linear.MatchString(text)
}

// FindAll returns the offsets of up to limit matches and their groups, as package regexp does.
func (r *Regexp) FindAll(text string, limit int, spend func(steps int)) [][]int {
	if r.program != nil {
		return r.findAllByBacktracking(text, limit, spend)
	}
	spend(stepsPerByte * len(text))
	return r.linear.FindAllStringSubmatchIndex(text, limit)
}

const stepsPerByte = 8

// xpathParser translates an expression, and notes its groups in Regexp.
type xpathParser struct {
	parser
	*Regexp
	dotMatchesAll, skipsSpace bool
}

// captures returns how many groups the translation has so far.
func (p *xpathParser) captures() int { return len(p.groups) + len(p.references) }

// reference reads the number after a backslash, of which further digits are a part as long as there is such a group.
func (p *xpathParser) reference() (string, error) {
	group := int(p.next() - '0')
	for len(p.rest) > 0 && p.rest[0] >= '0' && p.rest[0] <= '9' && 10*group+int(p.rest[0]-'0') <= len(p.groups) {
		group = 10*group + int(p.next()-'0')
	}
	if group > len(p.groups) {
		return "", fmt.Errorf(`no group comes before \%d`, group)
	}
	capture := 1 + p.captures()
	p.references[capture] = p.groups[group-1]
	return "()", nil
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
		p.next()
		return p.reference()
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
		} else {
			p.groups = append(p.groups, 1+p.captures())
		}
		inner, err := p.alternatives(depth + 1)
		if err == nil && !p.take(")") {
			err = errors.New("unmatched '('")
		}
		return opening + inner + ")", err
	}
	return p.atom(depth)
}
