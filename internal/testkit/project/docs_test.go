package project_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/generator"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/wsdl"
)

var fenced = regexp.MustCompile("(?s)```(go|xml)\n(.*?)```")

func pages() []string {
	return append(check.Must(fs.Glob(os.DirFS(string(root)), "docs/*.md")), "README.md", "CONTRIBUTING.md")
}

var hasOwnTest = map[string]bool{"docs/mapping.md": true, "docs/tutorial.md": true}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

// TestSnippetsCompile holds each Go snippet of the docs to be part of a test or of examples/.
func TestSnippetsCompile(t *testing.T) {
	var compiled strings.Builder
	check.OK(t, fs.WalkDir(os.DirFS(string(root)), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if strings.HasSuffix(name, "_test.go") || (isUnder(name, "examples") && strings.HasSuffix(name, ".go")) {
			compiled.WriteString(squeezed(read(name)))
		}
		return err
	}))
	for _, page := range pages() {
		for _, block := range fenced.FindAllStringSubmatch(read(page), -1) {
			if block[1] == "go" && !hasOwnTest[page] && !strings.Contains(compiled.String(), squeezed(block[2])) {
				t.Errorf("%s has a snippet that no test has:\n%s", page, block[2])
			}
		}
	}
}

// TestTutorialFilesWork saves the tutorial's two files as a reader would, and runs its test.
func TestTutorialFilesWork(t *testing.T) {
	t.Parallel()
	m := check.Must(scratch.New(t.TempDir()))
	check.Must(m.Run(buildWSDLC(t), "generate", root.Path("examples/shop/shop.wsdl"), "-o", "shop"))
	blocks := fenced.FindAllStringSubmatch(read("docs/tutorial.md"), -1)
	for i, name := range []string{"main.go", "main_test.go"} {
		check.OK(t, m.Write(name, []byte(strings.Replace(blocks[i][2], `"buyer/`, `"example/`, 1))))
	}
	check.Contains(t, check.Must(m.Run("go", "test", "-v")), "--- PASS: TestBuy")
}

// TestMappingShowsWhatIsGenerated compiles the schema that the page's XML makes up. Each declaration in
// its Go must be in the output, but for comments, tags and the bodies of functions.
func TestMappingShowsWhatIsGenerated(t *testing.T) {
	blocks := map[string]string{}
	for _, block := range fenced.FindAllStringSubmatch(read("docs/mapping.md"), -1) {
		blocks[block[1]] += block[2]
	}
	path := filepath.Join(t.TempDir(), "mapping.xsd")
	check.OK(t, os.WriteFile(path, []byte(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">`+blocks["xml"]+"</xs:schema>"), 0o666))
	contract, err := wsdl.Load(t.Context(), []string{path}, wsdl.Options{})
	check.OK(t, err)
	var output strings.Builder
	for _, file := range check.Must(generator.Generate(contract, generator.Options{Package: "p"})) {
		output.Write(file.Content)
	}
	noise := regexp.MustCompile("//.*|`.*`")
	generated := squeezed(noise.ReplaceAllString(output.String(), ""))
	for declaration := range strings.SplitSeq(blocks["go"], "\n\n") {
		for _, part := range regexp.MustCompile(`(?m)^(?:func|var) .*$|(?s:^(?:type|const) [^\n]*[{(]\n.*?\n[})])|^type .*$`).FindAllString(declaration, -1) {
			if !strings.Contains(generated, squeezed(noise.ReplaceAllString(part, ""))) {
				t.Errorf("this is not generated:\n%s", part)
			}
		}
	}
}
