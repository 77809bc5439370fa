package jsonschema

import (
	"slices"

	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/foundation/contentmodel"
	"github.com/wsdlc/wsdlc/internal/plan"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// occurs bounds the length of an array or a text. It has no upper bound if most is nil.
type occurs struct {
	least int
	most  *int
}

// content is what the content models of a struct say of its keys, beyond which are required.
type content struct {
	counts  map[*plan.Field]occurs
	choices []*Schema
	// incomplete says that the models have rules which were left out.
	incomplete bool

	// holders has the key that holds the elements of each label, or nil if several keys do.
	holders map[string]*plan.Field
	// uses counts the places in the models whose elements each key holds.
	uses map[*plan.Field]int
}

func readContent(types *jsonapi.Types, s *plan.Struct) *content {
	lineage := types.Lineage(s)
	if !slices.ContainsFunc(lineage, func(owner *plan.Struct) bool { return owner.Table.Model != "" }) {
		return new(content)
	}
	c := &content{counts: map[*plan.Field]occurs{}, holders: types.Holders(s), uses: map[*plan.Field]int{}}
	var models []*contentmodel.Particle
	for _, owner := range lineage {
		if owner.Table.Model != "" {
			models = append(models, contentmodel.Parse(owner.Table.Model))
		}
	}
	for _, label := range labelsOf(models...) {
		c.uses[c.holders[label]]++
	}
	for _, model := range models {
		c.choices = append(c.choices, c.rules(model)...)
	}
	return c
}

func labelsOf(particles ...*contentmodel.Particle) (labels []string) {
	for _, p := range particles {
		if p.Kind == contentmodel.Leaf {
			labels = append(labels, p.Term)
		}
		labels = append(labels, labelsOf(p.Children...)...)
	}
	return labels
}

// keys returns the keys that hold the elements of a particle, with nil for any that are uncertain.
// They are exclusive if they hold nothing else, so that they show whether the particle occurred.
func (c *content) keys(p *contentmodel.Particle) (keys []*plan.Field, exclusive bool) {
	uses := map[*plan.Field]int{}
	for _, label := range labelsOf(p) {
		key := c.holders[label]
		if uses[key]++; uses[key] == 1 {
			keys = append(keys, key)
		}
	}
	return keys, !slices.ContainsFunc(keys, func(key *plan.Field) bool { return key == nil || uses[key] < c.uses[key] })
}

// rules returns what holds of an object wherever its content model has reached p.
func (c *content) rules(p *contentmodel.Particle) []*Schema {
	keys, exclusive := c.keys(p)
	switch {
	case len(keys) == 1 && keys[0] != nil:
		return c.keyRules(p, keys[0], exclusive)
	case len(keys) == 0:
		return nil
	case p.Kind == contentmodel.Leaf, p.Max != 1, p.Min == 0 && !exclusive:
		c.incomplete = true
		return nil
	case p.Kind == contentmodel.Choice:
		return c.choiceRules(p)
	}
	var all []*Schema
	for _, child := range p.Children {
		all = append(all, c.rules(child)...)
	}
	if p.Min == 0 {
		return whenPresent(keys, all)
	}
	return all
}

// keyRules takes a particle whose elements are all in one key.
func (c *content) keyRules(p *contentmodel.Particle, key *plan.Field, exclusive bool) []*Schema {
	repeats := func(child *contentmodel.Particle) bool { return child.Kind != contentmodel.Leaf || child.Max != 1 }
	oneToAnItem := p.Kind == contentmodel.Leaf || (p.Kind == contentmodel.Choice && !slices.ContainsFunc(p.Children, repeats))
	switch {
	case !jsonapi.Has(key.Table, bind.Repeated):
	case exclusive && p.Kind == contentmodel.Leaf && key.Table.Kind != bind.Group:
		count := occurs{least: p.Min}
		if p.Max != contentmodel.Unbounded {
			count.most = new(p.Max)
		}
		c.counts[key] = count
	case !oneToAnItem || !exclusive || p.Min > 1 || p.Max != contentmodel.Unbounded:
		c.incomplete = true
	}
	if p.Emptiable() || !jsonapi.Has(key.Table, bind.Optional) {
		return nil
	}
	return []*Schema{{Required: []string{key.Name}}}
}

func (c *content) choiceRules(p *contentmodel.Particle) []*Schema {
	choice, inner := new(Schema), []*Schema(nil)
	for _, branch := range p.Children {
		if _, exclusive := c.keys(branch); !exclusive {
			return c.overlappingChoiceRules(p)
		}
	}
	for _, branch := range p.Children {
		keys, _ := c.keys(branch)
		if rules := c.rules(branch); len(keys) > 1 {
			inner = append(inner, whenPresent(keys, rules)...)
		}
		choice.OneOf = append(choice.OneOf, anyPresent(keys))
	}
	if all, _ := c.keys(p); p.Emptiable() {
		choice.OneOf = append(choice.OneOf, &Schema{Not: anyPresent(all)})
	}
	return append([]*Schema{choice}, inner...)
}

// overlappingChoiceRules takes a choice whose branches share keys, such as (a, b?) | b.
func (c *content) overlappingChoiceRules(p *contentmodel.Particle) []*Schema {
	all, exclusive := c.keys(p)
	c.incomplete = c.incomplete || !exclusive
	choice := new(Schema)
	for _, branch := range p.Children {
		own, _ := c.keys(branch)
		alternative := &Schema{AllOf: c.rules(branch)}
		others := slices.DeleteFunc(slices.Clone(all), func(key *plan.Field) bool { return slices.Contains(own, key) })
		if exclusive && len(others) > 0 {
			alternative.Not = anyPresent(others)
		}
		choice.AnyOf = append(choice.AnyOf, alternative)
	}
	if p.Min == 0 {
		return whenPresent(all, []*Schema{choice})
	}
	return []*Schema{choice}
}

func whenPresent(keys []*plan.Field, rules []*Schema) []*Schema {
	if len(rules) == 0 {
		return nil
	}
	return []*Schema{{If: anyPresent(keys), Then: &Schema{AllOf: rules}}}
}

// anyPresent returns the schema of an object that has at least one of the keys.
func anyPresent(keys []*plan.Field) *Schema {
	var each []*Schema
	for _, key := range keys {
		each = append(each, &Schema{Required: []string{key.Name}})
	}
	switch len(each) {
	case 0:
		return &Schema{Not: new(Schema)}
	case 1:
		return each[0]
	}
	return &Schema{AnyOf: each}
}

// demandOneBranch takes the item of a repeated choice.
func demandOneBranch(item *Schema, fields []*plan.Field) {
	var branches [][]*plan.Field
	for _, f := range fields {
		if !jsonapi.Has(f.Table, bind.SameBranch) {
			branches = append(branches, nil)
		}
		branches[len(branches)-1] = append(branches[len(branches)-1], f)
	}
	if len(branches) == len(fields) {
		item.MinProperties, item.MaxProperties = 1, new(1)
		return
	}
	choice := new(Schema)
	for _, branch := range branches {
		choice.OneOf = append(choice.OneOf, anyPresent(branch))
	}
	item.AllOf = append(item.AllOf, choice)
}
