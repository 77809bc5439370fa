package taxinvoice

//go:generate go run ../../../cmd/wsdlc generate taxinvoice.xsd
