package header

import (
	"encoding/base64"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// include is an xop:Include, and the content that it stands for.
type include struct {
	dsig.Span
	data []byte
}

// Inline returns an envelope with base64 in place of each xop:Include, which is the form that a
// signature covers, and the attachments that are left.
func Inline(e soap.Envelope, limits dsig.Limits) (xml []byte, left soap.Attachments, err error) {
	if len(e.Attachments) == 0 {
		return e.XML, nil, nil
	}
	includes, used, err := findIncludes(e, limits)
	if err != nil || len(includes) == 0 {
		return e.XML, e.Attachments, err
	}
	size := len(e.XML)
	for _, include := range includes {
		size += base64.StdEncoding.EncodedLen(len(include.data))
	}
	if err := limits.Spend(size); err != nil {
		return nil, nil, err
	}
	xml, copied := make([]byte, 0, size), 0
	for _, include := range includes {
		xml = base64.StdEncoding.AppendEncode(append(xml, e.XML[copied:include.Start]...), include.data)
		copied = include.End
	}
	left = slices.DeleteFunc(slices.Clone(e.Attachments), func(a soap.Attachment) bool { return used[a.ID] })
	return append(xml, e.XML[copied:]...), left, nil
}

func findIncludes(e soap.Envelope, limits dsig.Limits) (includes []include, used map[string]bool, err error) {
	parts := map[string][]byte{}
	for _, attachment := range e.Attachments {
		parts[attachment.ID] = attachment.Data
	}
	used = map[string]bool{}
	var r xmlio.Reader
	r.Reset(e.XML, xmlio.Options{Limits: limits.XML})
	err = r.Root()
	for depth := 1; depth > 0 && err == nil; {
		var token xmlio.Token
		switch token, err = r.NextTag(); {
		case err != nil || token == xmlio.Text:
		case token == xmlio.End:
			depth--
		case !r.Is(ns.XOP, "Include"):
			depth++
		default:
			var found include
			found, err = readInclude(&r, parts, used)
			includes = append(includes, found)
		}
	}
	return includes, used, err
}

func readInclude(r *xmlio.Reader, parts map[string][]byte, used map[string]bool) (include, error) {
	href, _ := r.Attr("", "href")
	id := string(href)
	if scheme, rest, _ := strings.Cut(id, ":"); strings.EqualFold(scheme, "cid") {
		id = rest
	}
	if unescaped, err := url.PathUnescape(id); err == nil {
		if _, found := parts[unescaped]; found {
			id = unescaped // some toolkits do not escape it
		}
	}
	data, found := parts[id]
	if !found {
		return include{}, fmt.Errorf("the message has no attachment %.200q", href)
	}
	if used[id] {
		if err := r.Expand(len(data)); err != nil {
			return include{}, err
		}
	}
	used[id] = true
	start := r.Offset()
	err := r.Skip()
	return include{dsig.Span{Start: start, End: r.Consumed()}, data}, err
}
