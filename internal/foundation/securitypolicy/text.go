// Package securitypolicy reads WS-SecurityPolicy into the values of package protection. The compiler
// uses it to advise and to warn, and the runtime to protect messages, so the two cannot disagree.
//
// A policy travels in generated code as a short text, which is promised for good. It has the
// contract's assertions by their local names, with references resolved and optional ones left out:
//
//	TransportBinding(AlgorithmSuite(Basic256) IncludeTimestamp) Input(SignedParts(Header[Name=To]))
//
// ExactlyOne and All are as in WS-Policy. Input and Output hold what is asked of those messages.
// Where that differs among operations, they stand inside Operations[Names=A;B].
//
// Because the text is read at run time, code that was generated earlier gains what a later runtime can meet.
package securitypolicy

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Write returns the text of one assertion. The attributes are names and values in turn, and nested
// is the text of the assertions inside it.
func Write(name, nested string, attrs ...string) string {
	var pairs []string
	for pair := range slices.Chunk(attrs, 2) {
		pairs = append(pairs, escape(pair[0])+"="+escape(pair[1]))
	}
	text := escape(name)
	if pairs != nil {
		text += "[" + strings.Join(pairs, ",") + "]"
	}
	if nested != "" {
		text += "(" + nested + ")"
	}
	return text
}

// Join returns the text of several lists of assertions, any of which may be empty.
func Join(texts ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" }), " ")
}

func escape(text string) string {
	var escaped strings.Builder
	for _, c := range []byte(text) {
		if c <= ' ' || c > '~' || strings.IndexByte(`%[](),="\`, c) >= 0 {
			fmt.Fprintf(&escaped, "%%%02X", c)
		} else {
			escaped.WriteByte(c)
		}
	}
	return escaped.String()
}

// assertion is one that has been parsed.
type assertion struct {
	name   string
	attrs  map[string]string
	nested assertions
}

type assertions []assertion

func (list assertions) has(name string) bool {
	return slices.ContainsFunc(list, func(a assertion) bool { return a.name == name })
}

var errSyntax = errors.New("the text of the security policy is damaged or too deep; generate the package again")

func parse(text string) (assertions, error) {
	list, rest, err := parseList(text, 0)
	if err == nil && rest != "" {
		err = errSyntax
	}
	return list, err
}

// parseList reads up to a closing parenthesis or the end, and returns what is left.
func parseList(text string, depth int) (list assertions, rest string, err error) {
	const mostDepth = 40
	for text = strings.TrimLeft(text, " "); text != "" && text[0] != ')'; text = strings.TrimLeft(text, " ") {
		end := strings.IndexAny(text, "[() ")
		if end < 0 {
			end = len(text)
		}
		if end == 0 || depth > mostDepth {
			return nil, "", errSyntax
		}
		a := assertion{name: text[:end]}
		if a.attrs, text, err = parseAttrs(text[end:]); err != nil {
			return nil, "", err
		}
		if inner, isNested := strings.CutPrefix(text, "("); isNested {
			if a.nested, text, err = parseList(inner, depth+1); err != nil || text == "" {
				return nil, "", errSyntax
			}
			text = text[len(")"):]
		}
		list = append(list, a)
	}
	return list, text, nil
}

func parseAttrs(text string) (attrs map[string]string, rest string, err error) {
	if !strings.HasPrefix(text, "[") {
		return nil, text, nil
	}
	pairs, rest, isClosed := strings.Cut(text[len("["):], "]")
	attrs = map[string]string{}
	for pair := range strings.SplitSeq(pairs, ",") {
		name, value, _ := strings.Cut(pair, "=")
		if attrs[name], err = url.PathUnescape(value); err != nil || !isClosed {
			return nil, "", errSyntax
		}
	}
	return attrs, rest, nil
}

// mostAlternatives bounds the normal form, which can grow exponentially. To drop some is safe, since any one will do.
const mostAlternatives = 32

// alternatives returns the normal form of a list: each way to meet it, with no ExactlyOne or All left.
func (list assertions) alternatives() []assertions {
	ways := []assertions{nil}
	for _, a := range list {
		choices := a.alternatives()
		if len(choices) == 1 {
			for i := range ways {
				ways[i] = append(ways[i], choices[0]...)
			}
			continue
		}
		var longer []assertions
		for _, way := range ways {
			for _, choice := range choices[:min(len(choices), mostAlternatives-len(longer))] {
				longer = append(longer, slices.Concat(way, choice))
			}
		}
		ways = longer
	}
	return ways
}

func (a assertion) alternatives() (ways []assertions) {
	switch {
	case a.name == "ExactlyOne" && len(a.nested) > 0:
		for _, choice := range a.nested {
			if len(ways) < mostAlternatives {
				ways = append(ways, choice.alternatives()...)
			}
		}
	case a.name == "ExactlyOne" || a.name == "All":
		ways = a.nested.alternatives()
	default:
		for _, nested := range a.nested.alternatives() {
			ways = append(ways, assertions{{a.name, a.attrs, nested}})
		}
	}
	return ways
}
