package xslt

import (
	"cmp"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/syntax"
	"github.com/wsdlc/wsdlc/soap/schematron/internal/source"
)

func (r *Reader) forEach(e *source.Element) (syntax.Expr, error) {
	selected, err := r.Expr(e, "select")
	if err != nil {
		return nil, err
	}
	keys, rest, err := r.sortKeys(e)
	if err != nil {
		return nil, err
	}
	var items syntax.Expr = selected
	if keys != nil {
		items = &syntax.Sort{Items: selected, Keys: keys}
	}
	body, err := r.sequence(rest)
	return &syntax.Binary{Op: syntax.ForEach, Left: items, Right: body}, err
}

func (r *Reader) performSort(e *source.Element) (syntax.Expr, error) {
	keys, rest, err := r.sortKeys(e)
	if err != nil {
		return nil, err
	}
	sort := &syntax.Sort{Keys: keys}
	if e.Has("select") {
		sort.Items, err = r.Expr(e, "select")
	} else {
		sort.Items, err = r.sequence(rest)
	}
	return sort, err
}

// sortKeys translates the xsl:sort elements that e begins with, and returns its other children.
func (r *Reader) sortKeys(e *source.Element) (keys []syntax.SortKey, rest []*source.Element, err error) {
	for rest = e.Children; len(rest) > 0 && (isBlank(rest[0]) || rest[0].Is(source.XSLT, "sort")); rest = rest[1:] {
		if isBlank(rest[0]) {
			continue
		}
		key, err := r.sortKey(rest[0])
		if err != nil {
			return nil, nil, err
		}
		keys = append(keys, key)
	}
	return keys, rest, nil
}

func (r *Reader) sortKey(e *source.Element) (key syntax.SortKey, err error) {
	order, dataType := e.Attr("order"), e.Attr("data-type")
	if !slices.Contains([]string{"", "ascending", "descending"}, order) || !slices.Contains([]string{"", "text", "number"}, dataType) {
		return key, e.Errorf("the order must be ascending or descending, and the data-type text or number")
	}
	key = syntax.SortKey{Value: &syntax.ContextItem{}, Descending: order == "descending"}
	if e.Has("select") || hasContent(e) {
		key.Value, err = r.content(e)
	}
	if dataType == "number" {
		key.Value = r.call(e, "number", key.Value)
	} else if dataType == "text" || r.Version1 {
		key.Value = r.call(e, "string", key.Value)
	}
	return key, cmp.Or(err, e.Refuse("lang", "collation", "case-order"))
}

func (r *Reader) analyzeString(e *source.Element) (syntax.Expr, error) {
	regexText, _ := e.Lookup("regex")
	input, inputErr := r.Expr(e, "select")
	regex, regexErr := r.template(e, regexText)
	flags, flagsErr := r.template(e, e.Attr("flags"))
	if err := cmp.Or(inputErr, e.Require("regex"), regexErr, flagsErr); err != nil {
		return nil, err
	}
	analysis := &syntax.AnalyzeString{Input: input, Regex: regex, Flags: flags, Matching: &syntax.Sequence{}, NonMatching: &syntax.Sequence{}}
	for _, child := range e.Children {
		var err error
		switch {
		case child.Is(source.XSLT, "matching-substring"):
			analysis.Matching, err = r.sequence(child.Children)
		case child.Is(source.XSLT, "non-matching-substring"):
			analysis.NonMatching, err = r.sequence(child.Children)
		case !isBlank(child):
			err = child.Unsupported()
		}
		if err != nil {
			return nil, err
		}
	}
	return &syntax.Source{Options: r.options(e), Body: analysis}, nil
}
