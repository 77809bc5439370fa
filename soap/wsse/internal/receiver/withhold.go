package receiver

import (
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/dsig"
	"github.com/wsdlc/wsdlc/soap/wsse/internal/header"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// withheld returns the headers that the program must not see. It refuses one that could be taken
// for a signed header, and one that may not be ignored. Where not even the body need be signed, the
// transport is trusted, and no header is withheld.
func (o *opening) withheld() (unsigned []*dsig.Element, err error) {
	signed := o.signatures[0].covers.blocks
	signedNames := map[string]bool{} // local, since lenient decoding overlooks a namespace
	for i, block := range o.Blocks {
		if signed[i] && o.IsForReceiver(block) {
			signedNames[block.Name.Local] = true
		}
	}
	for i, block := range o.Blocks {
		switch isOurs := o.IsForReceiver(block); {
		case signed[i]:
		case isOurs && signedNames[block.Name.Local]:
			return nil, fmt.Errorf("the message has the header %.80q both signed and unsigned", block.Name.Local)
		case !o.signsBody():
		case o.weak.blocks[i]: // whether it decrypts would tell a stranger about the data that was copied into it
			return nil, fmt.Errorf("the header %.200q is encrypted with a weak cipher, and is not signed", block.Name)
		case slices.Contains(o.job.Allowed.UnsignedHeaders, block.Name):
		case isOurs && o.MustBeUnderstood(block) && !isAddressing(block, "Action", "MessageID", "To", "RelatesTo"):
			return nil, remedy.AllowUnsignedHeaders.For(fmt.Errorf("the header %.200q must be understood, but is not signed", block.Name))
		default:
			unsigned = append(unsigned, block)
		}
	}
	return unsigned, nil
}

func isAddressing(block *dsig.Element, locals ...string) bool {
	return ns.IsAddressing(block.Name.Space) && slices.Contains(locals, block.Name.Local)
}

// remove turns headers into white space, so that errors keep their lines, and returns their names.
//
// Few senders sign their addressing. If an Action only repeats that of HTTP, which is no better
// protected, it stays for the handler to route and answer by, with MessageID and To.
func remove(e *header.Envelope, headers []*dsig.Element, httpAction string) (names []xsd.QName) {
	isAction := func(h *dsig.Element) bool { return isAddressing(h, "Action") }
	keepsAddressing := slices.ContainsFunc(headers, isAction) &&
		!slices.ContainsFunc(headers, func(h *dsig.Element) bool { return isAction(h) && (httpAction == "" || h.Text() != httpAction) })
	for _, h := range headers {
		isOurs := e.IsForReceiver(h)
		if isOurs {
			names = append(names, h.Name)
		}
		if isOurs && keepsAddressing && isAddressing(h, "Action", "MessageID", "To") {
			continue
		}
		for i := h.Start; i < h.End; i++ {
			if e.Data[i] != '\n' {
				e.Data[i] = ' '
			}
		}
	}
	return names
}
