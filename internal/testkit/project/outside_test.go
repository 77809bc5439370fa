package project_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/peer"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

func buildWSDLC(t *testing.T) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "wsdlc.exe")
	_, err := root.Run("go", "build", "-o", binary, "./cmd/wsdlc")
	check.OK(t, err)
	return binary
}

const bindingsUser = `package main

import (
	"context"
	"fmt"
	"net/http/httptest"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
)

func main() {
	server := httptest.NewServer(oxwsurpt.NewExchangeServiceHandler(oxwsurpt.UnimplementedExchangeServiceServer{}))
	defer server.Close()
	_, err := oxwsurpt.NewExchangeServiceClient(server.URL).GetUserRetentionPolicyTags(context.Background(), &oxwsurpt.GetUserRetentionPolicyTagsType{})
	fmt.Print(err)
}
`

func TestAnotherModuleImportsTheBindings(t *testing.T) {
	t.Parallel()
	m := check.Must(scratch.New(t.TempDir()))
	check.OK(t, m.Write("main.go", []byte(bindingsUser)))
	check.Must(m.Run("go", "build", "-o", "program.exe", "."))
	check.Contains(t, check.Must(m.Run(m.Path("program.exe"))), "GetUserRetentionPolicyTags is not implemented")
	check.Lacks(t, check.Must(m.Run("go", "version", "-m", "program.exe")), "cobra", "jennifer", "yaml", "oauth2", "ntlm")

	traced := m.Command(m.Path("program.exe"))
	traced.Env = append(traced.Env, "GODEBUG=inittrace=1")
	initialized := string(check.Must(traced.CombinedOutput()))
	check.Contains(t, initialized, "init net/http ")
	check.Lacks(t, initialized, "oxwsurpt @")
}

const caller = `package main

GENERATOR generate shop.wsdl -o shop

import (
	"context"
	"fmt"
	"net/http/httptest"

	"example/shop"
)

type calculator struct{}

func (calculator) Divide(_ context.Context, r *shop.DivideRequest) (*shop.DivideResponse, error) {
	return &shop.DivideResponse{Quotient: r.Dividend / r.Divisor}, nil
}

func main() {
	server := httptest.NewServer(shop.NewCalculatorHandler(calculator{}))
	defer server.Close()
	fmt.Println(shop.NewCalculatorClient(server.URL).Divide(context.Background(), &shop.DivideRequest{Dividend: 6, Divisor: 3}))
}
`

func addCaller(t *testing.T, m scratch.Module, generator string) {
	t.Helper()
	check.OK(t, m.Write("main.go", []byte(strings.Replace(caller, "GENERATOR", "//go:generate "+generator, 1))))
	for _, name := range []string{"shop.wsdl", "shop.xsd"} {
		check.OK(t, m.Write(name, []byte(read("internal/testkit/shop/"+name))))
	}
}

func TestBinaryWorksOutsideTheCheckout(t *testing.T) {
	t.Parallel()
	m := check.Must(scratch.New(t.TempDir()))
	addCaller(t, m, filepath.ToSlash(buildWSDLC(t)))
	check.Must(m.Run("go", "generate", "main.go"))
	check.Equal(t, check.Must(m.Run("go", "run", ".")), "&{2 0} <nil>\n")
}

// publish commits the Go source and what it embeds to a new repository.
func publish(t *testing.T) (url string) {
	t.Helper()
	repository := scratch.Module(t.TempDir())
	check.OK(t, fs.WalkDir(os.DirFS(string(root)), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || entry.Name() == ".git":
			return map[bool]error{true: fs.SkipDir}[entry.IsDir()]
		case entry.Type().IsRegular() && slices.Contains([]string{".go", ".mod", ".sum", ".xsd"}, filepath.Ext(name)):
			return repository.Write(name, []byte(read(name)))
		}
		return nil
	}))
	for _, args := range [][]string{{"init", "-q"}, {"add", "."}, {"-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false", "commit", "-qm", "test"}} {
		peer.Output(t, peer.Program(t, "git", append([]string{"-C", string(repository)}, args...)...))
	}
	return "file://" + filepath.ToSlash(string(repository))
}

// TestToolFromALocalGitURL follows the README. Other modules come from the module cache, read as a proxy.
func TestToolFromALocalGitURL(t *testing.T) {
	t.Parallel()
	url, m := publish(t), scratch.Module(t.TempDir())
	check.Must(root.Run("go", "build", "./cmd/wsdlc/...", "./soap")) // so that the cache has them
	cache := strings.TrimSpace(check.Must(root.Run("go", "env", "GOMODCACHE")))
	environment := []string{
		"GOPRIVATE=github.com/wsdlc/wsdlc", "GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url." + url + ".insteadOf", "GIT_CONFIG_VALUE_0=https://github.com/wsdlc/wsdlc",
		"GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw -trimpath", "GOSUMDB=off", "GOPROXY=file://" + filepath.ToSlash(cache) + "/cache/download",
	}
	run := func(args ...string) string {
		cmd := m.Command("go", args...)
		cmd.Env = append(cmd.Env, environment...)
		return peer.Output(t, cmd)
	}
	run("mod", "init", "example")
	run("get", "-tool", "github.com/wsdlc/wsdlc/cmd/wsdlc@HEAD")
	addCaller(t, m, "go tool wsdlc")
	run("generate", "main.go")
	check.Equal(t, run("run", "."), "&{2 0} <nil>\n")
}
