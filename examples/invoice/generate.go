package invoice

//go:generate go run ../../cmd/wsdlc generate invoice.xsd
