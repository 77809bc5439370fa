package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
)

// The limits on an expression keep whatever walks it from overflowing the stack.
const (
	maxNesting = 200
	maxTokens  = 100_000
)

// Error is a mistake in an expression.
type Error struct {
	Source *Source
	// Offset is that of the byte at fault.
	Offset int
	Reason string
}

// Error returns the place, the reason, and the text from the mistake on.
func (e *Error) Error() string {
	message := strings.TrimPrefix(e.Source.Place+": "+e.Reason, ": ")
	switch text := e.Source.Text; {
	case text == "": // as in an instruction of XSLT
		return message
	case e.Offset < len(text):
		return fmt.Sprintf("%s, at character %d: %s", message, 1+utf8.RuneCountInString(text[:e.Offset]), value.Quote(xmlchar.Collapse(text[e.Offset:])))
	default:
		return message + ", at the end of " + value.Quote(xmlchar.Collapse(text))
	}
}

// Parse reads an expression.
func Parse(text string, options Options) (source *Source, err error) {
	defer value.Catch(&err)
	p := newParser(text, options)
	p.source.Body = p.expr()
	p.expectEnd()
	return p.source, nil
}

// ParseType reads a sequence type, such as xs:string?.
func ParseType(text string, options Options) (t SequenceType, err error) {
	defer value.Catch(&err)
	p := newParser(text, options)
	t = p.sequenceType()
	p.expectEnd()
	return t, nil
}

// ParseName reads the name of a variable, a function or a key.
func ParseName(text string, options Options) (name Name, err error) {
	defer value.Catch(&err)
	p := newParser(text, options)
	name = p.name("")
	p.expectEnd()
	return name, nil
}

// parser reads by recursive descent, and raises an *Error at the first mistake.
type parser struct {
	source        *Source
	token         token
	previousEnd   int
	depth, tokens int
}

func newParser(text string, options Options) *parser {
	p := &parser{source: &Source{Text: text, Options: options}}
	p.advance()
	return p
}

func (p *parser) fail(format string, args ...any) {
	value.Raise(&Error{p.source, p.token.offset, fmt.Sprintf(format, args...)})
}

func (p *parser) peek() token { return scan(p.source.Text, p.token.end()) }

// advance moves to the next token, and returns the text of the one that it leaves.
func (p *parser) advance() string {
	left := p.token.text
	p.previousEnd, p.token = p.token.end(), p.peek()
	if p.token.kind == brokenToken {
		p.fail("a string or a comment does not end")
	}
	if p.tokens++; p.tokens > maxTokens {
		p.fail("the expression has more than %d tokens", maxTokens)
	}
	return left
}

// take moves past a symbol or a keyword, and reports whether it was there.
func (p *parser) take(text string) bool {
	found := p.token.text == text
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(text string) {
	if !p.take(text) {
		p.fail("expected %q", text)
	}
}

func (p *parser) expectEnd() {
	if p.token.kind != endToken {
		p.fail("expected an operator or the end")
	}
}

// name reads a name, which is in defaultSpace if it has no prefix.
func (p *parser) name(defaultSpace string) Name {
	if p.token.kind != nameToken || strings.Contains(p.token.text, "*") {
		p.fail("expected a name")
	}
	name := Name{defaultSpace, p.token.text}
	if prefix, local, prefixed := strings.Cut(p.token.text, ":"); prefixed {
		name = Name{p.namespace(prefix), local}
	}
	p.advance()
	return name
}

func (p *parser) namespace(prefix string) string {
	uri, bound := p.source.Resolve(prefix)
	if !bound {
		p.fail("the prefix %s is not declared", prefix)
	}
	return uri
}
