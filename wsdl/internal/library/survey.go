package library

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
	"github.com/wsdlc/wsdlc/wsdl/internal/findings"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

// survey finds the members of a bundle. It keeps none of their text, since few may be needed.
type survey struct {
	files                *files
	members              []*member
	seen, size, elements int
}

func (s *survey) walk(ctx context.Context, folder string) error {
	for _, name := range s.files.list(folder).names {
		file := filepath.Join(folder, name)
		err := ctx.Err()
		switch s.seen++; {
		case err != nil || strings.HasPrefix(name, ".") || name == "__MACOSX":
		case s.seen > maxFiles:
			err = errTooManyFiles
		case !s.files.isFolder(file):
			err = s.examine(file)
		case !isLink(file):
			err = s.walk(ctx, file)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isLink(file string) bool {
	info, err := os.Lstat(file)
	return err == nil && info.Mode()&os.ModeSymlink != 0
}

// examine goes by a file's content. If that cannot be read it goes by the extension, so that the
// cause is reported if the file is needed.
func (s *survey) examine(file string) error {
	extension := strings.ToLower(filepath.Ext(file))
	named := extension == ".wsdl" || extension == ".xsd"
	if !named && !startsContract(s.files.readHead(file)) {
		return nil
	}
	data, err := s.files.read(file, false)
	if s.size += len(data); s.size > maxTotalSize {
		return fmt.Errorf("its documents are larger than %d MiB; name the contract's own folder or file", maxTotalSize>>20)
	}
	var root *dom.Node
	if err == nil {
		scratch := &Library{Log: new(findings.Log), elements: s.elements}
		root, _ = scratch.parse(&source.Document{Location: file, Raw: data}, "")
		if s.elements = scratch.elements; s.elements > dom.MaxElements {
			return fmt.Errorf("its documents have more than %d elements; name the contract's own folder or file", dom.MaxElements)
		}
	}
	switch {
	case root == nil && named:
		s.members = append(s.members, &member{path: file, isWSDL: extension == ".wsdl"})
	case root == nil:
	case isWSDL(root) || (root.Name.Local == "schema" && dom.MeansSchema(root.Name.Space)):
		s.members = append(s.members, newMember(file, root))
	}
	return nil
}

func isWSDL(root *dom.Node) bool {
	return root.Name.Local == "definitions" && (root.Name.Space == "" || dom.Plain(root.Name.Space) == dom.Plain(ns.WSDL))
}

func startsContract(start []byte) bool {
	start = bytes.ReplaceAll(start, []byte{0}, nil) // enough to make out markup in UTF-16
	return contractRoot.Match(start[rootOffset(start):])
}

func newMember(file string, root *dom.Node) *member {
	m := &member{path: file, space: root.Get("targetNamespace"), isWSDL: isWSDL(root), digest: sha256.Sum256(root.Position.Document.Raw)}
	m.hasService = root.Child(ns.WSDL, "service") != nil
	for _, n := range root.Children {
		if location := cmp.Or(n.Get("schemaLocation"), n.Get("location")); location != "" {
			m.mentions = append(m.mentions, fileName(location))
		}
	}
	return m
}
