package lexical

import (
	"bytes"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// Prefixes declares namespaces on the element that is being written, as an [xmlio.Writer] does.
type Prefixes interface {
	Qualify(name model.Name) string
	Bind(n xmlio.Namespace) bool
}

// Used collects the bindings that a piece of open content could depend on.
// Keeping every binding in scope instead would multiply the size of a message.
type Used struct {
	List []xmlio.Namespace
	seen map[string]bool // once the list is too long to search
}

// Add adds the binding of a prefix, if it has one.
func (u *Used) Add(prefix []byte, scope Scope) {
	const searchable = 16
	if u.seen == nil && len(u.List) > searchable {
		u.seen = map[string]bool{}
		for _, n := range u.List {
			u.seen[n.Prefix] = true
		}
	}
	same := func(n xmlio.Namespace) bool { return n.Prefix == string(prefix) }
	if u.seen[string(prefix)] || string(prefix) == "xml" || (u.seen == nil && slices.ContainsFunc(u.List, same)) {
		return
	}
	if uri, _ := scope.Lookup(prefix); uri != "" {
		if u.List = append(u.List, xmlio.Namespace{Prefix: string(prefix), URI: uri}); u.seen != nil {
			u.seen[string(prefix)] = true
		}
	}
}

// Scan adds the bindings of the [PrefixesIn] text.
func (u *Used) Scan(text []byte, scope Scope) {
	for prefix := range PrefixesIn(text) {
		u.Add(prefix, scope)
	}
}

// PrefixesIn returns each word of text that ends in a colon, and so may be a prefix.
func PrefixesIn(text []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for {
			before, after, found := bytes.Cut(text, []byte{':'})
			if !found {
				return
			}
			if prefix := before[lastWord(before):]; len(prefix) > 0 && !yield(prefix) {
				return
			}
			text = after
		}
	}
}

// lastWord returns the offset of the run of name characters that ends text.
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
func scopedText(text []byte, scope Scope) model.ScopedText {
	var used Used
	var name model.Name
	if scope != nil {
		used.Add(nil, scope)
		used.Scan(text, scope)
	} else if name.UnmarshalText(text) == nil && name.Space != "" {
		return model.ScopedText{Text: "q:" + name.Local, Namespaces: []xmlio.Namespace{{Prefix: "q", URI: name.Space}}}
	}
	return model.ScopedText{Text: string(text), Namespaces: used.List}
}

// ScopeOf returns the scope that has just the given bindings.
func ScopeOf(namespaces []xmlio.Namespace) datatype.Scope {
	return func(prefix string) (string, bool) {
		for _, n := range namespaces {
			if n.Prefix == prefix {
				return n.URI, true
			}
		}
		if prefix == "xml" {
			return ns.XML, true
		}
		return "", false
	}
}

// NamespacesOf returns the bindings that a simple value keeps for its text. It reports false if
// the value is not an xsd.ScopedText, or a list of them.
func NamespacesOf(t *model.Type, value bind.Ref) (namespaces []xmlio.Namespace, keepsText bool) {
	if scoped := t.Schema.Values.Scoped(value); scoped != nil {
		return scoped.Namespaces, true
	}
	for i := 0; t.IsList() && value != nil; i++ {
		item := t.Schema.Values.Scoped(t.Slot(value, i))
		if item == nil {
			break
		}
		namespaces, keepsText = append(namespaces, item.Namespaces...), true
	}
	return namespaces, keepsText
}

// KeepUnqualified keeps a default namespace away from text that may be a name in no namespace.
func KeepUnqualified(text string, namespaces []xmlio.Namespace, prefixes Prefixes) {
	local := xmlchar.Trim(text)
	if _, hasDefault := ScopeOf(namespaces)(""); prefixes != nil && !hasDefault && xmlchar.IsNCName(local) {
		prefixes.Qualify(model.Name{Local: local})
	}
}

// InScope declares the prefixes that text uses, and returns it with any of them renamed that
// already mean something else.
func InScope(text string, namespaces []xmlio.Namespace, prefixes Prefixes) string {
	var renamed map[string]string
	for _, n := range namespaces {
		if prefixes != nil && n.Prefix != "" && !prefixes.Bind(n) {
			if renamed == nil {
				renamed = map[string]string{}
			}
			renamed[n.Prefix], _, _ = strings.Cut(prefixes.Qualify(model.Name{Space: n.URI, Local: "x"}), ":")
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
