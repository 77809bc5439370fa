package wire

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func admits(w *schema.Wildcard, name schema.Name, declared bool) bool {
	return w != nil && w.Admits(name.Space) && !slices.Contains(w.NotNames, name) && (!declared || !w.NotDefined)
}

// covers reports whether wide admits every namespace that narrow does.
func covers(wide, narrow *schema.Wildcard) bool {
	beyond := func(space string) bool { return narrow.Admits(space) && !wide.Admits(space) }
	return (wide.Except || !narrow.Except) && !slices.ContainsFunc(slices.Concat(wide.Spaces, narrow.Spaces), beyond)
}

func admitted(w *schema.Wildcard) string {
	var spaces []string
	for _, space := range w.Spaces {
		spaces = append(spaces, quotedOrNone(space))
	}
	list := strings.Join(spaces, ", ")
	switch {
	case !w.Except:
		return either(list == "", "nothing", list)
	case list == "":
		return "any"
	}
	return "any but " + list
}

// translated returns an old wildcard in the namespaces that replaced its own.
func (c *comparison) translated(w *schema.Wildcard) *schema.Wildcard {
	result := &schema.Wildcard{Except: w.Except, Processing: w.Processing}
	for _, space := range w.Spaces {
		result.Spaces = append(result.Spaces, c.moved(space))
	}
	slices.Sort(result.Spaces)
	return result
}

func (c *comparison) anyAttribute(here site, position source.Position, was, is *schema.Wildcard) {
	switch at := here.then("/@*"); {
	case was != nil && is != nil:
		c.wildcard(at, position, was, is)
		c.looseAttributes.linkTo(here, is)
	case was != nil:
		c.report(at, position, note("removed", "wildcard removed", change.Narrowed))
	case is != nil:
		c.report(at, position, note("added", "wildcard added", change.Widened))
	}
}

func (c *comparison) wildcard(at site, position source.Position, was, is *schema.Wildcard) {
	if old := c.translated(was); admitted(was) != admitted(is) && admitted(old) != admitted(is) {
		text := change.Became("the namespace of the wildcard", admitted(was), admitted(is))
		c.report(at, position, note("wildcard", text, change.Resized(!covers(is, old), !covers(old, is))))
	}
	c.excludedNames(at, position, was, is)
	if was.Processing != is.Processing {
		names := map[schema.Processing]string{schema.Strict: "strict", schema.Lax: "lax", schema.Skip: "skip"}
		text := change.Became("processContents", names[was.Processing], names[is.Processing])
		c.report(at, position, note("wildcard", text, change.Resized(is.Processing < was.Processing, is.Processing > was.Processing)))
	}
}

// unchecked reports whether a wildcard takes a name with any content, given whether the name has a global declaration.
func unchecked(w *schema.Wildcard, name schema.Name, declared bool) bool {
	return admits(w, name, declared) && (w.Processing == schema.Skip || (w.Processing == schema.Lax && !declared))
}

// takes reports whether a wildcard can take a name at all.
func takes(w *schema.Wildcard, name schema.Name, declared bool) bool {
	return admits(w, name, declared) && (declared || w.Processing != schema.Strict)
}
