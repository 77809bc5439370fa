// Package assertion evaluates the assertions and type alternatives of XML Schema 1.1.
//
// It is plumbing: only generated code should use it. A generated package imports it only if its
// schemas have an XPath expression, so that other programs link no XPath.
package assertion

import (
	"errors"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath"
	"github.com/wsdlc/wsdlc/internal/foundation/xpath/value"
	"github.com/wsdlc/wsdlc/soap/internal/predicate"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// XPath returns the value for [bind.Tables.XPath].
func XPath() bind.Evaluator { return evaluator{} }

type evaluator struct{}

func (evaluator) Compile(text string, namespaces []xmlio.Namespace) (predicate.Test, error) {
	scope := scopeOf(namespaces)
	defaultNamespace, _ := scope("")
	expr, err := xpath.Compile(text, xpath.Options{Namespaces: scope, DefaultNamespace: defaultNamespace, Variables: []string{"value"}})
	return test{expr}, err
}

func (evaluator) NewTree() predicate.Tree {
	t := new(elementTree)
	t.Reset()
	return t
}

type test struct{ expr *xpath.Expr }

func (t test) HoldsFor(v predicate.Value) (bool, error) {
	text, namespaces := withPrefixes(v, 0)
	typed, err := value.Typed(v.Type, text, scopeOf(namespaces))
	if err != nil {
		return false, err
	}
	return t.evaluate(value.Item{}, typed)
}

func (t test) evaluate(context value.Item, typed value.Sequence) (bool, error) {
	holds, err := t.expr.Test(xpath.Input{Context: context, Variables: []value.Sequence{typed}})
	if errors.Is(err, value.ErrBudget) {
		err = predicate.ErrTooCostly
	}
	return holds, err
}

func scopeOf(namespaces []xmlio.Namespace) datatype.Scope {
	uris := make(map[string]string, len(namespaces))
	for _, n := range namespaces {
		uris[n.Prefix] = n.URI
	}
	return func(prefix string) (string, bool) {
		uri, bound := uris[prefix]
		return uri, bound || prefix == ""
	}
}

// withPrefixes returns a value as XML spells it, with the declarations that its QNames need. The
// prefixes that it makes up differ for each serial number.
func withPrefixes(v predicate.Value, serial int) (text string, needed []xmlio.Namespace) {
	if v.Type == nil {
		return v.Text, nil
	}
	if text = v.Type.Normalize(v.Text); !v.Type.HoldsQName() {
		return text, nil
	}
	words := xmlchar.Fields(text)
	for i, word := range words {
		var name xmlio.Name
		switch prefix, _, prefixed := strings.Cut(word, ":"); {
		case v.Scope != nil:
			if !prefixed {
				prefix = ""
			}
			if uri, bound := v.Scope(prefix); bound {
				needed = append(needed, xmlio.Namespace{Prefix: prefix, URI: uri})
			}
		case name.UnmarshalText([]byte(word)) == nil && name.Space != "":
			prefix = "q" + strconv.Itoa(serial) + "." + strconv.Itoa(i)
			words[i], needed = prefix+":"+name.Local, append(needed, xmlio.Namespace{Prefix: prefix, URI: name.Space})
		}
	}
	return strings.Join(words, " "), needed
}
