// Package soap is the runtime of generated clients and servers: SOAP 1.1 and 1.2 over HTTP.
//
// A generated NewXClient takes [ClientOption] values, and each of its methods takes
// [CallOption] values. A failed call gives an error in which [errors.As] finds a *[Fault], an
// *[HTTPError] or an *[xsd.DecodeError].
//
// A generated NewXHandler takes [HandlerOption] values. The methods that it calls reach the
// headers through [RequestHeader] and [AddResponseHeader], and return a *[Fault] to send one.
//
// Both sides work on a [Message], which an [Interceptor] can inspect and change.
//
// A message that arrives is read within its [Limits], unpacked and converted to UTF-8. A [Guard]
// and then each [Hook] see its bytes, before it is decoded. One that is sent goes the other way.
//
// Of its public subpackages, it imports only xsd and xmlio.
package soap
