package wsse

import (
	"crypto/rand"
	"fmt"
	"strconv"
	"time"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
)

// Each element that is added declares its own prefixes, since they may mean anything around it.
const (
	declareWSSE = ` xmlns:wsse="` + securitySpace + `"`
	declareWSU  = ` xmlns:wsu="` + utilitySpace + `"`
)

// draft is what an envelope needs before it can be signed: a Security header, and an ID on each part.
type draft struct {
	edits   []dsig.Edit
	ids     []string // of what is to be signed
	tokenID string   // of the certificate, if that is sent
}

func (s *signer) draft(e *envelope, layout *soap.Layout, now time.Time) *draft {
	d := new(draft)
	var timestamp string
	if given := e.security.All(utilitySpace, "Timestamp"); len(given) > 0 {
		d.sign(given[0])
	} else {
		timestamp = d.newTimestamp(now)
	}
	d.sign(e.body)
	for _, block := range e.blocks {
		if s.signs(block, layout) {
			d.sign(block)
		}
	}
	var tokens string
	if s.keyName == BinaryToken || s.signsTokens {
		d.tokenID = newID()
		tokens = s.binaryTokens(d.tokenID)
	}
	if s.signsTokens {
		d.ids = append(d.ids, d.tokenID)
		for _, token := range e.security.All(securitySpace, "UsernameToken") {
			d.sign(token)
		}
	}
	d.addToSecurity(e, timestamp, tokens)
	return d
}

// newID is random, which also keeps two messages of one moment from looking like a replay.
func newID() string { return "id-" + rand.Text() }

func (d *draft) newTimestamp(now time.Time) string {
	id := newID()
	d.ids = append(d.ids, id)
	return fmt.Sprintf(`<wsu:Timestamp%s wsu:Id="%s"><wsu:Created>%s</wsu:Created><wsu:Expires>%s</wsu:Expires></wsu:Timestamp>`,
		declareWSU, id, formatTime(now), formatTime(now.Add(tolerance)))
}

// sign lists an element by its wsu:Id, and gives it one if it has none.
func (d *draft) sign(e *dsig.Element) {
	id, has := e.Attr(utilitySpace, "Id")
	if !has {
		id = newID()
		prefix, declaration := prefixFor(e, "wsu", utilitySpace)
		d.edits = append(d.edits, e.AddAttrs(declaration+" "+prefix+`:Id="`+id+`"`))
	}
	d.ids = append(d.ids, id)
}

// prefixFor gives a prefix that can stand for a namespace in an element, and its declaration if it needs one.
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

// addToSecurity puts content at both ends of the Security header, which it makes if need be.
func (d *draft) addToSecurity(e *envelope, first, last string) {
	if e.security != nil {
		d.edits = append(d.edits, e.security.Surround(first, last)...)
		return
	}
	parent := e.header
	if parent == nil {
		parent = e.root
	}
	prefix, declaration := prefixFor(parent, "soap", e.root.Name.Space)
	security := "<wsse:Security" + declareWSSE + declaration + " " + prefix + `:mustUnderstand="1">` + first + last + "</wsse:Security>"
	if e.header != nil {
		d.edits = append(d.edits, e.header.Append(security))
		return
	}
	header := e.root.Qualify("Header")
	d.edits = append(d.edits, e.body.Precede("<"+header+">"+security+"</"+header+">"))
}
