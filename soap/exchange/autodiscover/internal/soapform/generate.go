package soapform //nolint:revive // its comment is generated

//go:generate go run ../../../../../cmd/wsdlc generate autodiscover.wsdl --std-methods none
