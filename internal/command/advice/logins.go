package advice

import "github.com/wsdlc/wsdlc/internal/foundation/remedy"

var logins = wording{
	remedy.NameService: "use the host name under which the service is registered, or give its name with --service-name",
	remedy.GetTicket:   "run kinit, or give --keytab, or --user and a password",
	remedy.AllowHost:   "if you trust it with the credentials, name it with --allow-host",
}
