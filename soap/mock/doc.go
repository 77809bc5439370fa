// Package mock makes a generated server answer without being implemented, for tests:
//
//	server := httptest.NewServer(shop.NewShopHandler(shop.UnimplementedShopServer{}, mock.WithSamples()))
//
// The handler validates each request as usual, and answers with valid, plausible values. To
// override one operation, embed the Unimplemented server in a type that has that method. To answer
// from files, use [WithReplies].
//
// The commands wsdlc mock, sample and call are built on this package. It imports only the runtime.
package mock
