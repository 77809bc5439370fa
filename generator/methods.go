package generator

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/generated"
	"github.com/wsdlc/wsdlc/internal/plan"
)

// stdMethods returns what StdMethods and PlainJSON ask for together.
func (o Options) stdMethods() plan.StdMethods {
	switch asked := plan.StdMethods(o.StdMethods); {
	case asked == "xml,json":
		return plan.AllMethods
	case o.PlainJSON:
		return cmp.Or(asked, plan.XMLMethods)
	default:
		return cmp.Or(asked, plan.DefaultMethods)
	}
}

func (o Options) checkStdMethods() error {
	switch m := o.stdMethods(); {
	case !m.IsValid():
		return fmt.Errorf(`std-methods must be "json,xml", "json", "xml" or "none", not %q`, m)
	case o.PlainJSON && m.HasJSON():
		return fmt.Errorf("plain-json leaves out the JSON methods that std-methods %q asks for; drop one of the two", m)
	}
	for _, imported := range o.Imports {
		if err := (Options{StdMethods: imported.StdMethods}).checkStdMethods(); err != nil {
			return fmt.Errorf("the import %s: %w", imported.Path, err)
		}
	}
	return nil
}

// forFolder returns files without the methods that nobody asked for and that the package in dir lacks.
func forFolder(dir string, files []File) ([]File, error) {
	kept, err := packageOf(files).KeepingMethodsOf(dir)
	files = slices.DeleteFunc(slices.Clone(files), func(f File) bool { _, found := kept[f.Name]; return !found })
	for i := range files {
		files[i].Content = kept[files[i].Name]
	}
	return files, err
}

func packageOf(files []File) generated.Package {
	p := generated.Package{}
	for _, file := range files {
		p[file.Name] = file.Content
	}
	return p
}

// gainedMethods warns if a package gains methods, since structs that embed its types then stop marshalling.
func gainedMethods(before, after plan.StdMethods) (warnings []string) {
	const format = "the package gains methods for %[1]s, so %[1]s can return an error for a struct of yours that embeds " +
		"a generated one; give such a field a name, or set std-methods to %[2]q"
	if after.HasJSON() && !before.HasJSON() {
		warnings = append(warnings, fmt.Sprintf(format, "encoding/json", before))
	}
	if after.HasXML() && !before.HasXML() {
		warnings = append(warnings, fmt.Sprintf(format, "encoding/xml", before))
	}
	return warnings
}
