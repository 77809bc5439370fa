// Package tickets gets Kerberos tickets for services, and keeps each until it expires.
package tickets

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/jcmturner/gokrb5/v8/iana/nametype"
	"github.com/jcmturner/gokrb5/v8/messages"
	"github.com/jcmturner/gokrb5/v8/types"
)

// margin is how long before its end a ticket is replaced, so that it does not expire on the way.
const margin = time.Minute

// Principal is a user or a service.
type Principal struct {
	Name  types.PrincipalName
	Realm string
}

// String returns the form name@REALM.
func (p Principal) String() string { return p.Name.PrincipalNameString() + "@" + p.Realm }

// parsePrincipal reads name or name@REALM.
func parsePrincipal(text string, kind int32) Principal {
	name, realm := text, ""
	if at := strings.LastIndexByte(text, '@'); at >= 0 {
		name, realm = text[:at], text[at+1:]
	}
	return Principal{types.NewPrincipalName(kind, name), realm}
}

// ticketService returns the name of the service that issues a realm's tickets.
func ticketService(realm string) types.PrincipalName {
	return types.PrincipalName{NameType: nametype.KRB_NT_SRV_INST, NameString: []string{"krbtgt", realm}}
}

// Ticket lets its owner log in to one service.
type Ticket struct {
	Owner  Principal
	Sealed messages.Ticket // only the service can read it
	Key    types.EncryptionKey
	End    time.Time
}

func (t *Ticket) isFresh() bool { return time.Until(t.End) > margin }

// Store holds one user's tickets. It is safe for concurrent use.
type Store struct {
	account *account

	mutex    sync.Mutex
	services map[string]*fetch
}

// fetch is one request for a ticket. Calls that need it at the same time share it, so that a
// wrong password counts once against the account.
type fetch struct {
	done   chan struct{} // closed once the other fields are set
	ticket *Ticket
	err    error
}

func (f *fetch) isSpent() bool {
	select {
	case <-f.done:
		return f.err != nil || !f.ticket.isFresh()
	default:
		return false
	}
}

// Open reads the files of a login.
func Open(login Login) (*Store, error) {
	account, err := openAccount(login)
	if err != nil {
		return nil, err
	}
	return &Store{account: account, services: map[string]*fetch{}}, nil
}

// Get returns a ticket for a service such as HTTP/mail.example.com, and asks the KDC if it has none.
func (s *Store) Get(ctx context.Context, service string) (*Ticket, error) {
	s.mutex.Lock()
	f := s.services[service]
	if f == nil || f.isSpent() {
		f = &fetch{done: make(chan struct{})}
		s.services[service] = f
		go func() { // gokrb5 takes no context, but gives up on each KDC after some seconds
			defer close(f.done)
			defer asError(&f.err, "the KDC's answer is malformed")
			f.ticket, f.err = s.account.ticketFor(parsePrincipal(service, nametype.KRB_NT_SRV_INST))
		}()
	}
	s.mutex.Unlock()
	select {
	case <-f.done:
		return f.ticket, f.err
	case <-ctx.Done():
		return nil, fmt.Errorf("waiting for the KDC: %w", ctx.Err())
	}
}

// Forget drops the ticket for a service.
func (s *Store) Forget(service string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.services, service)
}

// asError, when deferred, turns a panic into an error. gokrb5 does not check the bounds of all that it parses.
func asError(err *error, message string) {
	if recover() != nil {
		*err = errors.New(message)
	}
}
