package shop

//go:generate go run ../../cmd/wsdlc generate shop.wsdl --embed
