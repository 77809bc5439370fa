package remedy

// The remedies for a message that cannot be sent or received.
const (
	RaiseSize          Remedy = "raise Limits.Size"
	RaiseParts         Remedy = "raise Limits.Parts"
	RaiseInFlight      Remedy = "raise Limits.InFlight"
	RaiseMessageMemory Remedy = "raise Limits.Memory"
	ConvertCharset     Remedy = "if the sender uses another character set, convert from it with soap.WithReceiveHook"
	IgnoreMediaType    Remedy = "a handler with soap.WithMode(xsd.Lenient) goes by the envelope"
	EscapePassword     Remedy = "if it has a password, escape that (# is %23, % is %25, / is %2F) or use soap.WithBasicAuth"
)
