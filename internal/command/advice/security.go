package advice

import "github.com/wsdlc/wsdlc/internal/foundation/remedy"

var security = wording{
	remedy.AllowWeakSignature:       "--allow-weak accepts it",
	remedy.PinSigner:                "give it with --trust",
	remedy.AllowUnsignedHeaders:     "have the sender sign it, or leave out --trust",
	remedy.AllowUnsignedAttachments: "use MTOM, or leave out --trust",
	remedy.AllowUnsignedPrefixes:    "have the sender list it in InclusiveNamespaces, or leave out --trust",
	remedy.CheckClocks:              "check the clocks of both machines",
}
