package remedy

// The ways out of errors about signatures, encryption and security policies.
const (
	AllowWeakSignature       Remedy = "wsse.AllowWeakAlgorithms accepts it"
	PinSigner                Remedy = "give it with wsse.Pin"
	AllowUnsignedHeaders     Remedy = "have the sender sign it, or pass wsse.AllowUnsignedHeaders"
	AllowUnsignedAttachments Remedy = "use MTOM, or wsse.AllowUnsignedAttachments"
	AllowUnsignedPrefixes    Remedy = "have the sender list it in InclusiveNamespaces, or pass wsse.AllowUnsignedPrefixes"
	CheckClocks              Remedy = "if a clock is wrong, see wsse.WithClock"

	AllowWeakDocument Remedy = "VerifyOptions.AllowWeak accepts it"
	PinDocumentSigner Remedy = "give it with VerifyOptions.Pinned"
)
