package xsd

import (
	"encoding"
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
	"github.com/wsdlc/wsdlc/soap/xmlio"
	"github.com/wsdlc/wsdlc/soap/xsd/bind"
)

// underlying looks through a named Go type, unless it is a slice of items.
func (t *typeDef) underlying(value bind.Ref) bind.Ref {
	if t.slot != nil && t.item == nil {
		return t.slot(value, 0)
	}
	return value
}

// format gives the text of an underlying value. If w is nil, a QName has the form {namespace}local.
func (t *typeDef) format(value bind.Ref, w *xmlio.Writer) (string, error) {
	if t.slot != nil && t.item != nil {
		return t.formatList(value, w)
	}
	switch p := value.(type) {
	case *string:
		return *p, nil
	case *bool:
		return strconv.FormatBool(*p), nil
	case *int8:
		return strconv.FormatInt(int64(*p), 10), nil
	case *int16:
		return strconv.FormatInt(int64(*p), 10), nil
	case *int32:
		return strconv.FormatInt(int64(*p), 10), nil
	case *int64:
		return strconv.FormatInt(*p, 10), nil
	case *uint8:
		return strconv.FormatUint(uint64(*p), 10), nil
	case *uint16:
		return strconv.FormatUint(uint64(*p), 10), nil
	case *uint32:
		return strconv.FormatUint(uint64(*p), 10), nil
	case *uint64:
		return strconv.FormatUint(*p, 10), nil
	case *float32:
		return datatype.FormatFloat(float64(*p), 32), nil
	case *float64:
		return datatype.FormatFloat(*p, 64), nil
	case *[]byte:
		if t.simple.Primitive == datatype.HexBinary {
			return strings.ToUpper(hex.EncodeToString(*p)), nil
		}
		return base64.StdEncoding.EncodeToString(*p), nil
	case *QName:
		if w == nil {
			return p.String(), nil
		}
		return w.Qualify(*p), nil
	case *ScopedText:
		keepUnqualified(p.Text, p.Namespaces, w)
		return inScope(p.Text, p.Namespaces, w), nil
	case encoding.TextMarshaler:
		text, err := p.MarshalText()
		return string(text), err
	}
	return "", fmt.Errorf("%T has no MarshalText method", value)
}

func (t *typeDef) formatList(list bind.Ref, w *xmlio.Writer) (string, error) {
	var items []string
	for item := t.slot(list, 0); item != nil; item = t.slot(list, len(items)) {
		text, err := t.item.format(t.item.underlying(item), w)
		if err != nil {
			return "", err
		}
		if text == "" || strings.ContainsAny(text, " \t\r\n") {
			return "", fmt.Errorf("%.80q cannot be an item of a list, since white space separates the items", text)
		}
		items = append(items, text)
	}
	return strings.Join(items, " "), nil
}
