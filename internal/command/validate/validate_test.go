package validate

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// The first file takes longest, and every file has more problems than its job can hold.
func TestFilesAreReportedInOrder(t *testing.T) {
	t.Chdir(t.TempDir())
	write := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write("r.sch", `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><pattern><rule context="b"><report test="1">b</report></rule></pattern></schema>`)
	var want []string
	for i := range 200 {
		name, count := fmt.Sprintf("%03d.xml", i), 20+5000/(1+i*i)
		write(name, "<a>"+strings.Repeat("<b/>", count)+"</a>")
		want = append(want, slices.Repeat([]string{name}, count)...)
	}
	rules, err := LoadRules([]string{"r.sch"}, "")
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if summary, err := (Checker{Rules: rules, Stdout: &out, Format: SARIF}).Files([]string{"."}); err != nil || summary.Invalid != 200 {
		t.Fatalf("got %+v and the error %v", summary, err)
	}
	var log struct {
		Runs []struct{ Results []sarifResult }
	}
	if err := json.Unmarshal(out.Bytes(), &log); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, result := range log.Runs[0].Results {
		got = append(got, result.Locations[0].Physical.Artifact.URI)
	}
	if !slices.Equal(got, want) {
		t.Errorf("the %d results are not the %d wanted, in order", len(got), len(want))
	}
}
