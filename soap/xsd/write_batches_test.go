package xsd_test

import (
	"fmt"
	"iter"
	"log"
	"os"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/examples/payments"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// payees stands for a database, which can count its rows before it yields them.
var payees = map[string][]string{"DE01": {"Ada", "Bo"}, "DE02": {"Cy"}}

func countFrom(accounts ...string) (count int32) {
	for _, account := range accounts {
		count += int32(len(payees[account]))
	}
	return count
}

func transfersFrom(account string) iter.Seq2[*payments.Transfer, error] {
	return func(yield func(*payments.Transfer, error) bool) {
		for _, payee := range payees[account] {
			if !yield(&payments.Transfer{To: payee}, nil) {
				return
			}
		}
	}
}

func ExampleWriteBatches() {
	accounts := []string{"DE01", "DE02"}
	format := xsd.Format{NoDeclaration: true, Prefixes: map[string]string{"urn:example:payments": ""}}

	type batch = xsd.Batch[payments.Batch, payments.Transfer]
	batches := func(yield func(batch, error) bool) {
		for _, account := range accounts {
			head := &payments.Batch{Account: account, Count: countFrom(account)}
			if !yield(batch{Value: head, Records: transfersFrom(account)}, nil) {
				return
			}
		}
	}
	frame := xsd.Wrap(payments.PaymentsElement, &payments.Payments{Count: countFrom(accounts...)})
	err := xsd.WriteBatches(os.Stdout, frame, "/Batch", "/Transfer", batches, format)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println()
	// Output:
	// <Payments xmlns="urn:example:payments"><Count>3</Count><Batch><Account>DE01</Account><Count>2</Count><Transfer to="Ada"/><Transfer to="Bo"/></Batch><Batch><Account>DE02</Account><Count>1</Count><Transfer to="Cy"/></Batch></Payments>
}

func TestATotalThatChangesAfterItWasWrittenIsAnError(t *testing.T) {
	type batch = xsd.Batch[payments.Batch, payments.Transfer]
	write := func(inRecords, afterBatch func(*payments.Payments, *payments.Batch)) error {
		var out strings.Builder
		frame, head := new(payments.Payments), new(payments.Batch)
		transfers := func(yield func(*payments.Transfer, error) bool) {
			if yield(new(payments.Transfer), nil) && inRecords != nil {
				inRecords(frame, head)
			}
		}
		err := xsd.WriteBatches(&out, xsd.Wrap(payments.PaymentsElement, frame), "/Batch", "/Transfer", func(yield func(batch, error) bool) {
			for _, head.Account = range []string{"DE01", "DE02"} { // one struct can serve each batch in turn
				if !yield(batch{Value: head, Records: transfers}, nil) {
					return
				}
			}
			if afterBatch != nil {
				afterBatch(frame, head)
			}
		}, xsd.Format{})
		check.Equal(t, strings.Contains(out.String(), "Payments>"), err == nil)
		return err
	}
	countInBatch := func(_ *payments.Payments, head *payments.Batch) { head.Count++ }
	countInFrame := func(frame *payments.Payments, _ *payments.Batch) { frame.Count++ }
	check.OK(t, write(nil, nil))
	check.Fails(t, write(countInBatch, nil), "/Batch[1]/Count was changed after it had been written")
	check.Fails(t, write(countInFrame, nil), ": /Count was changed")
	check.Fails(t, write(nil, countInFrame), ": /Count was changed")
	check.Fails(t, write(nil, countInBatch), "/Batch[2]/Count was changed")
}

func TestBatchesAreValidated(t *testing.T) {
	type batch = xsd.Batch[payments.Batch, payments.Transfer]
	write := func(path string, only batch) error {
		frame := xsd.Wrap(payments.PaymentsElement, new(payments.Payments))
		return xsd.WriteBatches(new(strings.Builder), frame, "/Batch", path, func(yield func(batch, error) bool) { yield(only, nil) }, xsd.Format{})
	}
	check.Fails(t, write("/Transfer", batch{Value: new(payments.Batch)}), "/Batch[1]", "Transfer is missing")
	check.Fails(t, write("/Account", batch{Value: new(payments.Batch), Records: transfersFrom("DE01")}), "leads to no repeated element of this Batch")
	check.Fails(t, write("/Batch/Transfer", batch{Value: new(payments.Batch), Records: transfersFrom("DE01")}), `the path "/Batch/Transfer" leads`, "start it with a child of Batch")
}

func TestANilIteratorHasNoRecords(t *testing.T) {
	frame := xsd.Wrap(payments.PaymentsElement, &payments.Payments{Batch: []payments.Batch{{Transfer: []payments.Transfer{{To: "Ada"}}}}})
	var want, records, batches strings.Builder
	check.OK(t, frame.EncodeTo(&want, xsd.Format{}))
	check.OK(t, xsd.WriteRecords[payments.Batch](&records, frame, "/Batch", nil, xsd.Format{}))
	check.OK(t, xsd.WriteBatches[payments.Batch, payments.Transfer](&batches, frame, "/Batch", "/Transfer", nil, xsd.Format{}))
	check.Equal(t, records.String(), want.String())
	check.Equal(t, batches.String(), want.String())
}
