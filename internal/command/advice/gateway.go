package advice

import "github.com/wsdlc/wsdlc/internal/foundation/remedy"

var gateway = wording{remedy.ListGatewayHost: "start it with --allow-host, or with a token in WSDLC_GATEWAY_TOKEN"}
