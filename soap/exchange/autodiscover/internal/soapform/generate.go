package soapform

//go:generate go run ../../../../../cmd/wsdlc generate autodiscover.wsdl --std-methods none
