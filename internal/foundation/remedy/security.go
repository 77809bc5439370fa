package remedy

// The ways out of errors about signatures, encryption and security policies.
const (
	AllowWeakSignature       Remedy = "wsse.AllowWeakAlgorithms accepts it"
	PinSigner                Remedy = "give it with wsse.Pin"
	AllowUnsignedHeaders     Remedy = "have the sender sign it, or pass wsse.AllowUnsignedHeaders"
	AllowUnsignedAttachments Remedy = "use MTOM, or wsse.AllowUnsignedAttachments"
	AllowUnsignedPrefixes    Remedy = "have the sender list it in InclusiveNamespaces, or pass wsse.AllowUnsignedPrefixes"
	CheckClocks              Remedy = "if a clock is wrong, see wsse.WithClock"
	AllowUnsignedReplies     Remedy = "wsse.AllowUnsignedReplies accepts it"
	RequireLess              Remedy = "have the sender sign it, or choose what must be signed with wsse.SignedParts"
	AllowWeakEncryption      Remedy = "wsse.AllowWeakEncryption accepts it"
	Decrypt                  Remedy = "wsse.RequireEncryption decrypts it"
	EncryptAttachment        Remedy = "send it in a base64Binary element, with or without MTOM"

	IgnorePolicy   Remedy = "set the protection with other options than wsse.FromPolicy"
	GivePassword   Remedy = "set Credentials.User and Credentials.Password"
	GiveKey        Remedy = "set Credentials.Key"
	GiveService    Remedy = "set Credentials.Service"
	GiveTrust      Remedy = "set Credentials.Service or Credentials.Roots"
	GiveAssertion  Remedy = "set Credentials.Assertion"
	AllowPlainHTTP Remedy = "Credentials.AllowPlainHTTP sends without"

	AllowWeakDocument Remedy = "VerifyOptions.AllowWeak accepts it"
	PinDocumentSigner Remedy = "give it with VerifyOptions.Pinned"
)
