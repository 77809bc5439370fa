// Package config is the settings of wsdlc generate, which flags and wsdlc.yaml both give.
package config

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/download"
	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
)

// DefaultName is the file that is read when no contract is named.
const DefaultName = "wsdlc.yaml"

// Source says where a contract comes from.
type Source struct {
	Contracts         []string `yaml:"contracts"`
	Catalog           string   `yaml:"catalog"`
	AllowNetwork      bool     `yaml:"allow-network"`
	Lenient           bool     `yaml:"lenient"`
	Strict            bool     `yaml:"strict"`
	Quiet             bool     `yaml:"quiet"`
	XSDVersion        string   `yaml:"xsd-version"`
	download.Settings `yaml:",inline"`
}

// Package is the settings for one generated package.
type Package struct {
	Source      `yaml:",inline"`
	Output      string            `yaml:"output"`
	Name        string            `yaml:"package"`
	BigIntegers bool              `yaml:"big-integers"`
	Operations  []string          `yaml:"operations"`
	NoClient    bool              `yaml:"no-client"`
	NoServer    bool              `yaml:"no-server"`
	NoInit      bool              `yaml:"no-init"`
	Embed       bool              `yaml:"embed"`
	Getters     bool              `yaml:"getters"`
	StdMethods  string            `yaml:"std-methods"`
	PlainJSON   bool              `yaml:"plain-json"`
	Rename      map[string]string `yaml:"rename"`
	Map         map[string]string `yaml:"map"`
	// Import gives, by contract, the import path of the package that is generated from it.
	Import map[string]string `yaml:"import"`
	// Siblings has, by import path, those of the imports that the same file describes.
	Siblings map[string]*Package `yaml:"-"`
}

// Load reads a file of format version 1, whose paths are relative to its own folder.
func Load(path string) ([]Package, error) {
	var content struct {
		Version  *yamlfile.Int `yaml:"version"`
		Packages []Package     `yaml:"packages"`
	}
	file, err := yamlfile.Read(path, &content)
	if err = file.CheckVersion(content.Version, err); err != nil {
		return nil, err
	}
	var root yamlfile.Place
	if len(content.Packages) == 0 {
		return nil, file.Errorf(root.Key("packages"), "the file lists no packages")
	}
	outputs := map[string]bool{}
	for i := range content.Packages {
		p, at := &content.Packages[i], root.Key("packages").Index(i)
		p.rebase(filepath.Dir(path))
		output, _ := filepath.Abs(p.Output) // a failure will show when the folder is written
		switch {
		case len(p.Contracts) == 0 || p.Output == "":
			err = errors.Join(err, file.Errorf(at, `a package needs "contracts" and "output"`))
		case outputs[output]:
			err = errors.Join(err, file.Errorf(at.Key("output"), "another package has the same output"))
		}
		outputs[output] = true
	}
	return content.Packages, errors.Join(err, linkImports(file, content.Packages))
}

func (p *Package) rebase(dir string) {
	paths := []*string{&p.Output, &p.Catalog, &p.CA, &p.Cert, &p.Key, &p.ServerCert, &p.Keytab}
	for i := range p.Contracts {
		paths = append(paths, &p.Contracts[i])
	}
	for _, path := range paths {
		*path = rebased(dir, *path)
	}
	imports := make(map[string]string, len(p.Import))
	for contract, importPath := range p.Import {
		imports[rebased(dir, contract)] = importPath
	}
	p.Import = imports
}

func rebased(dir, path string) string {
	if path == "" || filepath.IsAbs(path) || strings.Contains(path, "://") {
		return path
	}
	return filepath.Join(dir, strings.ReplaceAll(path, `\`, "/"))
}
