package tickets

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/jcmturner/gokrb5/v8/client"
	"github.com/jcmturner/gokrb5/v8/krberror"
	"github.com/jcmturner/gokrb5/v8/messages"
	"github.com/jcmturner/gokrb5/v8/types"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// ticketFor returns a ticket for a service, from the cache or from the KDC.
func (a *account) ticketFor(service Principal) (*Ticket, error) {
	host := service.Name.NameString[len(service.Name.NameString)-1]
	service.Realm = cmp.Or(service.Realm, a.config.ResolveRealm(host), a.user.Realm)

	// A client that lived on would renew its tickets in a goroutine that nobody could stop.
	kdc := a.newClient()
	defer kdc.Destroy()

	var granting *Ticket
	var err error
	if a.cache == "" {
		granting, err = a.logIn(kdc)
	} else {
		granting, err = a.fromCache(service)
	}
	if err != nil || granting.Sealed.SName.Equal(service.Name) {
		return granting, err
	}
	if service.Realm != a.user.Realm {
		if granting, err = a.exchange(kdc, granting, ticketService(service.Realm), a.user.Realm); err != nil {
			return nil, err
		}
	}
	return a.exchange(kdc, granting, service.Name, service.Realm)
}

func (a *account) newClient() *client.Client {
	name, forWindows := a.user.Name.PrincipalNameString(), client.DisablePAFXFAST(true) // Active Directory refuses that padata
	if a.keytab != nil {
		return client.NewWithKeytab(name, a.user.Realm, a.keytab, ownCopy(a.config), forWindows)
	}
	return client.NewWithPassword(name, a.user.Realm, a.password, ownCopy(a.config), forWindows)
}

// logIn returns the ticket that grants other tickets.
func (a *account) logIn(kdc *client.Client) (*Ticket, error) {
	request, err := messages.NewASReqForTGT(a.user.Realm, a.config, a.user.Name)
	if err != nil {
		return nil, err
	}
	reply, err := kdc.ASExchange(a.user.Realm, request, 0)
	switch {
	case isUnreachable(err):
		return nil, unreachable(a.user.Realm, err)
	case err != nil && a.keytab != nil:
		return nil, fmt.Errorf("the KDC did not accept %s (%s); check that the keytab has the account's current key, and the clock", a.user, detail(err))
	case err != nil:
		return nil, fmt.Errorf("the KDC did not accept %s (%s); check the name, the password and the clock", a.user, detail(err))
	}
	return a.ticketOf(reply.KDCRepFields), nil
}

// exchange asks a realm's KDC for a ticket, and follows its referrals.
func (a *account) exchange(kdc *client.Client, granting *Ticket, service types.PrincipalName, realm string) (*Ticket, error) {
	_, reply, err := kdc.TGSREQGenerateAndExchange(service, realm, granting.Sealed, granting.Key, false)
	switch {
	case isUnreachable(err):
		return nil, unreachable(realm, err)
	case err != nil:
		return nil, remedy.NameService.For(fmt.Errorf("the KDC gave no ticket for %s (%s)", Principal{service, realm}, detail(err)))
	}
	return a.ticketOf(reply.KDCRepFields), nil
}

func (a *account) ticketOf(reply messages.KDCRepFields) *Ticket {
	return &Ticket{Owner: a.user, Sealed: reply.Ticket, Key: reply.DecryptedEncPart.Key, End: reply.DecryptedEncPart.EndTime}
}

func isUnreachable(err error) bool {
	failure, ok := errors.AsType[krberror.Krberror](err)
	return ok && (failure.RootCause == krberror.NetworkingError || failure.RootCause == krberror.ConfigError)
}

func unreachable(realm string, err error) error {
	return fmt.Errorf("no KDC of the realm %s answers (%s); check the realm's name, and its kdc in krb5.conf", realm, detail(err))
}

// detail returns the innermost cause of an error of gokrb5, without the steps that led to it.
func detail(err error) string {
	text := err.Error()
	if failure, ok := errors.AsType[krberror.Krberror](err); ok && len(failure.EText) > 0 {
		text = failure.EText[len(failure.EText)-1]
	}
	if _, fromKDC, found := strings.Cut(text, "KRB Error: "); found {
		text = fromKDC
	}
	return printable.Line(text)
}
