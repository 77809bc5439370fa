package receiver

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/internal/xmlenc"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Each pass reads the whole envelope again, so their number is bounded, as is the data in each.
const mostPasses, mostData = 8, 64

var encryptedHeader = xsd.QName{Space: header.Space11, Local: "EncryptedHeader"}

// decryptListed decrypts the data that a list refers to. The key is the EncryptedKey around the list, or nil.
func (o *opening) decryptListed(references []*dsig.Element, key *dsig.Element) error {
	if len(references) > mostData {
		return fmt.Errorf("%w: more than %d parts are encrypted", soap.ErrLimit, mostData)
	}
	var listed []*dsig.Element
	for _, reference := range references {
		uri, _ := reference.Attr("", "URI")
		id, isLocal := strings.CutPrefix(uri, "#")
		if !isLocal {
			return fmt.Errorf("the reference %.100q to encrypted data leads outside the message", uri)
		}
		span, err := o.Find(id)
		if err != nil && slices.Contains(o.done, id) {
			continue // a token that stood before its list
		} else if err != nil {
			return err
		}
		data := o.dataAt(span)
		if data == nil {
			return fmt.Errorf("%s is listed as encrypted, but only the children of the Body, headers and tokens can be", o.Describe(span))
		}
		if !slices.Contains(listed, data) {
			listed = append(listed, data)
		}
	}
	return o.decrypt(listed, key)
}

// dataAt returns the EncryptedData that is at a place or in the EncryptedHeader there, or nil.
func (o *opening) dataAt(span dsig.Span) *dsig.Element {
	for _, e := range slices.Concat(o.Body.Children, o.Blocks, o.Tokens()) {
		data := e
		if e.Parent == o.Header && e.Name == encryptedHeader && len(e.Children) == 1 {
			data = e.Children[0]
		}
		if (e.Span == span || data.Span == span) && data.Is(xmlenc.Space, "EncryptedData") {
			return data
		}
	}
	return nil
}

// decrypt puts the plain text in place of some EncryptedData elements, and reads the envelope again.
func (o *opening) decrypt(listed []*dsig.Element, key *dsig.Element) error {
	if len(listed) == 0 {
		return nil
	}
	if o.passes++; o.passes > mostPasses {
		return fmt.Errorf("%w: the message takes more than %d steps to decrypt", soap.ErrLimit, mostPasses)
	}
	if err := o.noteBody(listed); err != nil {
		return err
	}
	if err := o.limits.Spend(3 * len(o.Data)); err != nil { // the bytes of the data, their plain text, and the new envelope
		return err
	}
	var edits []dsig.Edit
	for _, data := range listed {
		edit, err := o.decryptOne(data, key)
		if err != nil {
			return err
		}
		edits = append(edits, edit)
	}
	plain, err := header.Parse(dsig.Apply(o.Data, edits...), o.limits, o.role)
	switch {
	case errors.Is(err, quota.ErrBusy):
		return err
	case err != nil:
		return concealed(err)
	case len(plain.Blocks) != len(o.Blocks) || len(plain.Tokens()) != len(o.Tokens()) || !samePlace(plain, o.Envelope):
		return xmlenc.ErrDecrypt // it has made a Security header of another header
	}
	o.Envelope = plain
	return nil
}

// samePlace reports whether two envelopes have their Security headers at the same position.
func samePlace(a, b *header.Envelope) bool {
	return a.Header == nil || slices.Index(a.Header.Children, a.Security) == slices.Index(b.Header.Children, b.Security)
}

// concealed leaves out of an error what it would quote of the plain text, since it may be logged.
func concealed(err error) error {
	if errors.Is(err, soap.ErrLimit) {
		return fmt.Errorf("%w by what was decrypted", soap.ErrLimit)
	}
	return xmlenc.ErrDecrypt
}

// unquoted returns an error that quotes the content only if nothing has been decrypted. Otherwise it
// returns one with just the cause, which is safe to log.
func (o *opening) unquoted(err error, cause string) error {
	if err == nil || o.passes == 0 {
		return err
	}
	return errors.New(cause)
}

