package xmltree

import (
	"bytes"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/xpath/tree"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// The reader passes over comments and processing instructions, here called remarks, but rules can
// ask for them. They are picked out of the bytes between two tags, which the reader has checked.

// piece is a remark, or the raw character data between two.
type piece struct {
	kind tree.Kind
	text []byte
}

// split cuts what lies between two tags into pieces. It stops at a document type declaration.
func split(raw []byte) (pieces []piece) {
	for from, at := 0, 0; ; {
		next := bytes.IndexByte(raw[at:], '<')
		if next < 0 {
			return append(pieces, piece{tree.Text, raw[from:]})
		}
		at += next
		var kind tree.Kind
		var opening, closing string
		switch rest := raw[at:]; {
		case bytes.HasPrefix(rest, []byte("<!--")):
			kind, opening, closing = tree.Comment, "<!--", "-->"
		case bytes.HasPrefix(rest, []byte("<?")):
			kind, opening, closing = tree.Instruction, "<?", "?>"
		case bytes.HasPrefix(rest, []byte("<![CDATA[")):
			kind, opening, closing = tree.Text, "<![CDATA[", "]]>"
		default:
			return pieces
		}
		content, _, _ := bytes.Cut(raw[at+len(opening):], []byte(closing))
		end := min(len(raw), at+len(opening)+len(content)+len(closing))
		if kind != tree.Text {
			pieces, from = append(pieces, piece{tree.Text, raw[from:at]}, piece{kind, content}), end
		}
		at = end
	}
}

// addRemarks adds the remarks in raw to the tree, and the text around them if that is wanted. It
// reports false, having added nothing, if there are none or the text cannot be read piece by piece.
func (p *Parser) addRemarks(raw []byte, withText bool) bool {
	pieces := split(raw)
	if len(pieces) < 2 {
		return false
	}
	for i := 0; i < len(pieces); i += 2 {
		var ok bool
		if !withText {
			pieces[i].text = nil
		} else if pieces[i].text, ok = decodeText(pieces[i].text); !ok {
			return false
		}
	}
	for _, piece := range pieces {
		switch piece.kind {
		case tree.Text:
			p.builder.Text(piece.text)
		case tree.Comment:
			p.builder.Comment(withLineFeeds(piece.text))
		default:
			end := bytes.IndexAny(append(slices.Clip(piece.text), ' '), " \t\r\n")
			if target := piece.text[:end]; string(target) != "xml" {
				p.builder.Instruction(target, bytes.TrimLeft(withLineFeeds(piece.text[end:]), " \t\n"))
			}
		}
	}
	return true
}

func withLineFeeds(raw []byte) []byte {
	return bytes.ReplaceAll(bytes.ReplaceAll(raw, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// decodeText reads raw character data. It fails on an entity that the document declares.
func decodeText(raw []byte) ([]byte, bool) {
	if !bytes.ContainsAny(raw, "&<") {
		return withLineFeeds(raw), true
	}
	var r xmlio.Reader
	r.Reset(slices.Concat([]byte("<t>"), raw, []byte("</t>")), xmlio.Options{})
	if r.Root() != nil {
		return nil, false
	}
	text, _, err := r.Content()
	return text, err == nil
}
