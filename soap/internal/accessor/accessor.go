// Package accessor handles the elements by which a body points at the MIME parts of its
// operation, as in <photo href="cid:1@example"/>. The note "SOAP Messages with Attachments" and
// Axis have them, and the WS-I Attachments Profile does not. No generated type has a field for
// one, so they are taken out before decoding and put in after encoding.
package accessor

import (
	"bytes"
	"fmt"
	"html"
	"iter"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Accessor ties the name of a part to an attachment.
type Accessor struct {
	Part, Href string
}

// enter moves to the start tag of the element that holds the parts: the Body or, if wrapped, its first child.
func enter(r *xmlio.Reader, envelope []byte, limits xmlio.Limits, wrapped bool) bool {
	r.Reset(envelope, xmlio.Options{Limits: limits, OnForbiddenReference: func(int, string) {}})
	if r.Root() != nil {
		return false
	}
	for nextChild(r) {
		if string(r.Local()) == "Body" {
			return !wrapped || nextChild(r)
		}
		if r.Skip() != nil {
			break
		}
	}
	return false
}

func nextChild(r *xmlio.Reader) bool {
	for {
		if token, err := r.NextTag(); err != nil || token != xmlio.Text {
			return err == nil && token == xmlio.Start
		}
	}
}

// Remove returns the envelope with spaces in place of the first accessor of each part, so that lines
// and columns stay. One that is nil is removed and not listed. Malformed XML is left to the decoder.
func Remove(envelope []byte, limits xmlio.Limits, wrapped bool, parts []string) (rest []byte, found []Accessor) {
	var r xmlio.Reader
	rest, missing := envelope, slices.Clone(parts)
	for inside := enter(&r, envelope, limits, wrapped); inside && len(missing) > 0 && nextChild(&r); {
		start, index := r.Offset(), slices.Index(missing, string(r.Local()))
		href, isAccessor := target(&r)
		if r.Skip() != nil {
			break
		}
		if index < 0 || !isAccessor {
			continue
		}
		if len(missing) == len(parts) {
			rest = bytes.Clone(envelope)
		}
		blank(rest[start:r.Consumed()])
		if href != "" {
			found = append(found, Accessor{Part: missing[index], Href: href})
		}
		missing = slices.Delete(missing, index, index+1)
	}
	return rest, found
}

func target(r *xmlio.Reader) (href string, isAccessor bool) {
	if value, _ := r.Attr("", "href"); len(value) > 0 {
		return string(value), value[0] != '#'
	}
	mark, _ := r.Attr(ns.Instance, "nil")
	isNil, _ := datatype.ParseBool(xmlchar.Trim(mark))
	return "", isNil
}

func blank(text []byte) {
	for i, c := range text {
		if c != '\n' {
			text[i] = ' '
		}
	}
}

// Add returns an envelope of our own making with the accessors after its other parts.
func Add(envelope []byte, wrapped bool, accessors []Accessor) ([]byte, error) {
	var r xmlio.Reader
	if !enter(&r, envelope, xmlio.Limits{}, wrapped) {
		return nil, fmt.Errorf("the envelope has no place for the part %s", accessors[0].Part)
	}
	var undeclare string
	if space, _ := r.Lookup(nil); space != "" {
		undeclare = ` xmlns=""`
	}
	var added []byte
	for _, a := range accessors {
		if !xmlchar.IsNCName(a.Part) {
			return nil, fmt.Errorf("%.80q is not the name of a part", a.Part)
		}
		added = fmt.Appendf(added, `<%s%s href="%s"/>`, a.Part, undeclare, html.EscapeString(a.Href))
	}
	name, opened := string(r.Local()), r.Consumed()
	if prefix := r.Prefix(); len(prefix) > 0 {
		name = string(prefix) + ":" + name
	}
	if err := r.Skip(); err != nil {
		return nil, err
	}
	if r.Consumed() == opened { // it is one tag, which ends in "/>"
		return slices.Concat(envelope[:opened-2], []byte(">"), added, []byte("</"+name+">"), envelope[opened:]), nil
	}
	endTag := bytes.LastIndexByte(envelope[:r.Consumed()], '<')
	return slices.Concat(envelope[:endTag], added, envelope[endTag:]), nil
}

// References yields each href of an envelope that names an attachment: that of an xop:Include, and
// any cid: URI. It stops where the XML is malformed.
func References(envelope []byte, limits xmlio.Limits) iter.Seq[string] {
	return func(yield func(string) bool) {
		var r xmlio.Reader
		r.Reset(envelope, xmlio.Options{Limits: limits, OnForbiddenReference: func(int, string) {}})
		for token, err := xmlio.Start, r.Root(); err == nil; token, err = r.NextTag() {
			if token != xmlio.Start {
				continue
			}
			href, found := r.Attr("", "href")
			isCID := bytes.EqualFold(href[:min(len(href), len("cid:"))], []byte("cid:"))
			if found && (isCID || r.Is(ns.XOP, "Include")) && !yield(string(href)) {
				return
			}
		}
	}
}
