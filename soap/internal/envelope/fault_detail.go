package envelope

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

func (d *Decoder) detail(f *Fault) error {
	r := d.Reader()
	attrs, err := d.attrs()
	if err != nil {
		return err
	}
	// Its type would need the namespaces in scope, and tells nothing.
	f.DetailAttrs = slices.DeleteFunc(attrs, func(a xsd.Attr) bool { return a.Name.Space == ns.Instance })
	var text strings.Builder
	f.Detail = []*xsd.Document{}
	for {
		token, err := r.NextTag()
		switch {
		case err != nil || token == xmlio.End:
			f.DetailText = text.String()
			return err
		case token == xmlio.Text:
			if err := d.Spend(len(r.Text())); err != nil {
				return err
			}
			text.Write(r.Text())
		default:
			entry, err := d.detailEntry(len(f.Detail))
			if err != nil {
				return err
			}
			f.Detail = append(f.Detail, entry)
		}
	}
}

func (d *Decoder) detailEntry(index int) (*xsd.Document, error) {
	declaration := d.declared(d.expected.Faults)
	shared := slices.ContainsFunc(d.expected.Faults, func(other xsd.Declaration) bool { return other.Name == declaration.Name && other != declaration })
	if shared || (d.expected.Unfit != nil && index >= d.expected.Unfit.index) {
		declaration = xsd.Declaration{} // soap.FaultDetail finds it by its type
	}
	entry, err := d.decodeIn("Detail", declaration)
	if err == nil || d.Mode == xsd.Strict || declaration.Schema == nil || IsCostly(err) || IsMalformed(err) {
		return entry, err
	}
	if cause, ok := errors.AsType[*xsd.DecodeError](err); ok {
		return nil, &UnfitDetail{DecodeError: cause, index: index}
	}
	return nil, err
}

// UnfitDetail stops lenient decoding at a detail that does not fit its type. The envelope is then
// read again with that detail and the later ones as raw XML, so that the fault still arrives.
type UnfitDetail struct {
	*xsd.DecodeError
	index int
}

// Deviation returns the problem to record once the fault has been read again.
func (u *UnfitDetail) Deviation() xsd.Problem {
	problem := u.Problem
	problem.Reason = fmt.Sprintf("the detail does not fit its type, and is kept as raw XML: %s", problem.Reason)
	return problem
}
