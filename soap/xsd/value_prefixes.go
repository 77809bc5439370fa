package xsd

import (
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// usedNamespaces collects the bindings that a piece of open content could depend on.
// Keeping every binding in scope instead would multiply the size of a message.
type usedNamespaces struct {
	list []xmlio.Namespace
	seen map[string]bool // once the list is too long to search
}

func (u *usedNamespaces) add(prefix []byte, scope *xmlio.Reader) {
	const searchable = 16
	if u.seen == nil && len(u.list) > searchable {
		u.seen = map[string]bool{}
		for _, n := range u.list {
			u.seen[n.Prefix] = true
		}
	}
	same := func(n xmlio.Namespace) bool { return n.Prefix == string(prefix) }
	if u.seen[string(prefix)] || string(prefix) == "xml" || (u.seen == nil && slices.ContainsFunc(u.list, same)) {
		return
	}
	if uri, _ := scope.Lookup(prefix); uri != "" {
		if u.list = append(u.list, xmlio.Namespace{Prefix: string(prefix), URI: uri}); u.seen != nil {
			u.seen[string(prefix)] = true
		}
	}
}

// scan adds the binding of each word of text that ends in a colon.
func (u *usedNamespaces) scan(text []byte, scope *xmlio.Reader) {
	for {
		before, after, found := bytes.Cut(text, []byte{':'})
		if !found {
			return
		}
		if prefix := before[lastWord(before):]; len(prefix) > 0 {
			u.add(prefix, scope)
		}
		text = after
	}
}

// lastWord gives the offset of the run of name characters that ends text.
func lastWord(text []byte) int {
	start := len(text)
	for start > 0 {
		c, size := utf8.DecodeLastRune(text[:start])
		if !xmlchar.IsName(c) {
			break
		}
		start -= size
	}
	return start
}

// scopedText takes a QName in the form {namespace}local if scope is nil.
func scopedText(text []byte, scope *xmlio.Reader) ScopedText {
	var used usedNamespaces
	var name QName
	if scope != nil {
		used.add(nil, scope)
		used.scan(text, scope)
	} else if name.UnmarshalText(text) == nil && name.Space != "" {
		return ScopedText{Text: "q:" + name.Local, Namespaces: []xmlio.Namespace{{Prefix: "q", URI: name.Space}}}
	}
	return ScopedText{Text: string(text), Namespaces: used.list}
}

// itemScope gives the namespaces that the items of a list keep, or nil if they are resolved names.
func (t *typeDef) itemScope(list bind.Ref) datatype.Scope {
	if _, scoped := t.slot(list, 0).(*ScopedText); !scoped {
		return nil
	}
	return scopeOf(t.namespacesOf(list))
}

// namespacesOf gives those that a simple value keeps for its text.
func (t *typeDef) namespacesOf(value bind.Ref) (namespaces []xmlio.Namespace) {
	if text, ok := value.(*ScopedText); ok {
		return text.Namespaces
	}
	for i := 0; t.isList() && value != nil; i++ {
		item, scoped := t.slot(value, i).(*ScopedText)
		if !scoped {
			break
		}
		namespaces = append(namespaces, item.Namespaces...)
	}
	return namespaces
}

// namespacesOfFields gives those that a struct keeps for its attributes and its text.
func (l *layout) namespacesOfFields(owner bind.Ref) (namespaces []xmlio.Namespace) {
	for _, f := range l.scopedFields {
		namespaces = append(namespaces, f.typ.namespacesOf(f.slot(owner, f.number, 0))...)
	}
	for _, attr := range l.wildcardAttrs(owner) {
		namespaces = append(namespaces, attr.Namespaces...)
	}
	return namespaces
}

// firstMeanings gives each prefix once, since one tag cannot bind it twice.
func firstMeanings(namespaces []xmlio.Namespace) (first []xmlio.Namespace) {
	if len(namespaces) < 2 {
		return namespaces
	}
	seen := map[string]bool{}
	for _, n := range namespaces {
		if !seen[n.Prefix] {
			first, seen[n.Prefix] = append(first, n), true
		}
	}
	return first
}

// keepUnqualified keeps a default namespace away from text that may be a name in no namespace.
func keepUnqualified(text string, namespaces []xmlio.Namespace, w *xmlio.Writer) {
	local := xmlchar.Trim(text)
	if _, hasDefault := scopeOf(namespaces)(""); w != nil && !hasDefault && xmlchar.IsNCName(local) {
		w.Qualify(QName{Local: local})
	}
}

// inScope declares the prefixes that text uses, and renames any that already mean something else.
func inScope(text string, namespaces []xmlio.Namespace, w *xmlio.Writer) string {
	var renamed map[string]string
	for _, n := range namespaces {
		if w != nil && n.Prefix != "" && !w.Bind(n) {
			if renamed == nil {
				renamed = map[string]string{}
			}
			renamed[n.Prefix], _, _ = strings.Cut(w.Qualify(QName{Space: n.URI, Local: "x"}), ":")
		}
	}
	if renamed == nil {
		return text
	}
	pieces := strings.Split(text, ":")
	for i, piece := range pieces[:len(pieces)-1] {
		start := lastWord([]byte(piece))
		if prefix, ok := renamed[piece[start:]]; ok {
			pieces[i] = piece[:start] + prefix
		}
	}
	return strings.Join(pieces, ":")
}
