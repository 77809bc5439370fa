package tickets

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/crypto/cryptobyte"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
)

// cache is the content of a ticket cache.
type cache struct {
	owner   Principal
	tickets []*Ticket
}

// fromCache returns the ticket that grants other tickets or, if the cache lacks it, the service's own.
func (a *account) fromCache(service Principal) (*Ticket, error) {
	cache, err := a.readCache()
	if err != nil {
		return nil, err
	}
	for _, wanted := range []Principal{{ticketService(a.user.Realm), a.user.Realm}, service} {
		for _, ticket := range cache.tickets {
			if ticket.Sealed.SName.Equal(wanted.Name) && ticket.Sealed.Realm == wanted.Realm && time.Now().Before(ticket.End) {
				return ticket, nil
			}
		}
	}
	return nil, remedy.GetTicket.For(fmt.Errorf("the tickets of %s in %s have expired", a.user, a.cache))
}

func (a *account) readCache() (*cache, error) {
	path, err := cachePath(a.cache)
	if err != nil {
		return nil, err
	}
	data, err := readFile(path)
	if err != nil {
		return nil, remedy.GetTicket.For(fmt.Errorf("reading the ticket cache: %w", err))
	}
	cache, err := parseCache(data)
	switch {
	case err != nil:
		return nil, remedy.GetTicket.For(fmt.Errorf("%s: %w", path, err))
	case !a.accepts(cache.owner):
		return nil, remedy.GetTicket.For(fmt.Errorf("the ticket cache %s belongs to another user, %s", path, printable.Line(cache.owner.String())))
	}
	return cache, nil
}

// cachePath returns the file that a name of the form TYPE:rest stands for.
func cachePath(name string) (string, error) {
	kind, rest, found := strings.Cut(name, ":")
	switch {
	case !found || len(kind) == 1 || strings.ContainsAny(kind, `/\`): // a path, perhaps with a drive
		return name, nil
	case kind == "FILE":
		return rest, nil
	case kind != "DIR":
		return "", fmt.Errorf("a ticket cache of the type %s cannot be read; set KRB5CCNAME to FILE: and a path, and run kinit again", kind)
	case strings.HasPrefix(rest, ":"):
		return rest[1:], nil
	}
	primary, err := readFile(filepath.Join(rest, "primary"))
	if err != nil {
		return "", remedy.GetTicket.For(fmt.Errorf("reading the ticket cache: %w", err))
	}
	return filepath.Join(rest, strings.TrimSpace(string(primary))), nil
}

// parseCache reads versions 3 and 4 of MIT's file format. The reader of gokrb5 trusts the counts
// in the file, so a damaged one can exhaust memory.
func parseCache(data []byte) (*cache, error) {
	r := &cacheReader{rest: data}
	version := r.uint16()
	if version == 0x0504 {
		r.take(int(r.uint16())) // the header
	} else if version != 0x0503 {
		return nil, errors.New("the file is not a ticket cache")
	}
	c := &cache{owner: r.principal()}
	for !r.failed && !r.rest.Empty() {
		if ticket := r.ticket(version == 0x0503); ticket != nil {
			c.tickets = append(c.tickets, ticket)
		}
	}
	if r.failed {
		return nil, errors.New("the ticket cache is damaged")
	}
	return c, nil
}

// cacheReader returns zero values once it has failed.
type cacheReader struct {
	rest   cryptobyte.String
	failed bool
}

func (r *cacheReader) uint16() (n uint16) {
	r.failed = r.failed || !r.rest.ReadUint16(&n)
	return n
}

func (r *cacheReader) uint32() (n uint32) {
	r.failed = r.failed || !r.rest.ReadUint32(&n)
	return n
}

func (r *cacheReader) take(length int) (data []byte) {
	r.failed = r.failed || !r.rest.ReadBytes(&data, length)
	return data
}

func (r *cacheReader) data() []byte { return r.take(int(r.uint32())) }

func (r *cacheReader) principal() (p Principal) {
	p.Name.NameType = int32(r.uint32())
	count := r.uint32()
	p.Realm = string(r.data())
	for ; count > 0 && !r.failed; count-- {
		p.Name.NameString = append(p.Name.NameString, string(r.data()))
	}
	return p
}

// ticket returns nil for an entry that holds a setting in place of a ticket.
func (r *cacheReader) ticket(repeatsKeyType bool) *Ticket {
	t := &Ticket{Owner: r.principal()}
	r.principal() // the service, which the ticket names too
	if t.Key.KeyType = int32(int16(r.uint16())); repeatsKeyType {
		r.uint16()
	}
	t.Key.KeyValue = r.data()
	r.take(4 + 4) // the times of the login and of the start
	t.End = time.Unix(int64(r.uint32()), 0)
	r.take(4 + 1 + 4) // the end of renewal, and flags
	for range 2 {     // addresses, and authorization data
		for count := r.uint32(); count > 0 && !r.failed; count-- {
			r.uint16()
			r.data()
		}
	}
	sealed := r.data()
	r.data() // a second ticket
	if t.Sealed.Unmarshal(sealed) != nil {
		return nil
	}
	return t
}
