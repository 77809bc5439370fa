package autodiscover

import (
	"context"
	"net/http"
	"strings"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover/internal/soapform"
	"github.com/wsdlc/wsdlc/soap/exchange/autodiscover/internal/xmlform"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// unknownAddress is Exchange's own message, by which clients of the XML form know this failure.
const unknownAddress = "The email address can't be found."

// NewHandler returns a handler that stands in for the Autodiscover service of Exchange 2013 in tests.
// It answers both forms at their usual paths, in any letter case, and checks no credentials.
// The function find returns the settings for an address, or nil if there is no such mailbox.
func NewHandler(find func(request *http.Request, address string) *Settings) http.Handler {
	overSOAP := soapform.NewAutodiscoverHandler(directory(find))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch strings.ToLower(r.URL.Path) {
		case soapPath:
			overSOAP.ServeHTTP(w, r)
		case xmlPath:
			directory(find).serveXML(w, r)
		default:
			http.NotFound(w, r)
		}
	})
}

type directory func(request *http.Request, address string) *Settings

func (find directory) GetUserSettings(ctx context.Context, message *soapform.GetUserSettingsRequestMessage) (*soapform.GetUserSettingsResponseMessage, error) {
	soap.AddResponseHeader(ctx, soapform.ServerVersionInfoElement, &soapform.ServerVersionInfo{MajorVersion: 15, Version: "Exchange2013"})
	response := soapform.Response{Outcome: soapform.Outcome{ErrorCode: noError}}
	for _, user := range message.Request.Users.User {
		settings := find(soap.HTTPRequest(ctx), strings.TrimSpace(user.Mailbox))
		response.UserResponses.UserResponse = append(response.UserResponses.UserResponse, userResponse(settings, message.Request.RequestedSettings.Setting))
	}
	return &soapform.GetUserSettingsResponseMessage{Response: response}, nil
}

func userResponse(settings *Settings, wanted []string) soapform.UserResponse {
	if settings == nil {
		return soapform.UserResponse{Outcome: soapform.Outcome{ErrorCode: "InvalidUser", ErrorMessage: new(unknownAddress)}}
	}
	values := map[string]string{
		externalURLSetting: settings.URL, internalURLSetting: settings.InternalURL, addressSetting: settings.Address,
		"UserDisplayName": settings.Address, "UserDN": legacyName(settings), "MailboxDN": legacyName(settings), "EwsSupportedSchemas": "Exchange2013",
	}
	response := soapform.UserResponse{Outcome: soapform.Outcome{ErrorCode: noError}}
	found, missing := &response.UserSettings.UserSetting, &response.UserSettingErrors.UserSettingError
	for _, name := range wanted {
		if values[name] != "" {
			*found = append(*found, &soapform.StringSetting{UserSetting: soapform.UserSetting{Name: name}, Value: values[name]})
		} else {
			*missing = append(*missing, soapform.UserSettingError{Outcome: soapform.Outcome{ErrorCode: "SettingIsNotAvailable"}, SettingName: name})
		}
	}
	return response
}

// legacyName makes up the distinguished name that clients ask for.
func legacyName(settings *Settings) string { return "/o=Test/cn=Recipients/cn=" + settings.Address }

func (find directory) serveXML(w http.ResponseWriter, r *http.Request) {
	reply, err := xsd.Wrap(xmlform.AutodiscoverElementResponseschema2006, find.answer(r)).Encode()
	if err != nil {
		http.Error(w, "the settings cannot be written as XML", http.StatusInternalServerError)
		return
	}
	w.Header().Set("Content-Type", xmlType)
	_, _ = w.Write(reply) // nobody is left to tell
}

// answer gives a failure as Exchange does, in a reply with status 200.
func (find directory) answer(r *http.Request) *xmlform.Answer {
	failure := func(code, message string) *xmlform.Answer {
		return &xmlform.Answer{Failure: &xmlform.Failure{Error: xmlform.Error{ErrorCode: code, Message: message}}}
	}
	body, err := readAtMost(r.Body)
	if err != nil {
		return failure("600", "Invalid Request")
	}
	question, err := decode(xmlform.AutodiscoverElementRequestschema, body)
	if err != nil {
		return failure("600", "Invalid Request")
	}
	if question.Request.AcceptableResponseSchema != xmlform.ResponseElement.Name.Space {
		return failure("601", "Provider is not available")
	}
	settings := find(r, question.Request.EMailAddress)
	if settings == nil {
		return failure("500", unknownAddress)
	}
	const version = "73C08000" // 15.0, as this form packs it
	account := xmlform.Account{AccountType: new("email"), Action: "settings"}
	for _, p := range []struct{ kind, url string }{{"EXCH", settings.InternalURL}, {"EXPR", settings.URL}} {
		if p.url != "" {
			account.Protocol = append(account.Protocol, xmlform.Protocol{Type: &p.kind, ServerVersion: new(version), ASURL: &p.url, EwsURL: &p.url})
		}
	}
	user := &xmlform.User{DisplayName: settings.Address, LegacyDN: legacyName(settings), AutoDiscoverSMTPAddress: settings.Address}
	return &xmlform.Answer{Settings: &xmlform.Settings{User: user, Account: account}}
}
