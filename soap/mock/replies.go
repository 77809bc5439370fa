package mock

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/soap"
)

// replyFile is one file of a folder of replies.
type replyFile struct {
	name    string
	text    []byte
	isFault bool
}

func (f replyFile) read(operation *soap.Operation) (*soap.Message, error) {
	if f.isFault {
		return readFault(operation, f.text)
	}
	if operation.Response == nil {
		return nil, fmt.Errorf("the operation %s is one-way, so it can have only a fault", operation.Name)
	}
	return readMessage(operation, response, f.text)
}

func loadReplies(folder fs.FS, bindings []*soap.Binding) (map[*soap.Operation]replyFile, error) {
	entries, err := fs.ReadDir(folder, ".")
	if err != nil {
		return nil, fmt.Errorf("reading the folder of replies: %w", err)
	}
	files := map[*soap.Operation]replyFile{}
	var errs []error
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || strings.HasPrefix(name, ".") || !slices.Contains([]string{".xml", ".json"}, strings.ToLower(path.Ext(name))) {
			continue
		}
		if err := addReply(files, folder, name, bindings); err != nil {
			for line := range strings.SplitSeq(err.Error(), "\n") {
				errs = append(errs, errors.New(name+": "+line))
			}
		}
	}
	return files, errors.Join(errs...)
}

// addReply gives a file to every operation of its name that it suits. Port types can share a name
// and differ in the rest, so it is an error only if the file suits none.
func addReply(files map[*soap.Operation]replyFile, folder fs.FS, name string, bindings []*soap.Binding) (err error) {
	file, stem := replyFile{name: name}, strings.TrimSuffix(name, path.Ext(name))
	operations, known := operationsNamed(bindings, stem)
	if len(operations) == 0 {
		stem, file.isFault = strings.CutSuffix(stem, ".fault")
		operations, _ = operationsNamed(bindings, stem)
	}
	if len(operations) == 0 {
		hint := cmp.Or(suggest.Hint(stem, known), "name a file OPERATION.xml, OPERATION.json, OPERATION.fault.xml or OPERATION.fault.json")
		return fmt.Errorf("the contract has no operation %q; %s", stem, hint)
	}
	if file.text, err = fs.ReadFile(folder, name); err != nil {
		return err
	}
	var refusal error
	suitsOne := false
	for _, operation := range operations {
		if _, err := file.read(operation); err != nil {
			refusal = cmp.Or(refusal, err)
			continue
		}
		if other, taken := files[operation]; taken {
			return fmt.Errorf("%s answers %s too; keep one of them", other.name, operation.Name)
		}
		files[operation], suitsOne = file, true
	}
	if suitsOne {
		return nil
	}
	return refusal
}

// operationsNamed also gives the names of all operations.
func operationsNamed(bindings []*soap.Binding, name string) (found []*soap.Operation, known []string) {
	for _, binding := range bindings {
		for _, operation := range binding.Operations {
			if operation.Name == name || operation.Method == name {
				found = append(found, operation)
			}
			known = append(known, operation.Name)
		}
	}
	return found, known
}
