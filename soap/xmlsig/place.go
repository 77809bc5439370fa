package xmlsig

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// belongsToSignature reports whether an element is a signature or one of its parts. It leaves out
// the depths of a foreign Object, which can be a whole document.
func belongsToSignature(e dsig.Candidate) bool {
	return e.Name == xmlio.Name{Space: dsig.Space, Local: "Signature"} ||
		(e.Parent != nil && (e.Parent.Name.Space == dsig.Space || isXAdES(e.Parent.Name.Space)))
}

// isPlaceholder reports whether an element is a signature that has not been filled in.
func isPlaceholder(e *dsig.Element) bool {
	return e.Is(dsig.Space, "Signature") && e.Text() == "" && !slices.ContainsFunc(e.Children, hasContent)
}

func hasContent(e *dsig.Element) bool {
	return e.Text() != "" || e.Is(dsig.Space, "Signature") || slices.ContainsFunc(e.Children, hasContent)
}

func elementOrRoot(document *dsig.Document, id string) (dsig.Span, error) {
	if id == "" {
		return document.Root, nil
	}
	return document.Find(id)
}

// placeIn returns the element to append the signature to, and the placeholder to replace instead, if there is one.
func (o SignOptions) placeIn(document *dsig.Document) (parent, placeholder *dsig.Element, err error) {
	signed, err := elementOrRoot(document, o.ID)
	if err != nil {
		return nil, nil, err
	}
	if parent, err = o.parentOf(signed, document); err != nil {
		return nil, nil, err
	}
	var children, inside, outside []*dsig.Element
	for _, e := range document.Kept {
		switch {
		case !isPlaceholder(e) || e.Contains(signed):
		case *e.Around == parent.Span:
			children = append(children, e)
		case o.Parent != "":
		case signed.Contains(e.Span):
			inside = append(inside, e)
		case e.Around.Contains(signed):
			outside = append(outside, e)
		}
	}
	switch {
	case len(children) > 0:
		return parent, nearest(children, signed), nil
	case len(inside) == 1:
		return parent, inside[0], nil
	}
	return parent, nearest(outside, signed), nil
}

// nearest chooses among the placeholders of the innermost parent: the first after the signed
// element, or else the first. It returns nil if there are none.
func nearest(placeholders []*dsig.Element, signed dsig.Span) (best *dsig.Element) {
	for _, e := range placeholders {
		if best == nil || e.Around.Start > best.Around.Start || (e.Around == best.Around && best.Start < signed.End && e.Start >= signed.End) {
			best = e
		}
	}
	return best
}

func (o SignOptions) parentOf(signed dsig.Span, document *dsig.Document) (*dsig.Element, error) {
	var around *dsig.Element
	for _, e := range document.Kept {
		switch named := e.Name.Local == o.Parent; {
		case o.Parent == "" && e.Span == signed:
			return e, nil
		case named && e.Contains(signed):
			around = e
		case named && around == nil && signed.Contains(e.Span):
			return e, nil
		}
	}
	if around == nil {
		return nil, fmt.Errorf("no element %q is around or inside what is signed; check SignOptions.Parent", o.Parent)
	}
	return around, nil
}
