// Package contentmodel writes, reads and matches content models: which children an element
// may have, in what order and how often. The generator writes them and the runtime matches them.
package contentmodel

import (
	"fmt"
	"strconv"
	"strings"
)

// Kind is the form of a particle.
type Kind uint8

// The kinds. The value of a group is the separator in its written form.
const (
	Leaf     Kind = 0
	Sequence Kind = ','
	Choice   Kind = '|'
	All      Kind = '&'
)

// Unbounded is the Max of a particle that can repeat without end.
const Unbounded = -1

// Particle is a term or a group, with how often it occurs.
type Particle struct {
	Kind     Kind
	Term     string // the label of a leaf
	Children []*Particle
	Min, Max int
}

// Labels gives each distinct term of a type the word that stands for it in a model: its local
// name, or "#any" for a wildcard, with "#2" and so on after it where that is taken.
type Labels map[string]int

// Add returns the label of the next term. A wildcard has no local name.
func (l Labels) Add(local string) string {
	if local == "" {
		local = "#any"
	}
	if l[local]++; l[local] > 1 {
		return local + "#" + strconv.Itoa(l[local])
	}
	return local
}

// Emptiable reports whether the particle matches no children at all.
func (p *Particle) Emptiable() bool { return p.Min == 0 || p.bodyEmptiable() }

func (p *Particle) bodyEmptiable() bool {
	for _, child := range p.Children {
		if emptiable := child.Emptiable(); emptiable == (p.Kind == Choice) {
			return emptiable
		}
	}
	return p.Kind == Sequence || p.Kind == All
}

// String returns the model in the manner of a DTD: "a, (b | c)*, d{2,5}".
func (p *Particle) String() string {
	if p.Kind == Sequence && p.Min == 1 && p.Max == 1 {
		return p.body()
	}
	return p.piece()
}

func (p *Particle) body() string {
	pieces := make([]string, len(p.Children))
	for i, child := range p.Children {
		pieces[i] = child.piece()
	}
	switch {
	case p.Kind == Sequence:
		return strings.Join(pieces, ", ")
	case len(pieces) < 2:
		return strings.Join(pieces, "") + string(rune(p.Kind))
	}
	return strings.Join(pieces, " "+string(rune(p.Kind))+" ")
}

func (p *Particle) piece() string {
	text := p.Term
	if p.Kind != Leaf {
		text = "(" + p.body() + ")"
	}
	switch [2]int{p.Min, p.Max} {
	case [2]int{1, 1}:
		return text
	case [2]int{0, 1}:
		return text + "?"
	case [2]int{0, Unbounded}:
		return text + "*"
	case [2]int{1, Unbounded}:
		return text + "+"
	case [2]int{p.Min, Unbounded}:
		return fmt.Sprintf("%s{%d,}", text, p.Min)
	}
	return fmt.Sprintf("%s{%d,%d}", text, p.Min, p.Max)
}

// Parse reads what [Particle.String] wrote.
func Parse(model string) *Particle {
	return parseGroup(&model)
}

func parseGroup(rest *string) *Particle {
	group := &Particle{Kind: Sequence, Min: 1, Max: 1}
	for *rest != "" {
		c := (*rest)[0]
		end := strings.IndexAny(*rest, " ,|&()?*+{")
		if end < 0 {
			end = len(*rest)
		}
		word := (*rest)[:end]
		*rest = (*rest)[max(end, 1):]
		switch {
		case c == ')':
			return group
		case c == '(':
			inner := parseGroup(rest)
			group.Children = append(group.Children, parseCount(inner, rest))
		case word != "":
			group.Children = append(group.Children, parseCount(&Particle{Term: word, Min: 1, Max: 1}, rest))
		case c != ' ':
			group.Kind = Kind(c)
		}
	}
	return group
}

func parseCount(p *Particle, rest *string) *Particle {
	if *rest == "" {
		return p
	}
	switch (*rest)[0] {
	case '?':
		p.Min = 0
	case '*':
		p.Min, p.Max = 0, Unbounded
	case '+':
		p.Max = Unbounded
	case '{':
		var counts string
		counts, *rest, _ = strings.Cut((*rest)[1:], "}")
		least, most, _ := strings.Cut(counts, ",")
		p.Min, _ = strconv.Atoi(least)
		if p.Max, _ = strconv.Atoi(most); most == "" {
			p.Max = Unbounded
		}
		return p
	default:
		return p
	}
	*rest = (*rest)[1:]
	return p
}
