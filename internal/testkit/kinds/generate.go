package kinds

//go:generate go run ../../../cmd/wsdlc generate kinds.xsd
