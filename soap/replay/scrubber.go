package replay

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap/internal/redact"
)

// A reply is kept even if it is not well-formed, so its markup is found without a parser.
var (
	markup    = regexp.MustCompile(`(?s)<!--.*?-->|<!\[CDATA\[.*?\]\]>|<[?!][^>]*>|</?[^\s<>"'/]+(?:"[^"]*"|'[^']*'|[^<>"'])*>`)
	attribute = regexp.MustCompile(`([^\s=<]+)\s*=\s*("[^"]*"|'[^']*')`)
)

// scrubber replaces the secret values of one envelope, and leaves every other byte as it is.
type scrubber struct {
	*censor
	placeholder func(secret string) string
	// open are the elements around the text at hand.
	open []element
	// referred are the IDs of the values that secret elements refer to, as in rpc/encoded.
	referred []string
	// names are those whose values have been replaced.
	names []string
}

type element struct {
	name string
	// named says that its own name is a secret's, and secret that it is that or lies within one.
	named, secret bool
}

// scrub takes a text that lies within the given elements.
func (s *scrubber) scrub(text string, open ...element) string {
	var out strings.Builder
	done := 0
	s.open = open
	for _, span := range markup.FindAllStringIndex(text, -1) {
		out.WriteString(s.characters(text[done:span[0]]))
		out.WriteString(s.tag(text[span[0]:span[1]]))
		done = span[1]
	}
	return out.String() + s.characters(text[done:])
}

var (
	unescapeMarkup = strings.NewReplacer("&lt;", "<", "&gt;", ">", "&quot;", `"`, "&apos;", "'")
	escapeMarkup   = strings.NewReplacer("<", "&lt;", ">", "&gt;")
)

// characters takes the text between two tags.
func (s *scrubber) characters(text string) string {
	if strings.Contains(text, "&lt;") {
		document := unescapeMarkup.Replace(text)
		if scrubbed := s.embedded(document); scrubbed != document {
			text = escapeMarkup.Replace(scrubbed)
		}
	}
	return s.value(text, s.innermost())
}

// embedded searches a string that may hold XML, as if that were the content of a body.
func (s *scrubber) embedded(document string) string {
	around := s.open
	if s.innermost().secret || !markup.MatchString(document) {
		return document
	}
	defer func() { s.open = around }()
	return s.scrub(document, element{name: "Envelope"}, element{name: "Body"})
}

func (s *scrubber) innermost() element {
	if len(s.open) == 0 {
		return element{}
	}
	return s.open[len(s.open)-1]
}

func localName(tag string) string {
	name := strings.TrimLeft(tag, "</")
	if end := strings.IndexAny(name, " \t\r\n/>"); end >= 0 {
		name = name[:end]
	}
	return name[strings.IndexByte(name, ':')+1:]
}

func (s *scrubber) tag(tag string) string {
	const cdata, cdataEnd = "<![CDATA[", "]]>"
	switch {
	case strings.HasPrefix(tag, cdata) && strings.HasSuffix(tag, cdataEnd):
		return cdata + s.value(s.embedded(tag[len(cdata):len(tag)-len(cdataEnd)]), s.innermost()) + cdataEnd
	case tag[1] == '!' || tag[1] == '?':
		return s.hideKnown(tag)
	case tag[1] == '/':
		s.open = s.open[:max(len(s.open)-1, 0)]
		return tag
	}
	e := s.enter(localName(tag))
	tag = attribute.ReplaceAllStringFunc(tag, func(attr string) string { return s.attribute(attr, &e) })
	if !strings.HasSuffix(tag, "/>") {
		s.open = append(s.open, e)
	}
	return tag
}

// enter does not let the body's own element make a secret of all that it holds, since that is
// named for the operation, as in GetTicketResponse.
func (s *scrubber) enter(name string) element {
	parent, e := s.innermost(), element{name: name, named: s.isSecret(name)}
	isWrapper := len(s.open) == 3 && s.open[1].name == "Body"
	e.secret = e.named || (parent.secret && !isWrapper && !s.isKept(name))
	return e
}

func (s *scrubber) attribute(attr string, owner *element) string {
	start := strings.IndexAny(attr, `"'`) + 1
	name, value := strings.TrimRight(attr[:start-1], "= \t\r\n"), attr[start:len(attr)-1]
	switch {
	case name == "xmlns" || strings.HasPrefix(name, "xmlns:") || strings.HasPrefix(value, "cid:"):
		return attr
	case name == "href" && strings.HasPrefix(value, "#"):
		if owner.secret {
			s.referred = append(s.referred, value[1:])
		}
		return attr
	case name == "id" && slices.Contains(s.referred, value):
		owner.secret = true
		return attr
	}
	// An attribute with a prefix, such as xsi:type, or with a URL, says how to read the secret.
	describes := strings.Contains(name, ":") || strings.Contains(value, "://") || s.isKept(name)
	isWrapper := len(s.open) == 2 && s.open[1].name == "Body"
	e := element{name: localName(name), named: s.isSecret(localName(name))}
	e.secret = e.named || (owner.secret && !describes && !isWrapper)
	return attr[:start] + s.value(value, e) + attr[len(attr)-1:]
}

// value returns what to write in place of a text of an element or an attribute.
func (s *scrubber) value(text string, owner element) string {
	trimmed := strings.TrimSpace(text)
	if trimmed == "" {
		return text
	}
	shown := s.hideKnown(trimmed)
	switch inHeader := len(s.open) > 1 && s.open[1].name == "Header"; {
	case owner.secret:
		// A user's name is hidden beside its password, but is ordinary data elsewhere.
		if owner.named || (inHeader && !strings.Contains(strings.ToLower(owner.name), "user")) {
			s.learn(trimmed)
		}
		shown = s.placeholder(trimmed)
	case shown == redacted:
		shown = s.placeholder(trimmed)
	case strings.Contains(shown, "://") && !strings.ContainsAny(shown, " \n"):
		if plain := strings.ReplaceAll(shown, "&amp;", "&"); redact.URL(plain) != plain {
			shown = strings.ReplaceAll(strings.ReplaceAll(redact.URL(plain), "=hidden", "="+redacted), "&", "&amp;")
		}
	}
	if shown != trimmed && owner.name != "" && !slices.Contains(s.names, owner.name) {
		s.names = append(s.names, owner.name)
	}
	return strings.Replace(text, trimmed, shown, 1)
}
