package library

import (
	"context"
	"net/url"
)

// Received keeps what was downloaded or named by the user, for a second reading of the same
// contract. A pipe can be read only once. The zero Received is ready for use.
type Received struct {
	documents map[string]receipt
}

type receipt struct {
	data    []byte
	final   *url.URL
	charset string
	err     error
}

func (r *Received) once(location string, get func() receipt) receipt {
	known, seen := r.documents[location]
	if !seen {
		if known = get(); r.documents == nil {
			r.documents = map[string]receipt{}
		}
		r.documents[location] = known
	}
	return known
}

func (l *Library) readFile(path string, namedByUser bool) ([]byte, error) {
	if !namedByUser {
		return l.files.read(path, false)
	}
	got := l.received.once(path, func() (r receipt) {
		r.data, r.err = l.files.read(path, true)
		return r
	})
	return got.data, got.err
}

func (l *Library) get(ctx context.Context, address *url.URL) receipt {
	return l.received.once(address.String(), func() (r receipt) {
		r.data, r.final, r.charset, r.err = l.Download(ctx, address)
		return r
	})
}
