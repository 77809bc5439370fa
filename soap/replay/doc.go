// Package replay records real SOAP traffic once, and answers from the recording in tests.
//
// A [Recorder] is the transport of a client that calls the real service. A [Player] then takes its
// place, or serves as an [net/http.Handler]. Neither needs the contract, so a reply is kept as the
// server sent it: its status, its own faults, and whatever it does that the contract does not allow.
// The command wsdlc mock records and replays the same folders.
//
// Each exchange is two files, such as 0001-PlaceOrder.request.http and 0001-PlaceOrder.response.http.
// Each has a first line, HTTP headers, an empty line and the body, and can be edited.
//
// Secrets are found by name, and replaced by REDACTED. The header Replay-Redacted of a response lists
// the names whose values it has lost. Read a recording before you commit it.
package replay
