package library

//go:generate go run ../../../cmd/wsdlc generate catalog.wsdl scanner.wsdl loans.wsdl

import (
	"context"
	"slices"

	"github.com/wsdlc/wsdlc/soap"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// Room is how many books fit on a shelf.
const Room = 2

// Desk implements every port type. The servers in testdata/peers do the same in PHP and Java.
type Desk struct{}

// Shelve gives the books back in reverse order, if they fit.
func (Desk) Shelve(_ context.Context, request *ShelveRequest) (*ShelveResponse, error) {
	if len(*request.Books) > Room {
		return nil, soap.SenderFault("the shelf is full", xsd.Wrap(FaultElement, &ShelfFull{Shelf: *request.Shelf, Room: Room}))
	}
	slices.Reverse(*request.Books)
	return &ShelveResponse{Shelved: request.Books}, nil
}

// Flip gives the page's bytes back in reverse order, and every other attachment as it came.
func (Desk) Flip(ctx context.Context, _ *FlipRequest) (*FlipResponse, error) {
	attachments := soap.RequestAttachments(ctx)
	page := attachments.Find("page")
	if page == nil {
		return nil, soap.SenderFault("there is no page")
	}
	flipped := slices.Clone(page.Data)
	slices.Reverse(flipped)
	soap.AddResponseAttachment(ctx, soap.Attachment{Part: "flipped", Data: flipped})
	for _, other := range attachments {
		if other.ID != page.ID {
			soap.AddResponseAttachment(ctx, other)
		}
	}
	return &FlipResponse{}, nil
}

// Lend gives the loan back.
func (Desk) Lend(_ context.Context, loan *Loan) (*Loan, error) { return loan, nil }
