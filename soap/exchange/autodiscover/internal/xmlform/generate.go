package xmlform //nolint:revive // its comment is generated

//go:generate go run ../../../../../cmd/wsdlc generate request.xsd response.xsd --std-methods none --rename Answer.ResponseResponseschema2006a=Settings --rename Answer.ResponseResponseschema2006=Failure
