package xmlsig

import (
	"encoding/asn1"
	"errors"
)

var errBER = errors.New("it is not well-formed ASN.1")

// unmarshalBER is like [asn1.Unmarshal] for the first value of data, which may also use the
// indefinite lengths and the strings in pieces that BER allows.
func unmarshalBER[T any](data []byte, into *T) error {
	value, _, err := readBER(data, 0)
	if err != nil {
		return err
	}
	der, err := asn1.Marshal(value)
	if err == nil {
		_, err = asn1.Unmarshal(der, into)
	}
	return err
}

// readBER returns the first value of data with its content in DER, and what follows it.
func readBER(data []byte, depth int) (value asn1.RawValue, rest []byte, err error) {
	const mostDepth, compound, indefinite = 32, 0x20, 0x80
	if len(data) < 2 || depth > mostDepth {
		return value, nil, errBER
	}
	value = asn1.RawValue{Class: int(data[0] >> 6), Tag: int(data[0] & 0x1f), IsCompound: data[0]&compound != 0}
	isOpen, content := data[1] == indefinite && value.IsCompound, data[2:]
	if !isOpen {
		if content, rest, err = cutContent(data[1:]); err != nil || !value.IsCompound {
			value.Bytes = content
			return value, rest, err
		}
	}
	isString := value.Class == asn1.ClassUniversal && value.Tag == asn1.TagOctetString
	value.IsCompound = !isString
	for isOpen || len(content) > 0 {
		var child asn1.RawValue
		if child, content, err = readBER(content, depth+1); err != nil {
			return value, nil, err
		}
		if isOpen && child.Class == asn1.ClassUniversal && child.Tag == 0 {
			return value, content, nil
		}
		piece := child.Bytes
		if !isString {
			piece, _ = asn1.Marshal(child) // a RawValue is only framed, which cannot fail
		}
		value.Bytes = append(value.Bytes, piece...)
	}
	return value, rest, nil
}

// cutContent reads a definite length, and returns that many bytes and those after them.
func cutContent(data []byte) (content, rest []byte, err error) {
	length, data := uint64(data[0]), data[1:]
	if width := int(length) - 0x80; width >= 0 {
		if width == 0 || width > min(len(data), 4) {
			return nil, nil, errBER
		}
		length = 0
		for _, b := range data[:width] {
			length = length<<8 | uint64(b)
		}
		data = data[width:]
	}
	if length > uint64(len(data)) {
		return nil, nil, errBER
	}
	return data[:length], data[length:], nil
}
