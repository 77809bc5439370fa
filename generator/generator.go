// Package generator turns a contract into a Go package.
//
// Read the contract with [wsdl.Load], give it to [Generate], and pass the files to [Write] or
// [Check]. The wsdlc command also prints what [Warnings] and [Drift] return.
//
// It imports wsdl and templates. The runtime never imports it.
package generator

import (
	"errors"
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/compiler/planner"
	"github.com/wsdlc/wsdlc/templates"
	"github.com/wsdlc/wsdlc/wsdl"
)

// Options adjust what is generated. Only Package is required.
type Options struct {
	// Package is the name of the Go package.
	Package string
	// BigIntegers holds xs:integer and its unbounded relatives as xsd.Integer, and not int64.
	BigIntegers bool
	// Operations, if set, keeps only the operations whose names match one of these patterns
	// of [path.Match], and the types that they reach. No name changes.
	Operations []string
	// NoClient and NoServer leave those out.
	NoClient, NoServer bool
	// Embed includes the contract's documents, so that a server can offer them.
	Embed bool
	// Rename holds new names for generated ones. A key is a package-level name, Struct.Field
	// or Service.Method. Names that are made from a renamed one follow it.
	Rename map[string]string
	// Map holds Go types, as import/path.Type, for simple types. A key is xs:name,
	// {namespace}name or a name that is unique. A pointer to the Go type must implement
	// [encoding.TextMarshaler] and [encoding.TextUnmarshaler].
	Map map[string]string
	// Getters adds a method for each field that can be called on nil.
	Getters bool
	// StdMethods says which methods the types get for [encoding/json] and [encoding/xml]:
	// "json,xml", "json", "xml" or "none". The methods make those packages follow the schema, but
	// they return an error for a struct that embeds a generated one, and they take time to compile.
	//
	// If it is empty, [Generate] returns both sets, and [Write], [Check] and [Drift] leave out
	// any that the package in their folder lacks, so that programs which use it keep working.
	StdMethods string
	// PlainJSON leaves out the methods for encoding/json.
	//
	// Deprecated: Set StdMethods to "xml".
	PlainJSON bool
	// Imports are packages to take types from, where their contracts define them identically.
	Imports []Import
	// NoInit leaves out the init function that tells an imported struct of the derived types which
	// it can hold here. Such a struct is then not shared.
	NoInit bool
}

// Import is a generated package whose types another can share. If the package at Path is not what
// its Contract and Options give, the other fails to compile.
type Import struct {
	// Path is the package's import path.
	Path     string
	Contract *wsdl.Contract
	// Options are those that it was generated with. Nil stands for the importer's BigIntegers and
	// NoInit, its Map to types of other packages, and its Imports that come before this one.
	Options *Options
	// StdMethods, if set, are the methods that the package is known to have, as in [Options.StdMethods].
	// It applies even if Options is nil. With "none", the importer's structs that hold the package's types
	// get the JSON methods instead.
	StdMethods string
}

func (o Options) forPlanner() planner.Options {
	converted := planner.Options{
		Package: o.Package, BigIntegers: o.BigIntegers, Operations: o.Operations, NoClient: o.NoClient, NoServer: o.NoServer,
		Embed: o.Embed, Rename: o.Rename, Map: o.Map, Getters: o.Getters, NoInit: o.NoInit,
		StdMethods: o.stdMethods(),
	}
	for _, imported := range o.Imports {
		options := planner.Options{BigIntegers: o.BigIntegers, NoInit: o.NoInit, Map: maps.Clone(o.Map), Imports: converted.Imports, Guessed: true}
		maps.DeleteFunc(options.Map, func(_, target string) bool { return !strings.Contains(target, ".") })
		if imported.Options != nil {
			options = imported.Options.forPlanner()
		}
		if imported.StdMethods != "" {
			options.StdMethods = Options{StdMethods: imported.StdMethods}.stdMethods()
		}
		converted.Imports = append(converted.Imports, planner.Import{Path: imported.Path, Contract: imported.Contract, Options: options})
	}
	return converted
}

// File is a generated file. Its name has no folder.
type File struct {
	Name    string
	Content []byte
}

// Generate returns the files of a package, in order of name. The same contract and options
// always give the same bytes. Use [Write] to store them: see [Options.StdMethods].
func Generate(contract *wsdl.Contract, options Options) ([]File, error) {
	if !token.IsIdentifier(options.Package) || slices.Contains([]string{"_", "init", "documentation"}, options.Package) { // go cannot import these
		return nil, fmt.Errorf("%q is not a valid name for a Go package", options.Package)
	}
	if options.Embed && !contract.HasWSDL {
		return nil, errors.New("only a WSDL can be embedded, and the contract has none")
	}
	if err := options.checkStdMethods(); err != nil {
		return nil, err
	}
	pkg, err := planner.Plan(contract, options.forPlanner())
	if err != nil {
		return nil, err
	}
	contents, err := templates.Render(pkg)
	if err != nil {
		return nil, err
	}
	var files []File
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		files = append(files, File{name, contents[name]})
	}
	return files, nil
}