// noteBody marks the body as encrypted if it has nothing but listed data and white space.
func (o *opening) noteBody(listed []*dsig.Element) error {
	if o.encrypted.body || !slices.ContainsFunc(listed, func(data *dsig.Element) bool { return data.Parent == o.Body }) {
		return nil
	}
	content, whole := o.Body.Content(), true
	for _, child := range o.Body.Children {
		whole = whole && slices.Contains(listed, child) && len(xmlchar.Trim(o.Data[content.Start:child.Start])) == 0
		content.Start = child.End
	}
	o.encrypted.body = whole && len(xmlchar.Trim(o.Data[content.Start:content.End])) == 0
	if !o.encrypted.body && o.job.Encryption.Parts.Has(protection.Body) {
		return errors.New("a part of the Body is not encrypted")
	}
	return nil
}

func (o *opening) decryptOne(element, listingKey *dsig.Element) (dsig.Edit, error) {
	data, err := xmlenc.ReadData(element)
	if err != nil {
		return dsig.Edit{}, err
	}
	if err := o.job.checkAlgorithm(data.Cipher); err != nil {
		return dsig.Edit{}, err
	}
	key, err := o.keyOf(element, listingKey, data.Cipher.KeySize())
	if err != nil {
		return dsig.Edit{}, err
	}
	plain, err := data.Decrypt(key)
	if err != nil {
		return dsig.Edit{}, err
	}
	replaced := element
	if element.Parent.Name == encryptedHeader {
		replaced = element.Parent
	}
	plain = withoutDeclaration(plain)
	if err := o.checkFragment(plain, replaced.Parent); err != nil {
		return dsig.Edit{}, concealed(err)
	}
	o.note(replaced, data.Cipher.IsWeak())
	if id, has := element.Attr("", "Id"); has {
		o.done = append(o.done, id)
	}
	return dsig.Edit{Span: replaced.Span, Text: string(plain)}, nil
}

func (o *opening) keyOf(data, listingKey *dsig.Element, size int) ([]byte, error) {
	if listingKey != nil {
		return o.keys.shared(listingKey, o.job.Encryption.Key, size)
	}
	keyInfo, err := data.Optional(dsig.Space, "KeyInfo")
	if err != nil {
		return nil, err
	}
	return o.keys.find(o.Envelope, keyInfo, o.job.Encryption.Key, size)
}

func (o *opening) note(replaced *dsig.Element, isWeak bool) {
	if i := slices.Index(o.Blocks, replaced); i >= 0 {
		o.encrypted.blocks[i], o.weak.blocks[i] = true, o.weak.blocks[i] || isWeak
	} else if i := slices.Index(o.Tokens(), replaced); i >= 0 {
		o.encrypted.tokens[i], o.weak.tokens[i] = true, o.weak.tokens[i] || isWeak
	} else {
		o.weak.body = o.weak.body || isWeak
	}
}

// withoutDeclaration drops what some serialisers put before any XML that they write.
func withoutDeclaration(plain []byte) []byte {
	plain = bytes.TrimPrefix(plain, []byte("\xef\xbb\xbf"))
	if _, rest, found := bytes.Cut(plain, []byte("?>")); found && bytes.HasPrefix(plain, []byte("<?xml ")) {
		return rest
	}
	return plain
}

// checkFragment returns an error unless plain text is well-formed content for its parent, so that
// it cannot close an element around it. In place of a header or a token it must be one element.
func (o *opening) checkFragment(plain []byte, parent *dsig.Element) error {
	wrapped := slices.Concat([]byte("<w"+parent.Declarations(true)+">"), plain, []byte("</w>"))
	var r xmlio.Reader
	r.Reset(wrapped, xmlio.Options{Limits: o.limits.XML})
	err := r.Root()
	elements := 0
	for token := xmlio.Text; err == nil && token != xmlio.End; {
		if token, err = r.NextTag(); err == nil && token == xmlio.Start {
			elements++
			err = r.Skip()
		}
	}
	if err == nil && (!utf8.Valid(plain) || (parent != o.Body && elements != 1)) {
		return xmlenc.ErrDecrypt
	}
	if err != nil {
		return err
	}
	return r.Finish()
}
