package xsd

import (
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
	"github.com/wsdlc/wsdlc/soap/xsd/internal/respell"
)

// Mender is offered a value that cannot be read, with its path as a [Problem] has it. If it
// reports true, the mended text is read in its place. Empty text stands for no value.
type Mender func(path, text string) (mended string, ok bool)

// mend reads again a value that the room at into has refused: as the user's hook spells it or,
// if the decoder may repair, as its sender evidently meant it.
func (d *Decoder) mend(v simpleValue, into bind.Ref, text []byte, cause error) error {
	mended, ok := "", false
	if d.Mend != nil {
		mended, ok = d.Mend(d.path.with(v.step()), string(text))
	}
	if !ok {
		var err error
		if mended, err = d.respell(v, text, cause); err != nil || d.Mode == Strict {
			return err
		}
	}
	v.typ.clearList(into)
	if mended == "" {
		v.field.drop(v.owner, v.typ)
		return nil
	}
	if err := v.typ.parse(into, []byte(mended), &d.reader, &d.texts); err != nil {
		return d.refuse(v.offset, v.step(), text, err)
	}
	if d.check != nil {
		d.checkValue(&v, []byte(mended), &d.reader)
	}
	return d.Spend(v.typ.costOf([]byte(mended), nil))
}

func (t *typeDef) clearList(list bind.Ref) {
	for t.item != nil && t.slot != nil && t.slot(list, 0) != nil {
		t.slot(list, bind.Drop)
	}
}

// respell gives the standard spelling of a value, or nothing for a placeholder, and records the deviation.
func (d *Decoder) respell(v simpleValue, text []byte, cause error) (string, error) {
	if !d.mayRepair() {
		return "", d.refuse(v.offset, v.step(), text, cause)
	}
	items := 1
	if v.typ.item != nil {
		items += len(text) / 2
	}
	const examined = 512 // bytes of an item, at most
	if err := d.Spend(respellCost*items + respellByteCost*min(len(text), examined*items)); err != nil {
		return "", err
	}
	mended, verdict := respellAll(v.typ.simple, string(text))
	switch builtin := v.typ.simple.Builtin; {
	case verdict == respell.Absent:
		return "", d.deviate(v.offset, v.step(), text, "%.80q is not a valid %s, and was read as no value", text, builtin)
	case verdict == respell.Mended && mended != string(xmlchar.Trim(text)):
		return mended, d.deviate(v.offset, v.step(), text, "%.80q is not a valid %s, and was read as %.80s", text, builtin, mended)
	case !d.standalone && d.Mend == nil:
		cause = mendable{cause}
	}
	return "", d.refuse(v.offset, v.step(), text, cause)
}

// respellAll takes a list item by item. A placeholder among them would shift the others.
func respellAll(t *datatype.Type, text string) (string, respell.Verdict) {
	if t.Item == nil {
		return respell.Value(t, text)
	}
	var items []string
	for item := range xmlchar.Words(text) {
		if t.Item.Check(item, nil) != nil {
			var verdict respell.Verdict
			if item, verdict = respell.Value(t.Item, item); verdict != respell.Mended {
				return "", respell.Unreadable
			}
		}
		items = append(items, item)
	}
	return strings.Join(items, " "), respell.Mended
}
