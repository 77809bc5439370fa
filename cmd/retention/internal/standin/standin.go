// Package standin answers Autodiscover and GetUserRetentionPolicyTags as Exchange would, from a policy file.
package standin

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover"
)

// Path is where Exchange has its web services.
const Path = "/EWS/Exchange.asmx"

// Trouble makes a server's calls of EWS fail.
type Trouble struct {
	// BusyCalls is how many calls it refuses before each one that it answers, and BackOff the wait that it asks for.
	BusyCalls int
	BackOff   time.Duration
	// Code, if not empty, is sent in each answer, with ResponseClass="Error" and no tags.
	Code oxwsurpt.ResponseCodeType
}

// New returns the handler for a file that has no errors and at least one mailbox.
func New(file *policy.File, trouble Trouble) http.Handler {
	ews := (&service{file: file, trouble: trouble}).handler()
	directory := autodiscover.NewHandler(func(r *http.Request, address string) *autodiscover.Settings {
		mailbox := file.Mailbox(address)
		if mailbox == nil {
			return nil
		}
		return &autodiscover.Settings{Address: mailbox.Name, URL: serviceURL(r), InternalURL: serviceURL(r)}
	})
	isOpen := !slices.ContainsFunc(file.Mailboxes, func(m policy.Mailbox) bool { return m.Password != "" })
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		caller := &file.Mailboxes[0]
		if !isOpen {
			caller = authenticate(file, r)
		}
		switch isEWS := strings.EqualFold(r.URL.Path, Path); {
		case !isEWS && !strings.HasPrefix(strings.ToLower(r.URL.Path), "/autodiscover/"):
			http.NotFound(w, r)
		case caller == nil:
			w.Header().Set("WWW-Authenticate", `Basic realm="Exchange", charset="UTF-8"`)
			http.Error(w, "the user name or password is wrong", http.StatusUnauthorized)
		case isEWS:
			ews.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), mailboxKey{}, caller)))
		default:
			directory.ServeHTTP(w, r)
		}
	})
}

// serviceURL returns the URL of EWS under the name by which the caller has reached this server.
func serviceURL(r *http.Request) string {
	if r.TLS != nil || strings.EqualFold(r.Header.Get("X-Forwarded-Proto"), "https") {
		return "https://" + r.Host + Path
	}
	return "http://" + r.Host + Path
}

func authenticate(file *policy.File, r *http.Request) *policy.Mailbox {
	user, password, _ := r.BasicAuth()
	mailbox := file.Mailbox(user)
	if mailbox == nil || mailbox.Password == "" {
		return nil
	}
	got, want := sha256.Sum256([]byte(password)), sha256.Sum256([]byte(mailbox.Password))
	if subtle.ConstantTimeCompare(got[:], want[:]) != 1 {
		return nil
	}
	return mailbox
}
