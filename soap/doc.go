// Package soap is the runtime of generated clients and servers: SOAP 1.1 and 1.2 over HTTP.
//
// # Clients
//
// A generated NewXClient takes [ClientOption] values, and each of its methods takes [CallOption]
// values. Options named With… shape the request, and those named Read… get at parts of the response.
// In the error of a failed call, [errors.As] finds a *[Fault], an *[HTTPError] or an *[xsd.DecodeError].
// A fake of a client reads its options with [NewFakeCall].
//
// # Handlers
//
// A generated NewXHandler takes [HandlerOption] values, and [Combine] serves several at one URL. A
// method reaches the SOAP headers through [RequestHeader] and [AddResponseHeader], and returns a
// *[Fault] to send one.
//
// # Messages
//
// On both sides an [Interceptor] can inspect and change each [Message], and a [Hook] its bytes. An
// incoming message is read within its [Limits], unpacked, converted to UTF-8, verified, given to the
// hooks, and decoded. An outgoing one takes those steps in reverse. An [Attachment] that is too
// large for memory is sent with [NewStream], and read through [Streams].
//
// # Plumbing
//
// Some names are exported only for generated code and for packages wsse and otelsoap, and their
// comments say so. A program has no need of them.
//
// Of its public subpackages, package soap imports only xsd and xmlio.
package soap
