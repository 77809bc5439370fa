package wire

import (
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/diff/change"
	"github.com/wsdlc/wsdlc/wsdl"
	"github.com/wsdlc/wsdlc/wsdl/schema"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// message compares a request or a response, of the operation at a position.
func (c *comparison) message(at site, position source.Position, was, is *wsdl.Message) {
	// A WSDL cannot say whether a header is needed.
	c.unordered(at.then("soap:Header"), was.Headers, is.Headers, "header", change.Doubtful, change.Effect{Request: change.Risky})
	c.attachments(at, position, was.Attachments, is.Attachments)
	if was.Encoded != is.Encoded {
		c.fold(at, position, note("protocol", change.Became("the use", use(was), use(is)), change.Incompatible))
		return
	}
	old, next := body(was, position), body(is, position)
	if style(was) != style(is) {
		// A wrapped document can be the same on the wire as an rpc message.
		alike := firstName(old) == firstName(next)
		c.fold(at, position, note("protocol", change.Became("the style", style(was), style(is)), change.Effect{}.With(change.Incompatible, !alike)))
		if !alike {
			return
		}
	}
	c.content(at, position, layout{content: old}, layout{content: next})
}

func use(m *wsdl.Message) string   { return either(m.Encoded, "encoded", "literal") }
func style(m *wsdl.Message) string { return either(m.Wrapper.Local == "", "document", "rpc") }

func firstName(body *schema.Particle) schema.Name {
	if len(body.Children) == 0 {
		return schema.Name{}
	}
	return body.Children[0].Element.Name
}

// body returns the content of the envelope's Body.
func body(m *wsdl.Message, position source.Position) *schema.Particle {
	parts := group(schema.Sequence)
	if m.Encoded {
		parts.Compositor = schema.All
	}
	for _, part := range m.Body {
		parts.Children = append(parts.Children, single(part))
	}
	if m.Wrapper.Local == "" {
		return parts
	}
	wrapper := &schema.Type{Component: schema.Component{Position: position}, Complex: true, Content: parts}
	return group(schema.Sequence, single(&schema.Element{Component: schema.Component{Name: m.Wrapper, Position: position}, Type: wrapper}))
}

func group(compositor schema.Compositor, children ...*schema.Particle) *schema.Particle {
	return &schema.Particle{Compositor: compositor, Children: children, Min: 1, Max: 1}
}

func single(e *schema.Element) *schema.Particle {
	return &schema.Particle{Position: e.Position, Element: e, Min: 1, Max: 1}
}

func (c *comparison) attachments(at site, position source.Position, was, is []wsdl.Attachment) {
	oldTypes, newTypes := mediaTypes(was), mediaTypes(is)
	for _, a := range was {
		old := oldTypes[a.Part]
		switch next, kept := newTypes[a.Part]; {
		case !kept:
			c.report(at, position, note("removed", "attachment removed: "+a.Part, change.Incompatible))
		case !slices.Equal(old, next):
			text := change.Became("the media type of the attachment "+a.Part, strings.Join(old, " or "), strings.Join(next, " or "))
			c.report(at, position, note("type", text, change.Resized(!admitsMedia(next, old), !admitsMedia(old, next))))
		}
	}
	for _, a := range is {
		if oldTypes[a.Part] == nil {
			c.report(at, position, note("added", "attachment added: "+a.Part, change.Resized(true, true)))
		}
	}
}

func mediaTypes(attachments []wsdl.Attachment) map[string][]string {
	byPart := map[string][]string{}
	for _, a := range attachments {
		byPart[a.Part] = []string{"*/*"}
		if len(a.ContentTypes) > 0 {
			byPart[a.Part] = slices.Compact(slices.Sorted(slices.Values(a.ContentTypes)))
		}
	}
	return byPart
}

func admitsMedia(wide, narrow []string) bool {
	return !slices.ContainsFunc(narrow, func(media string) bool {
		family, _, _ := strings.Cut(media, "/")
		return !slices.Contains(wide, media) && !slices.Contains(wide, family+"/*") && !slices.Contains(wide, "*/*")
	})
}
