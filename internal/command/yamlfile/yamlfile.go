// Package yamlfile reads a user's YAML file strictly, and places what is said about it.
package yamlfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

const (
	maxSize    = 4 << 20
	maxNesting = 64
)

// File is a file that has been read.
type File struct {
	Path string
	root ast.Node
}

// Read decodes a file into a struct. An unknown or repeated key is an error.
func Read[T any](path string, into *T) (*File, error) {
	text, err := readText(path)
	if err != nil {
		return nil, err
	}
	f, tokens := &File{Path: path}, lexer.Tokenize(text)
	if err := f.checkTokens(tokens); err != nil {
		return nil, err
	}
	for _, t := range tokens {
		keepSpelling(t)
	}
	parsed, err := parser.Parse(tokens, 0)
	if err != nil {
		return nil, f.located(err)
	}
	for _, document := range parsed.Docs {
		switch _, directive := document.Body.(*ast.DirectiveNode); {
		case document.Body == nil || directive:
		case f.root != nil:
			return nil, f.errorAt(document.Body.GetToken(), "the file holds a second YAML document")
		default:
			f.root = document.Body
		}
	}
	if f.root == nil {
		return nil, fmt.Errorf("%s:1:1: the file is empty", path)
	}
	return f, f.located(yaml.NodeToValue(f.root, into, yaml.Strict()))
}

// CheckVersion takes the key "version" and the error of [Read]. A later format is reported as
// such, and not by the first key that this one lacks.
func (f *File) CheckVersion(version *Int, readErr error) error {
	switch {
	case f != nil && version != nil && *version != 1:
		return f.Errorf(Place{}.Key("version"), "this program reads format version 1, not %d", *version)
	case readErr == nil && version == nil:
		return f.Errorf(nil, `the key "version" is missing; write "version: 1"`)
	}
	return readErr
}

func readText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxSize+1))
	switch {
	case err != nil:
		return "", err
	case len(data) > maxSize:
		return "", fmt.Errorf("%s: the file is larger than %d MiB", path, maxSize>>20)
	}
	if data, err = xmlio.ToUTF8(data, "utf-8"); err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	for i, line := range bytes.Split(data, []byte{'\n'}) {
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return "", fmt.Errorf("%s:%d:1: the line is not UTF-8 text; save the file as UTF-8", path, i+1)
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), nil
}

// checkTokens refuses what can make a small file costly, and what the decoder mishandles.
func (f *File) checkTokens(tokens token.Tokens) error {
	depth, onLine := 0, 0
	for i, t := range tokens {
		if i > 0 && tokens[i-1].Position.Line != t.Position.Line {
			onLine = 0
		}
		switch t.Type {
		case token.AliasType, token.TagType:
			return f.errorAt(t, "YAML aliases and tags are not supported; put quotes around a value that starts with * or !")
		case token.SequenceStartType, token.MappingStartType:
			depth++
		case token.SequenceEndType, token.MappingEndType:
			depth--
		case token.SequenceEntryType, token.MappingKeyType:
			onLine++
		}
		if depth+onLine > maxNesting {
			return f.errorAt(t, fmt.Sprintf("values nest more than %d deep", maxNesting))
		}
	}
	return nil
}

func (f *File) located(err error) error {
	if placed, ok := errors.AsType[yaml.Error](err); ok && placed.GetToken() != nil {
		message := strings.ReplaceAll(placed.GetMessage(), "character '\t'", "a tab")
		if _, mismatch := errors.AsType[*yaml.TypeError](err); mismatch {
			message = fmt.Sprintf("%.40q is the wrong kind of value for this key", placed.GetToken().Value)
		}
		return f.errorAt(placed.GetToken(), message)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.Path, err)
	}
	return nil
}

func (f *File) errorAt(t *token.Token, message string) error {
	return errors.New(printable.Line(fmt.Sprintf("%s:%d:%d: %s", f.Path, t.Position.Line, t.Position.Column, message)))
}

// Place leads from the root by keys and, in a sequence, indexes.
type Place []step

type step struct {
	key   string
	index int
}

// Key returns the place of a value in the mapping at p.
func (p Place) Key(key string) Place { return append(p[:len(p):len(p)], step{key: key}) }

// Index returns the place of an item in the sequence at p.
func (p Place) Index(index int) Place { return append(p[:len(p):len(p)], step{index: index}) }

// Errorf returns an error at a place or, if the file lacks that, at the nearest around it.
func (f *File) Errorf(at Place, format string, args ...any) error {
	node := f.root
	for _, s := range at {
		inner := s.from(node)
		if inner == nil {
			break
		}
		node = inner
	}
	if mapping, ok := node.(*ast.MappingNode); ok && len(mapping.Values) > 0 {
		node = mapping.Values[0].Key
	}
	return f.errorAt(node.GetToken(), fmt.Sprintf(format, args...))
}

func (s step) from(node ast.Node) ast.Node {
	switch n := node.(type) {
	case *ast.SequenceNode:
		if s.key == "" && s.index < len(n.Values) {
			return n.Values[s.index]
		}
	case *ast.MappingNode:
		for _, entry := range n.Values {
			if entry.Key.GetToken().Value == s.key {
				return entry.Value
			}
		}
	}
	return nil
}
