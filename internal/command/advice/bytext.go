package advice

import "strings"

var forCommand = strings.NewReplacer(
	"; a handler with soap.WithMode(xsd.Lenient) goes by the envelope", "; correct the Content-Type header",
	"; soap.WithMender can rewrite it", "",
	"; if the sender uses another character set, convert from it with soap.WithReceiveHook", "; the sender may use another character set",
	"; raise Limits.Memory", "",
	", which is Limits.Size", "",
	", which is Limits.Parts", "",
	"Limits.InFlight leaves to one", "one may take",
	"use soap.WithBasicAuth", "set WSDLC_USER and WSDLC_PASSWORD",
)

// ForCommand gives a message with a flag in place of each Go option, or without it if no flag will do.
func ForCommand(message string) string { return forCommand.Replace(message) }
