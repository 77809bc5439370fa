package autodiscover

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"path"
	"strings"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover/internal/soapform"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover/internal/xmlform"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

const (
	soapPath = "/autodiscover/autodiscover" + string(soapForm)
	xmlPath  = "/autodiscover/autodiscover" + string(xmlForm)

	xmlType      = "text/xml; charset=utf-8"
	anchorHeader = "X-AnchorMailbox" // routes a request to the mailbox's server

	// The settings and codes of the SOAP form.
	externalURLSetting = "ExternalEwsUrl"
	internalURLSetting = "InternalEwsUrl"
	addressSetting     = "AutoDiscoverSMTPAddress"
	noError            = "NoError"
)

// form is a way to ask, named by the ending of its usual path.
type form string

const (
	soapForm form = ".svc"
	xmlForm  form = ".xml"
)

// endpoint is a URL, and the form that it takes.
type endpoint struct {
	url  *url.URL
	form form
}

// endpointsAt returns the URL, and that of the other form if the path has a form's ending.
func endpointsAt(server *url.URL, usual form) []endpoint {
	ending := path.Ext(server.Path)
	given := form(strings.ToLower(ending))
	other, known := map[form]form{soapForm: xmlForm, xmlForm: soapForm}[given]
	if !known {
		return []endpoint{{server, usual}}
	}
	sibling := *server
	sibling.Path = strings.TrimSuffix(server.Path, ending) + string(other)
	return []endpoint{{server, given}, {&sibling, other}}
}

// ask returns what a server says, unchecked. A redirect is an error.
func (f form) ask(ctx context.Context, client *http.Client, server *url.URL, address string) (*Settings, error) {
	if f == soapForm {
		return askSOAP(ctx, client, server, address)
	}
	return askXML(ctx, client, server, address)
}

func askSOAP(ctx context.Context, client *http.Client, server *url.URL, address string) (*Settings, error) {
	request := &soapform.GetUserSettingsRequestMessage{Request: soapform.Request{
		Users:             soapform.Users{User: []soapform.User{{Mailbox: address}}},
		RequestedSettings: soapform.RequestedSettings{Setting: []string{externalURLSetting, internalURLSetting, addressSetting}},
	}}
	reply, err := soapform.NewAutodiscoverClient(server.String(),
		soap.WithHTTPClient(client), soap.WithAddressing(), soap.WithLimits(soap.Limits{Size: maxReply}), soap.WithHTTPHeader(anchorHeader, address),
		soap.WithHeader(soapform.RequestedServerVersionElement, new("Exchange2010")), // the first to have this form
	).GetUserSettings(ctx, request)
	switch {
	case err != nil:
		return nil, err
	case reply.Response.ErrorCode != noError:
		return nil, serverError(reply.Response.ErrorCode, valueOf(reply.Response.ErrorMessage))
	case len(reply.Response.UserResponses.UserResponse) == 0:
		return nil, errors.New("the reply says nothing of the mailbox")
	}
	switch user := reply.Response.UserResponses.UserResponse[0]; user.ErrorCode {
	case noError:
		values := map[string]string{}
		for _, setting := range user.UserSettings.UserSetting {
			if text, ok := setting.(*soapform.StringSetting); ok {
				values[text.Name] = text.Value
			}
		}
		return &Settings{Address: values[addressSetting], URL: values[externalURLSetting], InternalURL: values[internalURLSetting]}, nil
	case "RedirectAddress":
		return nil, redirectToAddress(valueOf(user.RedirectTarget))
	case "RedirectUrl":
		return nil, redirectToURL(server, valueOf(user.RedirectTarget))
	default:
		return nil, serverError(user.ErrorCode, valueOf(user.ErrorMessage))
	}
}

func askXML(ctx context.Context, client *http.Client, server *url.URL, address string) (*Settings, error) {
	question := &xmlform.Question{Request: xmlform.Request{EMailAddress: address, AcceptableResponseSchema: xmlform.ResponseElement.Name.Space}}
	body, err := xsd.Wrap(xmlform.AutodiscoverElementRequestschema, question).Encode()
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, server.String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", xmlType)
	request.Header.Set(anchorHeader, address)
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err = readAtMost(response.Body)
	if response.StatusCode != http.StatusOK {
		return nil, &soap.HTTPError{StatusCode: response.StatusCode, Header: response.Header, Body: body[:min(len(body), 4<<10)]}
	}
	if err != nil {
		return nil, err
	}
	answer, err := decode(xmlform.AutodiscoverElementResponseschema2006, body)
	if err != nil {
		return nil, fmt.Errorf("the reply is not one of Autodiscover: %w", err)
	}
	return readAnswer(answer, server)
}

func readAnswer(answer *xmlform.Answer, server *url.URL) (*Settings, error) {
	switch {
	case answer.Failure != nil:
		return nil, serverError(answer.Failure.Error.ErrorCode, answer.Failure.Error.Message)
	case answer.Settings == nil:
		return nil, errors.New("the reply says nothing of the mailbox")
	}
	account := answer.Settings.Account
	switch {
	case strings.EqualFold(account.Action, "redirectAddr"):
		return nil, redirectToAddress(valueOf(account.RedirectAddr))
	case strings.EqualFold(account.Action, "redirectUrl"):
		return nil, redirectToURL(server, valueOf(account.RedirectURL))
	}
	urls := map[string][]string{} // by the type of protocol
	for _, protocol := range account.Protocol {
		if ews := cmp.Or(valueOf(protocol.EwsURL), valueOf(protocol.ASURL)); ews != "" {
			urls[valueOf(protocol.Type)] = append(urls[valueOf(protocol.Type)], ews)
		}
	}
	// EXCH is for the inside and EXPR for the outside. EXHTTP comes once for each, in that order.
	overHTTP := append(urls["EXHTTP"], "", "")
	return &Settings{
		Address:     valueOf(answer.Settings.User).AutoDiscoverSMTPAddress,
		URL:         cmp.Or(cmp.Or(urls["EXPR"]...), overHTTP[1]),
		InternalURL: cmp.Or(cmp.Or(urls["EXCH"]...), overHTTP[0]),
	}, nil
}

func decode[T any](element xsd.Element[T], text []byte) (*T, error) {
	document, err := xsd.DecodeAs(element, text, xsd.Lenient)
	if err != nil {
		return nil, err
	}
	return xsd.Unwrap(element, document)
}

func serverError(code, message string) error {
	return fmt.Errorf("the server says %.50s: %.200s", code, message)
}

func valueOf[T any](optional *T) (value T) {
	if optional != nil {
		value = *optional
	}
	return value
}
