package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/cmd/wsdlc/internal/config"
	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/compiler/generated"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// methodsOf returns the methods that a package will have once it is written.
func methodsOf(p *config.Package) plan.StdMethods {
	switch {
	case p.StdMethods == "xml,json":
		return plan.AllMethods
	case p.StdMethods != "":
		return plan.StdMethods(p.StdMethods)
	case p.PlainJSON:
		return plan.XMLMethods
	}
	return generated.Read(p.Output).Methods()
}

// importedMethods returns the methods of a package that p imports, or "" if the go command cannot
// find it on this machine.
func importedMethods(ctx context.Context, p *config.Package, path string) plan.StdMethods {
	if sibling := p.Siblings[path]; sibling != nil {
		return methodsOf(sibling)
	}
	list := exec.CommandContext(ctx, "go", "list", "-find", "-f", "{{.Dir}}", "--", path)
	list.Dir = nearestFolder(p.Output)
	list.Env = append(list.Environ(), "GOPROXY=off", "GONOPROXY=none")
	dir, err := list.Output()
	if err != nil {
		return ""
	}
	return generated.Read(strings.TrimSpace(string(dir))).Methods()
}

// nearestFolder returns dir or, if that is yet to be made, the nearest folder above it.
func nearestFolder(dir string) string {
	if _, err := os.Stat(dir); err != nil && filepath.Dir(dir) != dir {
		return nearestFolder(filepath.Dir(dir))
	}
	return dir
}

// methodNotices tells of methods that the user may expect and does not get.
func methodNotices(p *config.Package, imports []generator.Import) (notices []string) {
	own := methodsOf(p)
	if p.StdMethods == "" && !p.PlainJSON && (!own.HasJSON() || !own.HasXML()) {
		notices = append(notices, fmt.Sprintf("note: the package keeps --std-methods %s; for all the methods of encoding/json and encoding/xml pass "+
			"--std-methods json,xml (see docs/compatibility.md), and to silence this pass --std-methods %[1]s", own))
	}
	for _, imported := range imports {
		theirs := plan.StdMethods(imported.StdMethods)
		if theirs.IsValid() && ((own.HasJSON() && !theirs.HasJSON()) || (own.HasXML() && !theirs.HasXML())) {
			notices = append(notices, fmt.Sprintf("warning: %s has --std-methods %s, so the standard library does not follow the schema for the types "+
				`shared with it, and JSON can lose their "$type"; generate both with the same --std-methods`, imported.Path, theirs))
		}
	}
	return notices
}
