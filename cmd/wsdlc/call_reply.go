package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/internal/command/call"
	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (s *callSettings) printReply(cmd *cobra.Command, target call.Target, reply *soap.Message) error {
	operation := target.Operation
	warnOfDeviations(cmd, reply.Deviations)
	if reply.Unsigned && reply.Fault == nil {
		tell(cmd, "warning: the reply is not signed, so anyone could have sent it")
	}
	if s.asXML && operation.Response == nil && reply.Fault == nil {
		return nil // no envelope came
	}
	format := call.JSON
	if s.asXML {
		format = call.XML
	}
	text, err := format(reply)
	if err == nil {
		text, err = target.Folder.Keep(reply, text)
	}
	if err == nil && s.asXML {
		err = printData(cmd.OutOrStdout(), text)
	} else if err == nil {
		err = printJSONText(cmd, text)
	}
	if err != nil || reply.Fault == nil {
		return err
	}
	tell(cmd, operation.Name+": "+reply.Fault.Error())
	if reply.Fault.Unsigned {
		tell(cmd, "warning: the fault is not signed, so anyone could have sent it")
	}
	return errFindings
}

func warnOfDeviations(cmd *cobra.Command, deviations []xsd.Problem) {
	const shown = 20
	for _, deviation := range deviations[:min(len(deviations), shown)] {
		tell(cmd, "warning: the reply departs from the contract at "+deviation.String())
	}
	if len(deviations) > shown {
		tell(cmd, fmt.Sprintf("and at %d more places", len(deviations)-shown))
	}
}
