package standin

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/exchange"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

var impersonationHeader = xsd.QName{Space: oxwsurpt.RequestServerVersionElement.Name.Space, Local: "ExchangeImpersonation"}

// service answers GetUserRetentionPolicyTags for the mailbox in a call's context.
type service struct {
	file    *policy.File
	trouble Trouble
	calls   atomic.Int64
}

type mailboxKey struct{}

func (s *service) handler() http.Handler {
	return oxwsurpt.NewExchangeServiceHandler(s, soap.WithContract(oxwsurpt.Contract), soap.WithValidation(),
		soap.WithUnderstoodHeaders(impersonationHeader), soap.WithInterceptors(checkVersion, s.impersonate))
}

func fault(code oxwsurpt.ResponseCodeType, message string) error {
	return exchange.NewFault(string(code), message, 0)
}

// checkVersion runs before validation, so that an unknown version gets Exchange's own fault.
func checkVersion(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		header, err := soap.FindHeader(request.Message, oxwsurpt.RequestServerVersionElement)
		versions := oxwsurpt.ExchangeVersionTypeValues() // oldest first
		switch {
		case err != nil:
			return nil, err
		case header != nil && header.Version.Validate() != nil:
			return nil, fault(oxwsurpt.ResponseCodeTypeErrorInvalidServerVersion, "The server does not know this version.")
		case header == nil || slices.Index(versions, header.Version) < slices.Index(versions, oxwsurpt.ExchangeVersionTypeExchange2013):
			return nil, fault(oxwsurpt.ResponseCodeTypeErrorIncorrectSchemaVersion, "This operation needs a RequestServerVersion header of Exchange2013 or later.")
		}
		return next(ctx, request)
	}
}

// impersonate puts the mailbox that the header names in place of the caller's own. Each kind of
// identifier, be it an address, a principal's name or a SID, is compared with the mailboxes' names.
func (s *service) impersonate(next soap.Invoker) soap.Invoker {
	return func(ctx context.Context, request *soap.Request) (*soap.Response, error) {
		at := slices.IndexFunc(request.Headers, func(h soap.Header) bool { return h.Element.Name() == impersonationHeader })
		if at < 0 {
			return next(ctx, request)
		}
		header, err := request.Headers[at].Element.Any()
		if err != nil {
			return nil, err
		}
		user := header.Child("ConnectingSID")
		if user == nil || len(user.Children) != 1 {
			return nil, fault(oxwsurpt.ResponseCodeTypeErrorSchemaValidation, "ExchangeImpersonation needs a ConnectingSID that holds one identifier.")
		}
		mailbox := s.file.Mailbox(strings.TrimSpace(user.Children[0].Text))
		if mailbox == nil {
			return nil, fault(oxwsurpt.ResponseCodeTypeErrorNonExistentMailbox, "The policy file has no such mailbox to act as.")
		}
		return next(context.WithValue(ctx, mailboxKey{}, mailbox), request)
	}
}

func (s *service) GetUserRetentionPolicyTags(ctx context.Context, _ *oxwsurpt.GetUserRetentionPolicyTagsType) (*oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType, error) {
	soap.AddResponseHeader(ctx, oxwsurpt.ServerVersionInfoElement, &oxwsurpt.ServerVersionInfo{
		MajorVersion: new(int32(15)), MinorVersion: new(int32(0)), MajorBuildNumber: new(int32(0)), MinorBuildNumber: new(int32(0)),
		Version: new(string(oxwsurpt.ExchangeVersionTypeExchange2013)),
	})
	if s.calls.Add(1)%(int64(s.trouble.BusyCalls)+1) != 0 {
		return nil, exchange.NewFault(exchange.ServerBusy, "The server is busy. Try again later.", s.trouble.BackOff)
	}
	response := new(oxwsurpt.GetUserRetentionPolicyTagsResponseMessageType)
	if s.trouble.Code != "" {
		response.ResponseClass, response.ResponseCode = oxwsurpt.ResponseClassTypeError, new(s.trouble.Code)
		response.MessageText, response.DescriptiveLinkKey = new("The server was told to fail."), new(int32(0))
		return response, nil
	}
	response.ResponseClass, response.ResponseCode = oxwsurpt.ResponseClassTypeSuccess, new(oxwsurpt.ResponseCodeTypeNoError)
	mailbox, tags := ctx.Value(mailboxKey{}).(*policy.Mailbox), &response.RetentionPolicyTags.RetentionPolicyTag
	for _, tag := range s.file.PolicyTags(mailbox) {
		*tags = append(*tags, onTheWire(tag, false))
	}
	for _, tag := range s.file.OptedInTags(mailbox) {
		*tags = append(*tags, onTheWire(tag, true))
	}
	return response, nil
}

func onTheWire(tag *policy.Tag, optedInto bool) oxwsurpt.RetentionPolicyTagType {
	sent := oxwsurpt.RetentionPolicyTagType{
		DisplayName: tag.Name, RetentionID: tag.ID, RetentionPeriod: int32(tag.Days), Type: tag.Type, RetentionAction: tag.Action,
		Description: tag.Description, IsVisible: tag.IsVisible(), OptedInto: optedInto, IsArchive: tag.Archives(),
	}
	if tag.Disabled {
		sent.RetentionPeriod, sent.RetentionAction = 0, oxwsurpt.RetentionActionTypeNone
	}
	return sent
}
