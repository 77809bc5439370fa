package advice

import "github.com/wsdlc/wsdlc/internal/foundation/remedy"

var transport = wording{
	remedy.ConvertCharset:  "the sender may use another character set",
	remedy.IgnoreMediaType: "correct the Content-Type header",
	remedy.EscapePassword:  "if it has a password, escape that (# is %23, % is %25, / is %2F) or set WSDLC_USER and WSDLC_PASSWORD",
}
