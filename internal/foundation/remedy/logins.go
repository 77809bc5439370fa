package remedy

// Ways out of a failed login, and of a failed search for a server.
const (
	NameService Remedy = "use the host name under which the service is registered, or set Transport.ServiceName"
	GetTicket   Remedy = "run kinit, or set Login.Password or Login.Keytab"
	AllowHost   Remedy = "if you trust it with the credentials, add it to Client.AllowedHosts"
)
