package autodiscover_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/httpauth"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover"
)

const (
	svc = "/autodiscover/autodiscover.svc"
	xml = "/autodiscover/autodiscover.xml"
	ews = "https://mail.corp.test/EWS/Exchange.asmx"
)

// servers has a handler for each URL, or for each origin.
type servers map[string]http.Handler

// network stands in for the transports and for DNS, so that no test opens a socket.
type network struct {
	servers servers
	records []*net.SRV
	// trusted has the URLs that got credentials, and plain the other requests and the look-ups.
	trusted, plain []string
}

func (n *network) client(allowed ...string) *autodiscover.Client {
	return &autodiscover.Client{Transport: n.transport(&n.trusted), PlainTransport: n.transport(&n.plain), Resolver: n, AllowedHosts: allowed}
}

func (n *network) transport(log *[]string) httpauth.TransportFunc {
	return func(r *http.Request) (*http.Response, error) {
		*log = append(*log, r.URL.String())
		for _, key := range []string{r.URL.String(), r.URL.Scheme + "://" + r.URL.Host} {
			if handler := n.servers[key]; handler != nil {
				recorder, received := httptest.NewRecorder(), httptest.NewRequestWithContext(r.Context(), r.Method, r.URL.String(), r.Body)
				received.Header = r.Header
				handler.ServeHTTP(recorder, received)
				return recorder.Result(), r.Context().Err()
			}
		}
		return nil, errors.New("no such host")
	}
}

func (n *network) LookupSRV(_ context.Context, service, proto, name string) (string, []*net.SRV, error) {
	n.plain = append(n.plain, "_"+service+"._"+proto+"."+name)
	if n.records == nil {
		return "", nil, errors.New("no such record")
	}
	return "", n.records, nil
}

// naming knows every address that starts with "me".
func naming(url string) http.Handler {
	return autodiscover.NewHandler(func(_ *http.Request, address string) *autodiscover.Settings {
		if !strings.HasPrefix(address, "me") {
			return nil
		}
		return &autodiscover.Settings{Address: address, URL: url}
	})
}

func replying(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/xml")
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

func moved(to string) http.Handler { return http.RedirectHandler(to, http.StatusFound) }

func soapReply(code, rest string) http.Handler {
	return replying(200, fmt.Sprintf(`<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:a="http://www.w3.org/2005/08/addressing">
<s:Header><a:Action s:mustUnderstand="1">http://schemas.microsoft.com/exchange/2010/Autodiscover/Autodiscover/GetUserSettingsResponse</a:Action></s:Header>
<s:Body><GetUserSettingsResponseMessage xmlns="http://schemas.microsoft.com/exchange/2010/Autodiscover"><Response xmlns:i="http://www.w3.org/2001/XMLSchema-instance">
<ErrorCode>NoError</ErrorCode><ErrorMessage i:nil="true"/><UserResponses><UserResponse><ErrorCode>%s</ErrorCode><ErrorMessage>Text.</ErrorMessage>%s</UserResponse></UserResponses>
</Response></GetUserSettingsResponseMessage></s:Body></s:Envelope>`, code, rest))
}

func soapRedirect(kind, target string) http.Handler {
	return soapReply("Redirect"+kind, "<RedirectTarget>"+target+"</RedirectTarget><UserSettingErrors/><UserSettings/>")
}

func xmlReply(account string) http.Handler {
	return replying(200, `<Autodiscover xmlns="http://schemas.microsoft.com/exchange/autodiscover/responseschema/2006">
<Response xmlns="http://schemas.microsoft.com/exchange/autodiscover/outlook/responseschema/2006a"><Account>`+account+`</Account></Response></Autodiscover>`)
}

func xmlRedirect(kind, target string) http.Handler {
	return xmlReply(fmt.Sprintf("<Action>redirect%[1]s</Action><Redirect%[1]s>%[2]s</Redirect%[1]s>", kind, target))
}
