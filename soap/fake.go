package soap

import (
	"cmp"
	"context"
	"net/http"
)

// FakeCall is the call that a fake of a generated client interface has been given. It lets the
// fake read what the options of the call would send, and fill in what they ask for.
type FakeCall struct {
	// Message has the headers and attachments of the options. Read a header with [FindHeader].
	*Message
	HTTPHeader http.Header

	settings clientSettings
}

// NewFakeCall applies the options that a method was given.
func NewFakeCall(options ...CallOption) *FakeCall {
	call := new(FakeCall)
	s := &call.settings
	applyAll(options, s)
	call.Message, call.HTTPHeader = &Message{Headers: s.headers, Attachments: s.attachments}, s.httpHeader
	return call
}

// Reply hands a reply to the options that read one: [ReadHeader], [ReadAttachments], [ReadResponse],
// [ReadStreams] and [WithDeviations]. The fake still returns the body, or the fault, itself.
// The function of ReadStreams gets the value of reply.Body, and is not called if reply has a Fault.
func (c *FakeCall) Reply(reply *Message) error {
	response := &Response{Message: cmp.Or(reply, new(Message)), HTTPHeader: http.Header{}, StatusCode: http.StatusOK}
	if response.Fault != nil {
		return c.settings.deliver(response)
	}
	return cmp.Or(c.settings.readStreams.call(context.Background(), response.Message, nil), c.settings.deliver(response))
}
