package advice

import "github.com/wsdlc/wsdlc/internal/foundation/remedy"

var security = wording{
	remedy.AllowWeakSignature:       "--allow-weak accepts it",
	remedy.PinSigner:                "give it with --trust",
	remedy.AllowUnsignedHeaders:     "have the sender sign it, or leave out --trust",
	remedy.AllowUnsignedAttachments: "use MTOM, or leave out --trust",
	remedy.AllowUnsignedPrefixes:    "have the sender list it in InclusiveNamespaces, or leave out --trust",
	remedy.CheckClocks:              "check the clocks of both machines",
	remedy.AllowUnsignedReplies:     "--allow-unsigned accepts it",
	remedy.RequireLess:              "--require-signed chooses what must be signed",
	remedy.AllowWeakEncryption:      "--allow-weak accepts it",
	remedy.Decrypt:                  "give your key with --decrypt",
	remedy.EncryptAttachment:        "send it in a base64Binary element, with or without --mtom",

	remedy.IgnorePolicy:   "--ignore-policy sends what the other flags say",
	remedy.GivePassword:   "set WSDLC_USER and WSDLC_PASSWORD",
	remedy.GiveKey:        "give one with --sign",
	remedy.GiveService:    "give the service's with --encrypt-for",
	remedy.GiveTrust:      "give the service's certificate or its authority's with --trust",
	remedy.GiveAssertion:  "give one with --assertion",
	remedy.AllowPlainHTTP: "--allow-plain-http sends without",
}
