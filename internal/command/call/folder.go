package call

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/wsdlc/wsdlc/soap"
)

// printedSize is the most that the attachments of a reply can have for its binary fields to be
// printed as base64. It is what a client reads into memory.
const printedSize = 64 << 20

// Folder takes the attachments of a reply as they arrive. Files are numbered, since the server
// chooses the names. Until [Folder.Keep] they have temporary names, so none is ever half written.
type Folder struct {
	// Path is empty if attachments are not to be kept.
	Path string
	// Tell is told what became of each.
	Tell func(text string)

	staged []stagedFile
	total  int64
}

type stagedFile struct {
	soap.Attachment
	path string
	size int64
}

// option returns nil if there is no folder.
func (f *Folder) option() soap.CallOption {
	if f == nil || f.Path == "" {
		return nil
	}
	return soap.ReadStreams(func(_ any, streams *soap.Streams) error {
		for a, err := range streams.Rest() {
			if err == nil && a.Stream != nil { // one in memory comes with the reply
				err = f.stage(a)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (f *Folder) stage(a soap.Attachment) error {
	if err := os.MkdirAll(f.Path, 0o777); err != nil {
		return err
	}
	path := filepath.Join(f.Path, fmt.Sprintf(".attachment-%d-%d.part", os.Getpid(), len(f.staged)+1))
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	size, err := io.Copy(file, a.Reader())
	f.staged, f.total = append(f.staged, stagedFile{a, path, size}), f.total+size
	return errors.Join(err, file.Close())
}

// Keep returns the files their names. It returns the text of the reply with each binary field that
// came as an attachment filled in: with base64 or, in a large reply, with attach:FILE.
func (f *Folder) Keep(reply *soap.Message, text []byte) ([]byte, error) {
	for _, a := range reply.Attachments {
		if f.Path == "" {
			f.Tell("warning: " + describe(a, int64(len(a.Data))) + " was not kept; --save-attachments names a folder for it")
		} else if err := f.stage(a); err != nil {
			return nil, err
		}
	}
	kept := 0
	for _, file := range f.staged {
		placeholder := base64.StdEncoding.AppendEncode(nil, file.Placeholder())
		if f.total <= printedSize && bytes.Contains(text, placeholder) {
			data, err := os.ReadFile(file.path)
			if err != nil {
				return nil, err
			}
			text = bytes.ReplaceAll(text, placeholder, base64.StdEncoding.AppendEncode(nil, data))
			continue
		}
		kept++
		name := fmt.Sprintf("attachment-%d", kept)
		if err := os.Rename(file.path, filepath.Join(f.Path, name)); err != nil {
			return nil, err
		}
		text = bytes.ReplaceAll(text, placeholder, []byte(fieldMark+name))
		text = bytes.ReplaceAll(text, file.Placeholder(), []byte(fieldMark+name)) // in a string, as Axis can send one
		f.Tell(describe(file.Attachment, file.size) + " is in " + filepath.Join(f.Path, name))
	}
	return text, nil
}

// Close removes the files that have not been kept.
func (f *Folder) Close() {
	for _, file := range f.staged {
		_ = os.Remove(file.path) // one that was kept is no longer there
	}
}

func describe(a soap.Attachment, size int64) string {
	return fmt.Sprintf("the attachment %.200q (%.100s, %d bytes)", a.ID, a.ContentType, size)
}
