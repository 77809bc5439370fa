package project_test

import (
	"os"
	"testing"

	"github.com/wsdlc/wsdlc/internal/testkit/check"
	"github.com/wsdlc/wsdlc/internal/testkit/scratch"
)

const embedder = `package main

import (
	"encoding/json"
	"encoding/xml"
	"fmt"

	"example/library"
)

type Row struct {
	library.BorrowResponse
	Batch int
}

func main() {
	for _, marshal := range []func(any) ([]byte, error){json.Marshal, xml.Marshal} {
		text, err := marshal(Row{Batch: 3})
		fmt.Println(string(text), err)
	}
}
`

func TestFirstReleaseEmbedsAfterGeneratingAgain(t *testing.T) {
	t.Parallel()
	m, binary := check.Must(scratch.New(t.TempDir())), buildWSDLC(t)
	check.OK(t, os.CopyFS(m.Path("library"), os.DirFS(root.Path("internal/testkit/frozen/v1"))))
	check.OK(t, m.Write("main.go", []byte(embedder)))
	before := check.Must(m.Run("go", "run", "."))
	check.Contains(t, before, `"Batch":3} <nil>`, "<Batch>3</Batch></Row> <nil>")
	for range 2 {
		check.Must(m.Run(binary, "generate", "library/library.wsdl", "-o", "library", "-p", "library"))
		check.Equal(t, check.Must(m.Run("go", "run", ".")), before)
	}
	check.Must(m.Run(binary, "generate", "library/library.wsdl", "-o", "library", "-p", "library", "--check"))
}
