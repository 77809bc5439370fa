package payments

//go:generate go run ../../cmd/wsdlc generate payments.xsd
