package remedy

// ListGatewayHost lets callers reach a gateway by another name.
const ListGatewayHost Remedy = "list it in gateway.Options.Hosts, or set a Token"
