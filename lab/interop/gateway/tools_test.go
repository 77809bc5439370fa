package gateway_test

import (
	"log/slog"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/wsdlc/wsdlc/gateway"
	"github.com/wsdlc/wsdlc/internal/command/jsonapi"
	"github.com/wsdlc/wsdlc/internal/command/openapi"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
	"github.com/wsdlc/wsdlc/internal/testkit/shop"
	"github.com/wsdlc/wsdlc/wsdl"
)

var (
	root    = check.Must(scratch.Root())
	modules = filepath.Join(root, "testdata", "peers", "node_modules")
)

// ownContracts are those of this repository, by the names of their documents.
var ownContracts = map[string]string{
	"shop":      "internal/testkit/shop/shop.wsdl",
	"kinds":     "internal/testkit/kinds/kinds.xsd",
	"rules":     "internal/command/openapi/testdata/rules.xsd",
	"retention": "testdata/oxwsurpt/MS-OXWSURPT.wsdl",
}

func loadOwn(t *testing.T, name string) *wsdl.Contract {
	return check.Must(wsdl.Load(t.Context(), []string{filepath.Join(root, ownContracts[name])}, wsdl.Options{}))
}

func describeContract(contract *wsdl.Contract) []byte {
	return check.Must(openapi.Document(check.Must(jsonapi.New([]*wsdl.Contract{contract}, jsonapi.Options{})), openapi.Options{}))
}

// npmTool prepares a script of an npm package, with its telemetry and update check off.
func npmTool(t *testing.T, dir, module, script string, args ...string) *exec.Cmd {
	t.Helper()
	cmd := peer.Node(t, module, append([]string{filepath.Join(modules, module, script)}, args...)...)
	cmd.Dir, cmd.Env = dir, append(cmd.Env, "REDOCLY_TELEMETRY=off", "REDOCLY_SUPPRESS_UPDATE_NOTICE=true", "NO_COLOR=1")
	return cmd
}

// lint wants of Redocly's recommended rules that they find no error, nor an example that does not fit.
func lint(t *testing.T, documents map[string][]byte) {
	t.Helper()
	const config = "extends: [recommended]\nrules:\n  no-invalid-media-type-examples: error\n"
	dir, args := t.TempDir(), []string{"lint", "--format", "stylish"}
	check.OK(t, os.WriteFile(filepath.Join(dir, "redocly.yaml"), []byte(config), 0o666))
	for name, text := range documents {
		check.OK(t, os.WriteFile(filepath.Join(dir, name+".json"), text, 0o666))
		args = append(args, name+".json")
	}
	peer.Output(t, npmTool(t, dir, "@redocly/cli", "bin/cli.js", args...))
}

func TestToolsAcceptOurOwnDocuments(t *testing.T) {
	documents := map[string][]byte{}
	for name := range ownContracts {
		documents[name] = describeContract(loadOwn(t, name))
		loaded, err := openapi3.NewLoader().LoadFromData(documents[name])
		check.OK(t, err)
		wantFit(t, "kin-openapi on "+name, loaded.Validate(t.Context()))
	}
	lint(t, documents)
}

func TestRedoclyAcceptsTheSuites(t *testing.T) {
	documents := map[string][]byte{}
	eachCase(t, []string{"vendors", "exchange"}, func(t *testing.T, c suiteCase) {
		documents[filepath.Base(string(c))] = describeContract(c.load(t))
	})
	lint(t, documents)
}

func TestTypeScriptClient(t *testing.T) {
	service := httptest.NewServer(shop.NewShopHandler(shop.Store{}))
	defer service.Close()
	handler := check.Must(gateway.New([]gateway.Service{{Contract: loadOwn(t, "shop"), URL: service.URL}}, gateway.Options{Log: slog.New(slog.DiscardHandler)}))
	server := httptest.NewServer(handler)
	defer server.Close()

	dir := t.TempDir()
	check.OK(t, os.CopyFS(dir, os.DirFS("testdata/typescript")))
	check.OK(t, os.Symlink(modules, filepath.Join(dir, "node_modules")))
	for name, text := range map[string][]byte{"shop": documentOf(t, handler), "rules": describeContract(loadOwn(t, "rules"))} {
		check.OK(t, os.WriteFile(filepath.Join(dir, name+".json"), text, 0o666))
		peer.Output(t, npmTool(t, dir, "openapi-typescript", "bin/cli.js", name+".json", "-o", name+".ts"))
	}
	peer.Output(t, npmTool(t, dir, "typescript", "bin/tsc", "--project", "."))
	got := peer.Output(t, peer.Node(t, "openapi-fetch", filepath.Join(dir, "client.js"), server.URL))
	check.Equal(t, got, "open 2 s-1\n422 ABC-1 10\n400 /Line/0/Sku\n")
}

// TestPatternsInJavaScript compiles each pattern as JSON Schema says, with the flag u.
func TestPatternsInJavaScript(t *testing.T) {
	file := filepath.Join(t.TempDir(), "rules.json")
	check.OK(t, os.WriteFile(file, describeContract(loadOwn(t, "rules")), 0o666))
	const script = `const pattern = new RegExp(require(process.argv[1]).components.schemas.Code.pattern, "u");
		console.log(["$é٣-b", "$x1-z", "$x1-a", "$11-b", " $x1-b", "$𐐀1-b"].map(text => pattern.test(text)).join())`
	check.Equal(t, peer.Output(t, peer.Program(t, "node", "-e", script, file)), "true,true,false,false,false,true\n")
}
