package pattern

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// class reads a bracketed class whose '[' has been taken.
func (p *parser) class(depth int) (runeSet, error) {
	if depth > maxNesting {
		return nil, errors.New("classes nest too deeply")
	}
	negated := p.take("^")
	var members, removed runeSet
	for first := true; first || !p.take("]"); first = false {
		var err error
		switch {
		case len(p.rest) == 0:
			return nil, errors.New("unmatched '['")
		case !first && p.take("-["):
			if removed, err = p.class(depth + 1); err == nil && !p.at("]") {
				err = errors.New("a subtraction must end its class")
			}
		default:
			var part runeSet
			part, err = p.classPart()
			members = append(members, part...)
		}
		if err != nil {
			return nil, err
		}
	}
	if members = union(members); negated {
		members = members.complement()
	}
	return union(members.complement(), removed).complement(), nil
}

func (p *parser) classPart() (runeSet, error) {
	from, err := p.classAtom()
	if err != nil || !from.single() || !p.at("-") || p.at("-]") || p.at("-[") || len(p.rest) < 2 {
		return from, err
	}
	p.next()
	to, err := p.classAtom()
	switch {
	case err != nil:
		return nil, err
	case !to.single():
		return union(from, one('-'), to), nil
	case to[0].Lo < from[0].Lo:
		return nil, fmt.Errorf("the range %c-%c runs backwards", from[0].Lo, to[0].Lo)
	}
	return runeSet{{Lo: from[0].Lo, Hi: to[0].Lo}}, nil
}

func (p *parser) classAtom() (runeSet, error) {
	if c := p.next(); c != '\\' {
		return one(c), nil
	}
	return p.escape()
}

// escape reads what follows a backslash. It lets any punctuation be escaped, as other
// dialects do, since vendors write \/ and \$ and mean nothing else by them.
func (p *parser) escape() (set runeSet, err error) {
	if len(p.rest) == 0 {
		return nil, errors.New("it ends with a backslash")
	}
	c := p.next()
	if i := strings.IndexRune("nrt", c); i >= 0 {
		return one(rune("\n\r\t"[i])), nil
	}
	switch unicode.ToLower(c) {
	case 's':
		set = union(one(' '), one('\t'), one('\n'), one('\r'))
	case 'i':
		set = union(xmlchar.NameStart, one(':'))
	case 'c':
		set = union(xmlchar.NameStart, xmlchar.NameRest, one(':'))
	case 'd':
		set = fromTable(unicode.Nd)
	case 'w':
		set = union(fromTable(unicode.L), fromTable(unicode.M), fromTable(unicode.N), fromTable(unicode.S))
	case 'p':
		set, err = p.property()
	default:
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return nil, fmt.Errorf(`\%c is not an escape of XML Schema`, c)
		}
		return one(c), nil
	}
	if unicode.IsUpper(c) {
		set = set.complement()
	}
	return set, err
}

func (p *parser) property() (runeSet, error) {
	if !p.take("{") {
		return nil, errors.New(`\p needs a name in braces`)
	}
	name, _ := p.until('}')
	if block, ok := strings.CutPrefix(name, "Is"); ok && blocks[block] != nil {
		return union(blocks[block]), nil
	}
	if table := unicode.Categories[name]; table != nil {
		return fromTable(table), nil
	}
	return nil, fmt.Errorf("%q is not a Unicode category or block", name)
}
