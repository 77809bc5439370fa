package xmlio

import "github.com/wsdlc/wsdlc/soap/internal/charset"

// ToUTF8 converts a document to UTF-8 with no byte-order mark. A byte-order mark decides
// the character set; then label, which comes from the transport and may be empty; then the
// XML declaration. A document that is already UTF-8 is not copied.
func ToUTF8(document []byte, label string) ([]byte, error) {
	text, _, err := charset.Label{Name: label}.ToUTF8(document)
	if err != nil {
		end := firstMark.after(text)
		return nil, &Error{Line: end.line, Column: end.column, Err: err}
	}
	return text, nil
}
