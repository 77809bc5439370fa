package call

import (
	"fmt"
	"mime"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/soap"
)

// readAttachment takes NAME=FILE, where the name is that of a MIME part or else a Content-ID.
func readAttachment(operation *soap.Operation, argument string) (attachment soap.Attachment, err error) {
	name, file, found := strings.Cut(argument, "=")
	if !found || name == "" {
		return attachment, fmt.Errorf("--attach is %q, want PART=FILE or CONTENT-ID=FILE", argument)
	}
	if slices.Contains(operation.Request.Attachments, name) {
		attachment.Part = name
	} else {
		attachment.ID = name
	}
	attachment.ContentType = mime.TypeByExtension(filepath.Ext(file))
	attachment.Data, err = os.ReadFile(file)
	return attachment, err
}

// SaveAttachments writes those of a reply into dir, if that is not empty, and tells what became of
// each. Files are numbered, since the server chooses the names.
func SaveAttachments(attachments soap.Attachments, dir string, tell func(text string)) error {
	for i, a := range attachments {
		about := fmt.Sprintf("the attachment %.200q (%.100s, %d bytes)", a.ID, a.ContentType, len(a.Data))
		if dir == "" {
			tell("warning: " + about + " was not kept; --save-attachments names a folder for it")
			continue
		}
		path := filepath.Join(dir, fmt.Sprintf("attachment-%d", i+1))
		if err := os.MkdirAll(dir, 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, a.Data, 0o666); err != nil {
			return err
		}
		tell(about + " is in " + path)
	}
	return nil
}
