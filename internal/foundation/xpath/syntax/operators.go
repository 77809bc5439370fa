package syntax

import "github.com/wsdlc/wsdlc/internal/foundation/xpath/value"

// The levels at which infix operators bind, from the loosest.
const (
	orLevel = iota + 1
	andLevel
	equalityLevel
	orderLevel // the same as equalityLevel, except in XPath 1.0
	concatLevel
	rangeLevel
	sumLevel
	productLevel
	unionLevel
	intersectLevel
)

type infix struct {
	level int
	build func(left, right Expr) Expr
}

func binary(level int, op Op) infix {
	return infix{level, func(left, right Expr) Expr { return &Binary{Op: op, Left: left, Right: right} }}
}

func arithmetic(level int, op value.Operator) infix {
	return infix{level, func(left, right Expr) Expr { return &Arithmetic{Op: op, Left: left, Right: right} }}
}

func comparison(relation value.Relation, general bool) infix {
	level := equalityLevel
	if relation.IsOrdering() {
		level = orderLevel
	}
	return infix{level, func(left, right Expr) Expr {
		return &Comparison{Relation: relation, General: general, Left: left, Right: right}
	}}
}

var infixes = map[string]infix{
	"or": binary(orLevel, Or), "and": binary(andLevel, And),

	"=": comparison(value.Equal, true), "eq": comparison(value.Equal, false),
	"!=": comparison(value.NotEqual, true), "ne": comparison(value.NotEqual, false),
	"<": comparison(value.Less, true), "lt": comparison(value.Less, false),
	"<=": comparison(value.LessOrEqual, true), "le": comparison(value.LessOrEqual, false),
	">": comparison(value.Greater, true), "gt": comparison(value.Greater, false),
	">=": comparison(value.GreaterOrEqual, true), "ge": comparison(value.GreaterOrEqual, false),
	"is": binary(equalityLevel, Is), "<<": binary(orderLevel, Precedes), ">>": binary(orderLevel, Follows),

	"||": {concatLevel, func(left, right Expr) Expr { return LibraryCall("concat", left, right) }},
	"to": binary(rangeLevel, To),
	"+":  arithmetic(sumLevel, value.Plus), "-": arithmetic(sumLevel, value.Minus),
	"*": arithmetic(productLevel, value.Times), "div": arithmetic(productLevel, value.Div),
	"idiv": arithmetic(productLevel, value.IDiv), "mod": arithmetic(productLevel, value.Mod),
	"|": binary(unionLevel, Union), "union": binary(unionLevel, Union),
	"intersect": binary(intersectLevel, Intersect), "except": binary(intersectLevel, Except),
}

var bindingKinds = map[string]BindingKind{"for": For, "let": Let, "some": Some, "every": Every}

// expr reads expressions with commas between them.
func (p *parser) expr() Expr {
	first := p.single()
	if p.token.text != "," {
		return first
	}
	list := &Sequence{Items: []Expr{first}}
	for p.take(",") {
		list.Items = append(list.Items, p.single())
	}
	return list
}

// single reads an expression up to a comma.
func (p *parser) single() Expr {
	if p.depth++; p.depth > maxNesting {
		p.fail("the expression nests more than %d deep", maxNesting)
	}
	defer func() { p.depth-- }()
	if kind, ok := bindingKinds[p.token.text]; ok && p.peek().text == "$" {
		p.advance()
		return p.binding(kind)
	}
	if p.token.text == "if" && p.peek().text == "(" {
		p.advance()
		conditional := &If{Condition: p.enclosed("(", ")")}
		p.expect("then")
		conditional.Then = p.single()
		p.expect("else")
		conditional.Else = p.single()
		return conditional
	}
	return p.operation(orLevel)
}

func (p *parser) enclosed(opening, closing string) Expr {
	p.expect(opening)
	inner := p.expr()
	p.expect(closing)
	return inner
}

func (p *parser) binding(kind BindingKind) Expr {
	p.expect("$")
	b := &Binding{Kind: kind, Name: p.name("")}
	p.expect([...]string{For: "in", Let: ":=", Some: "in", Every: "in"}[kind])
	if b.Value = p.single(); p.take(",") {
		b.Body = p.binding(kind)
		return b
	}
	p.expect([...]string{For: "return", Let: "return", Some: "satisfies", Every: "satisfies"}[kind])
	b.Body = p.single()
	return b
}

// operation reads operands with the infix operators of the given level and tighter ones.
func (p *parser) operation(level int) Expr {
	left, compared := p.typed(), false
	for {
		op := infixes[p.token.text]
		if op.level < level {
			return left
		}
		tighter := op.level + 1
		if (op.level == equalityLevel || op.level == orderLevel) && !p.source.Version1 {
			if compared {
				p.fail("a comparison of a comparison needs parentheses")
			}
			compared, tighter = true, concatLevel
		}
		p.advance()
		left = op.build(left, p.operation(tighter))
	}
}

// typed reads an operand with any of cast as, castable as, treat as and instance of.
func (p *parser) typed() Expr {
	operand := p.signed()
	for p.take("=>") {
		operand = p.call(operand)
	}
	for _, form := range [...]struct {
		op            TypeOp
		first, second string
	}{{CastAs, "cast", "as"}, {CastableAs, "castable", "as"}, {TreatAs, "treat", "as"}, {InstanceOf, "instance", "of"}} {
		if !p.take(form.first) {
			continue
		}
		p.expect(form.second)
		operation := &TypeOperation{Op: form.op, Operand: operand}
		if form.op == CastAs || form.op == CastableAs {
			operation.Type = p.castTarget()
		} else {
			operation.Type = p.sequenceType()
		}
		operand = operation
	}
	return operand
}

func (p *parser) signed() Expr {
	signs, negative := 0, false
	for ; p.token.text == "-" || p.token.text == "+"; signs++ {
		negative = negative != (p.advance() == "-")
	}
	operand := p.path()
	for p.take("!") {
		operand = &Binary{Op: Map, Left: operand, Right: p.path()}
	}
	if signs == 0 {
		return operand
	}
	return &Sign{Negative: negative, Operand: operand}
}
