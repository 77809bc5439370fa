package sender

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/protection"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// draft is a message that is being sealed.
type draft struct {
	*Job
	message *soap.Envelope
	layout  *soap.Layout
	parsed  *header.Envelope // nil after an edit
	ids     ids

	signatures []plannedSignature
	keys       keyring
	// early are the IDs of the data that was encrypted before signing.
	early []string
	sent  Sent
}

// ids makes the IDs of one message. They are random, which also keeps two messages of one moment
// from looking like a replay.
type ids struct {
	stem  string
	count int
}

func (i *ids) next() string {
	i.count++
	return i.stem + strconv.Itoa(i.count)
}

func newDraft(j *Job, message *soap.Envelope, layout *soap.Layout) (*draft, error) {
	sum := sha256.Sum256(j.NewNonce())
	d := &draft{Job: j, message: message, layout: layout, ids: ids{stem: fmt.Sprintf("id-%x-", sum[:12])}}
	return d, d.keys.prepare(j, &d.ids)
}

// envelope returns the message as it stands.
func (d *draft) envelope() (_ *header.Envelope, err error) {
	if d.parsed == nil {
		d.parsed, err = header.Parse(d.message.XML, header.Unlimited, d.Target.Role)
	}
	return d.parsed, err
}

func (d *draft) apply(edits ...dsig.Edit) {
	d.message.XML, d.parsed = dsig.Apply(d.message.XML, edits...), nil
}

func (d *draft) isDeclared(block *dsig.Element) bool {
	return d.layout != nil && slices.ContainsFunc(d.layout.Headers, func(h xsd.Declaration) bool { return h.Name == block.Name })
}

// addTokens gives the envelope a Security header with its tokens, and an ID on each part that is to be signed.
func (d *draft) addTokens() error {
	e, err := d.envelope()
	if err != nil {
		return err
	}
	labels := labels{ids: &d.ids, given: map[*dsig.Element]string{}}
	var timestamp, tokens string
	var added addedIDs
	if given := e.Security.All(header.UtilitySpace, "Timestamp"); len(given) > 0 && d.Signs(protection.Timestamp) {
		added.timestamp = labels.of(given[0])
	} else if len(given) == 0 && (d.Timestamp || d.Signs(protection.Timestamp)) {
		added.timestamp = d.ids.next()
		created, expires := d.times()
		timestamp = fmt.Sprintf(`<wsu:Timestamp%s wsu:Id="%s"><wsu:Created>%s</wsu:Created><wsu:Expires>%s</wsu:Expires></wsu:Timestamp>`,
			header.DeclareWSU, added.timestamp, created, expires)
	}
	added.certificate, tokens = d.certificateTokens()
	if d.Assertion != protection.NoAssertion {
		tokens += d.Keys.Assertion.XML
	}
	for _, attr := range d.confirmationValues() {
		id := d.ids.next()
		added.confirmations = append(added.confirmations, id)
		tokens += `<wsse11:SignatureConfirmation` + header.DeclareWSSE11 + header.DeclareWSU + ` wsu:Id="` + id + `"` + attr + "/>"
	}
	if err := d.planSignatures(e, &labels, added); err != nil {
		return err
	}
	d.apply(append(labels.edits, d.addToSecurity(e, timestamp+d.keys.tokens, tokens)...)...)
	return nil
}

// addedIDs are those of the tokens that a signature may cover.
type addedIDs struct {
	timestamp, certificate string
	confirmations          []string
}

// certificateTokens returns the sender's certificates if they are to be sent, and the ID of its own.
func (d *draft) certificateTokens() (id, tokens string) {
	sends, asPath := d.Certificate || d.Signs(protection.Certificate), false
	for _, s := range d.Signatures() {
		if s.Key == protection.CertificateKey {
			asPath = asPath || s.Name == protection.CertificatePath
			sends = sends || asPath || s.Name == protection.BinaryToken || (s.Parts.Has(protection.Token) && s.Name != protection.AssertionID)
		}
	}
	if !sends {
		return "", ""
	}
	id = d.ids.next()
	return id, header.BinaryTokens(d.Keys.Own.Chain, id, asPath)
}

// confirmationValues returns the attribute Value of each SignatureConfirmation. One without it
// confirms that the request was not signed.
func (d *draft) confirmationValues() (attrs []string) {
	if !d.Confirms || d.message.IsRequest {
		return nil
	}
	if len(d.Confirmed) == 0 {
		return []string{""}
	}
	for _, value := range d.Confirmed {
		attrs = append(attrs, ` Value="`+base64.StdEncoding.EncodeToString(value)+`"`)
	}
	return attrs
}

// labels gives elements a wsu:Id where they have none.
type labels struct {
	ids   *ids
	given map[*dsig.Element]string
	edits []dsig.Edit
}

func (l *labels) of(e *dsig.Element) string {
	if id, has := e.Attr(header.UtilitySpace, "Id"); has {
		return id
	}
	if l.given[e] == "" {
		l.given[e] = l.ids.next()
		prefix, declaration := prefixFor(e, "wsu", header.UtilitySpace)
		l.edits = append(l.edits, e.AddAttrs(declaration+" "+prefix+`:Id="`+l.given[e]+`"`))
	}
	return l.given[e]
}

// prefixFor returns a prefix that can stand for a namespace in an element, and its declaration if it needs one.
func prefixFor(e *dsig.Element, preferred, space string) (prefix, declaration string) {
	prefix = preferred
	for n := 1; e.Lookup(prefix) != ""; n++ {
		if e.Lookup(prefix) == space {
			return prefix, ""
		}
		prefix = preferred + strconv.Itoa(n)
	}
	return prefix, ` xmlns:` + prefix + `="` + space + `"`
}

// addToSecurity puts content at both ends of the Security header, which it makes if need be. A
// timestamp that stands first stays so.
func (d *draft) addToSecurity(e *header.Envelope, first, last string) []dsig.Edit {
	if tokens := e.Tokens(); len(tokens) > 0 && tokens[0].Is(header.UtilitySpace, "Timestamp") {
		return []dsig.Edit{tokens[0].Follow(first), e.Security.Append(last)}
	}
	if e.Security != nil {
		return e.Security.Surround(first, last)
	}
	security := "<wsse:Security" + header.DeclareWSSE + d.targetAttrs(e) + ">" + first + last + "</wsse:Security>"
	if e.Header != nil {
		return []dsig.Edit{e.Header.Append(security)}
	}
	name := e.Top.Qualify("Header")
	return []dsig.Edit{e.Body.Precede("<" + name + ">" + security + "</" + name + ">")}
}

// targetAttrs returns the attributes that say whom a header of WS-Security is for.
func (d *draft) targetAttrs(e *header.Envelope) string {
	parent := e.Header
	if parent == nil {
		parent = e.Top
	}
	prefix, attrs := prefixFor(parent, "soap", e.Top.Name.Space)
	if !d.Target.MayIgnore {
		attrs += " " + prefix + `:mustUnderstand="1"`
	}
	if d.Target.Role != "" {
		local := "actor"
		if e.Top.Name.Space == ns.Envelope12 {
			local = "role"
		}
		attrs += " " + prefix + ":" + local + `="` + dsig.Escape(d.Target.Role) + `"`
	}
	return attrs
}
