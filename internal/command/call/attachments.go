package call

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap"
)

// fieldMark, with the name of an attachment after it, stands for that attachment in a binary field.
const fieldMark = "attach:"

// openAttachment takes NAME=FILE, where the name is that of a MIME part or else a Content-ID.
// The file stays open, to be read while it is sent.
func openAttachment(operation *soap.Operation, argument string) (attachment soap.Attachment, err error) {
	name, path, found := strings.Cut(argument, "=")
	if !found || name == "" {
		return attachment, fmt.Errorf("--attach is %q, want PART=FILE or CONTENT-ID=FILE", argument)
	}
	if slices.Contains(operation.Request.Attachments, name) {
		attachment.Part = name
	} else {
		attachment.ID = name
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return attachment, fmt.Errorf("--attach names %s, which is a folder", path)
	}
	file, err := os.Open(path)
	attachment.ContentType, attachment.Stream = mime.TypeByExtension(filepath.Ext(path)), file
	return attachment, err
}

// withPlaceholders replaces each value of the form attach:NAME, in JSON or XML, with the placeholder of that attachment.
func withPlaceholders(text []byte, attachments soap.Attachments) []byte {
	for _, a := range attachments {
		mark, placeholder := fieldMark+cmp.Or(a.Part, a.ID), base64.StdEncoding.EncodeToString(a.Placeholder())
		text = bytes.ReplaceAll(text, []byte(`"`+mark+`"`), []byte(`"`+placeholder+`"`))
		text = bytes.ReplaceAll(text, []byte(">"+mark+"<"), []byte(">"+placeholder+"<"))
	}
	return text
}

// needsMemory reports whether a request was refused, before it was sent, because its attachments are streams.
func needsMemory(err error) bool {
	refusal, ok := errors.AsType[*remedy.Error](err)
	return ok && refusal.Remedy == remedy.SendFromMemory
}

// inMemory returns the attachments with their streams read.
func inMemory(attachments soap.Attachments) (soap.Attachments, error) {
	read := slices.Clone(attachments)
	for i, a := range attachments {
		data, err := io.ReadAll(a.Reader())
		if err != nil {
			return nil, err
		}
		read[i].Data, read[i].Stream = data, nil
	}
	return read, nil
}
