package remedy

// The remedies for a message that cannot be sent or received.
const (
	RaiseSize          Remedy = "raise Limits.Size"
	RaiseParts         Remedy = "raise Limits.Parts"
	RaiseStream        Remedy = "raise Limits.Stream"
	StreamFromFile     Remedy = "a file can be sent any number of times"
	SendFromMemory     Remedy = "give it as Data, as soap.NewAttachment does"
	RaiseInFlight      Remedy = "raise Limits.InFlight"
	RaiseMessageMemory Remedy = "raise Limits.Memory"
	ConvertCharset     Remedy = "if the sender uses another character set, convert from it with soap.WithReceiveHook"
	IgnoreMediaType    Remedy = "a handler with soap.WithMode(xsd.Lenient) goes by the envelope"
	EscapePassword     Remedy = "if it has a password, escape that (# is %23, % is %25, / is %2F) or use soap.WithBasicAuth"
)
