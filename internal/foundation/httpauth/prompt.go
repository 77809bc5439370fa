package httpauth

import "net/http"

// Prompt marks a transport that returns as soon as a request's context ends. A SOAP client can then
// call it directly, and need not watch it from another goroutine.
type Prompt struct{ http.RoundTripper }
