package decode

import (
	"errors"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
	"github.com/wsdlc/wsdlc/soap/internal/check"
	"github.com/wsdlc/wsdlc/soap/internal/decode/internal/respell"
	"github.com/wsdlc/wsdlc/soap/internal/lexical"
	"github.com/wsdlc/wsdlc/soap/internal/model"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// retry follows a failure to parse content. It parses another spelling into the same place: that of
// the user's mender or, if the decoder may repair, the one that the sender evidently meant.
func (v *text) retry(into bind.Ref, content []byte, cause error) error {
	t, step := v.typ, check.Step(v.declared)
	mended, ok := "", false
	if v.Mend != nil {
		mended, ok = v.Mend(v.Path.With(step), string(content))
	}
	if !ok {
		var err error
		if mended, err = v.respell(content, cause); err != nil || !v.Lenient {
			return err
		}
	}
	for t.IsList() && t.Slot(into, 0) != nil {
		t.Slot(into, bind.Drop)
	}
	if mended == "" {
		v.field.Drop(v.owner)
		return nil
	}
	if err := v.values.Spend(textCost(t, []byte(mended), nil)); err != nil {
		return err
	}
	if err := lexical.Parse(t, into, []byte(mended), v.source, &v.texts); err != nil || v.checker == nil {
		return v.refuse(v.offset, step, content, err)
	}
	return v.check([]byte(mended), v.scope())
}

// respell returns the standard spelling of a value, or nothing for a placeholder, and records the deviation.
func (v *text) respell(content []byte, cause error) (string, error) {
	step := check.Step(v.declared)
	if !v.mayRepair() {
		return "", v.refuse(v.offset, step, content, cause)
	}
	// Trying the spellings builds nothing that lasts. It is charged as if it did, to bound its time.
	const itemCost, byteCost, examinedBytes = 160, 12, 512
	items := 1
	if v.typ.Item != nil {
		items += len(content) / 2
	}
	if err := v.values.Spend(itemCost*items + byteCost*min(len(content), examinedBytes*items)); err != nil {
		return "", err
	}
	mended, verdict := respellAll(v.typ.Simple, string(content))
	switch builtin := v.typ.Simple.Builtin; {
	case verdict == respell.Absent:
		return "", v.deviateAt(v.offset, step, content, "%.80q is not a valid %s, and was read as no value", content, builtin)
	case verdict == respell.Mended && mended != string(xmlchar.Trim(content)):
		return mended, v.deviateAt(v.offset, step, content, "%.80q is not a valid %s, and was read as %.80s", content, builtin, mended)
	}
	err := v.refuse(v.offset, step, content, cause)
	if refusal, ok := errors.AsType[*model.Error](err); ok && !v.Standalone && v.Mend == nil {
		refusal.Err = remedy.UseMender.For(cause)
	}
	return "", err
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
