package remedy

// The ways out of an error in decoding a document.
const (
	RaiseMemory Remedy = "raise Limits.Memory"
	UseMender   Remedy = "soap.WithMender can rewrite it"
)
