package sender

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
)

// batch gathers the edits that encrypt some parts of an envelope.
type batch struct {
	*draft
	of      *header.Envelope
	edits   []dsig.Edit
	dataIDs []string
	err     error
}

// encryptFirst encrypts the body and the headers, if that comes before signing. Tokens are always signed in the clear.
func (d *draft) encryptFirst() error {
	if !d.Encrypts() || !d.Encryption.First {
		return nil
	}
	e, err := d.envelope()
	if err != nil {
		return err
	}
	b := batch{draft: d, of: e}
	b.addContent()
	d.early = b.dataIDs
	d.apply(b.edits...)
	return b.err
}

// encryptLast encrypts what is left, and adds the lists of all that is encrypted.
func (d *draft) encryptLast() error {
	if !d.Encrypts() {
		return nil
	}
	e, err := d.envelope()
	if err != nil {
		return err
	}
	b := batch{draft: d, of: e}
	if !d.Encryption.First {
		b.addContent()
	}
	for _, token := range e.Tokens() {
		if d.hides(token) {
			b.edits = append(b.edits, dsig.Edit{Span: token.Span, Text: b.encrypt(token.Span, false, token)})
		}
	}
	late, early := d.keys.list(b.dataIDs), d.keys.list(d.early)
	lists := []dsig.Edit{e.Security.Append(late + early)}
	if i := slices.IndexFunc(e.Tokens(), func(t *dsig.Element) bool { return d.hides(t) || t.Is(dsig.Space, "Signature") }); i >= 0 {
		lists = []dsig.Edit{e.Tokens()[i].Precede(late), e.Security.Append(early)}
	}
	d.apply(append(lists, b.edits...)...)
	return b.err
}

// hides reports whether a child of the Security header is to be encrypted.
func (d *draft) hides(token *dsig.Element) bool {
	switch parts := d.Encryption.Parts; {
	case token.Is(header.Space, "UsernameToken"):
		return parts.Has(protection.UsernameToken)
	case token.Is(dsig.Space, "Signature"), token.Is(header.Space11, "SignatureConfirmation"):
		return parts.Has(protection.MainSignature)
	default:
		return header.IsAssertion(token.Name) && parts.Has(protection.Assertion)
	}
}

func (b *batch) addContent() {
	e, parts := b.of, b.Encryption.Parts
	for _, block := range e.Blocks {
		if !parts.HasHeader(block.Name.Space, block.Name.Local, b.isDeclared(block)) {
			continue
		}
		attrs := header.DeclareWSSE11 + b.targetAttrs(e)
		if id, has := block.Attr(header.UtilitySpace, "Id"); has && b.Encryption.First {
			attrs += header.DeclareWSU + ` wsu:Id="` + dsig.Escape(id) + `"` // the signature will refer to it in place of the header
		}
		wrapped := "<wsse11:EncryptedHeader" + attrs + ">" + b.encrypt(block.Span, false, block) + "</wsse11:EncryptedHeader>"
		b.edits = append(b.edits, dsig.Edit{Span: block.Span, Text: wrapped})
	}
	if parts.Has(protection.Body) {
		b.edits = append(b.edits, e.Body.SetContent(b.encrypt(e.Body.Content(), true, e.Body.Children...)))
	}
}

// encrypt returns the EncryptedData for some bytes of the envelope. The elements at their top
// declare the namespaces that they inherit, so that nobody on the way can change what they mean.
// An assertion declares its own, and must stay as it is.
func (b *batch) encrypt(span dsig.Span, isContent bool, tops ...*dsig.Element) string {
	tops = slices.DeleteFunc(slices.Clone(tops), func(top *dsig.Element) bool { return header.IsAssertion(top.Name) })
	key := b.keys.encrypting
	data, err := xmlenc.Encrypt(b.of.Excerpt(span, tops...), key.Value, b.Encryption.Cipher, isContent)
	if err != nil {
		b.err = cmp.Or(b.err, fmt.Errorf("encrypting the message: %w", err))
		return ""
	}
	id := b.ids.next()
	b.dataIDs = append(b.dataIDs, id)
	return data.XML(id, key.Reference)
}
