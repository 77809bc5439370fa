package schematron_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/wsdlc/wsdlc/soap/schematron"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// spaces stands for the namespace declarations that every file of rules needs.
var spaces = strings.NewReplacer("SPACES", `xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:f="urn:f"`)

// TestRuleSets applies the rules.sch of each archive to its document.xml. A file "want" has the
// problems, and a file "want PHASE" those of a phase.
func TestRuleSets(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		fsys := fstest.MapFS{}
		for _, file := range archive.Files {
			fsys[file.Name] = &fstest.MapFile{Data: []byte(spaces.Replace(string(file.Data)))}
		}
		for _, file := range archive.Files {
			if phase, isWant := strings.CutPrefix(file.Name, "want"); isWant {
				t.Run(filepath.Base(name)+phase, func(t *testing.T) {
					rules, err := schematron.Load(fsys, "rules.sch", schematron.Options{Phase: strings.TrimSpace(phase)})
					if err != nil {
						t.Fatal(err)
					}
					var group sync.WaitGroup
					for range 3 { // so that the race detector sees what goroutines share
						group.Go(func() {
							if diff := cmp.Diff(string(file.Data), problems(rules, string(fsys["document.xml"].Data))); diff != "" {
								t.Errorf("-want +got:\n%s", diff)
							}
						})
					}
					group.Wait()
				})
			}
		}
	}
}

// problems returns a line for each problem of a document, or the error.
func problems(rules *schematron.Rules, document string) string {
	report, err := rules.Check([]byte(document))
	if err != nil {
		return err.Error()
	}
	var lines strings.Builder
	for _, p := range report.Problems {
		fmt.Fprintln(&lines, p)
	}
	return lines.String()
}

// load reads a schema whose content begins on its second line.
func load(content string, options schematron.Options) (*schematron.Rules, error) {
	text := spaces.Replace("<schema SPACES queryBinding='xslt2'>\n" + content + "</schema>")
	return schematron.Load(fstest.MapFS{"r.sch": {Data: []byte(text)}}, "r.sch", options)
}

func mustLoad(t *testing.T, content string, options schematron.Options) *schematron.Rules {
	t.Helper()
	rules, err := load(content, options)
	if err != nil {
		t.Fatal(err)
	}
	return rules
}

func asserting(test string) string {
	return `<pattern><rule context="/*"><assert id="A" test="` + test + `">no</assert></rule></pattern>`
}

func TestMistakesAreFoundWhenLoading(t *testing.T) {
	sound := asserting("1")
	for content, want := range map[string]string{
		asserting("sume(a)"):                          `r.sch:2:29: there is no function sume() that takes one argument (did you mean sum?), at character 1: "sume(a)"`,
		asserting("a[1"):                              `r.sch:2:29: expected "]", at the end of "a[1"`,
		asserting("key('k', .)"):                      "the key k is not declared",
		asserting("document(@href)"):                  "must be a constant string",
		asserting("doc('http://example.com/a')"):      "is not a relative path",
		`<let name="a" value="$a"/>` + sound:          "r.sch:2:1: the variable $a depends on itself",
		`<include href="r.sch"/>`:                     "r.sch:2:1: r.sch includes itself",
		`<include href="gone.sch"/>`:                  "r.sch:2:1: open gone.sch",
		`<include href="../up.sch"/>`:                 "it lies above the folder",
		`<pattern is-a="none"/>`:                      `r.sch:2:1: there is no abstract pattern with the id "none"`,
		`<pattern documents="a"/>`:                    "the attribute documents of <pattern> is not supported",
		`<pattern><rule/></pattern>`:                  "r.sch:2:10: <rule> needs the attribute context",
		`<pattern><rule context="a or b"/></pattern>`: "r.sch:2:10: a pattern must be a path",
		`<pattern><assert test="1"/></pattern>`:       "r.sch:2:10: <assert> is not supported here",
		`<pattern>`:                                   "r.sch:2:",
		`<title>Nothing</title>`:                      "has no pattern",
		`<pattern><rule abstract="true" id="a"><extends rule="a"/></rule><rule context="a"><extends rule="a"/></rule></pattern>`: "extends itself",
		`<xsl:function name="f:unused"><xsl:number/></xsl:function>` + sound:                                                     "r.sch:2:31: <xsl:number> is not supported here",
		`<xsl:function name="f:unused"><xsl:sequence select="$x"/></xsl:function>` + sound:                                       "r.sch:2:31: the variable $x is not declared",
	} {
		if _, err := load(content, schematron.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got  %v\n want %s", content, err, want)
		}
	}
	for instruction, want := range map[string]string{
		`<xsl:analyze-string select="'a'" regex="("/>`:                                      "cannot use the regular expression",
		`<xsl:analyze-string select="'a'" regex="a{1"/>`:                                    "has no partner",
		`<xsl:analyze-string select="'a'" regex="a">b</xsl:analyze-string>`:                 "cannot hold text",
		`<xsl:element name="{name()}"/>`:                                                    "must be a constant name",
		`<xsl:attribute name="q:a"/>`:                                                       "the prefix q is not declared",
		`<xsl:perform-sort select="1"><xsl:sort lang="sv"/></xsl:perform-sort>`:             "the attribute lang",
		`<xsl:perform-sort select="1"><xsl:sort order="{.}"/></xsl:perform-sort>`:           "ascending or descending",
		`<xsl:choose><xsl:when test="1"/><xsl:otherwise/><xsl:when test="2"/></xsl:choose>`: "<xsl:otherwise> is not supported here",
		`<xsl:call-template name="a"/>`:                                                     "is not supported here",
	} {
		_, err := load(`<let name="a">`+instruction+`</let>`+sound, schematron.Options{})
		if err == nil || !strings.HasPrefix(err.Error(), "r.sch:2:") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got  %v\n want %s", instruction, err, want)
		}
	}
	if _, err := load(`<phase id="early"/>`+sound, schematron.Options{Phase: "late"}); err == nil || !strings.Contains(err.Error(), "there are early, #ALL") {
		t.Errorf("an unknown phase gave %v", err)
	}
}

func TestRunawayRulesHaveNoVerdict(t *testing.T) {
	function := func(body string) string {
		return `<xsl:function name="f:f"><xsl:param name="x"/><xsl:sequence select="` + body + `"/></xsl:function>` + asserting("f:f(name())")
	}
	doubling := `<xsl:function name="f:f"><xsl:param name="x"/><xsl:variable name="two"><a><xsl:copy-of select="$x, $x"/></a></xsl:variable>
		<xsl:sequence select="f:f($two)"/></xsl:function>` + asserting("f:f(.)")
	for _, content := range []string{doubling, function("f:f($x)"), function("f:f(concat($x, $x))"), function("f:f(($x, $x))"), function("f:f($x)" + strings.Repeat(" + 1", 20_000))} {
		if _, err := mustLoad(t, content, schematron.Options{}).Check([]byte("<a/>")); !errors.Is(err, xmlio.ErrLimit) || !strings.Contains(err.Error(), "in the rule at r.sch:") {
			t.Errorf("%.99s gave %v", content, err)
		}
	}
}

func TestLongChainsOfVariablesEndInAnError(t *testing.T) {
	var lets []string
	for i := range 12 {
		lets = append(lets, fmt.Sprintf(`<let name="v%d" value="$v%d%s"/>`, i+1, i, strings.Repeat("+1", 20_000)))
	}
	const first = `<let name="v0" value="1"/>`
	local := `<pattern><rule context="a">` + first + strings.Join(lets, "") + `<assert test="$v12"/></rule></pattern>`
	if _, err := mustLoad(t, local, schematron.Options{}).Check([]byte("<a/>")); !errors.Is(err, xmlio.ErrLimit) {
		t.Errorf("a rule's variables gave %v", err)
	}
	if _, err := load(first+strings.Join(lets, "")+asserting("$v12"), schematron.Options{}); err == nil || !strings.Contains(err.Error(), "nest more than") {
		t.Errorf("a schema's variables gave %v", err)
	}
}

func TestNameWithinAnInstructionAndPatternFromTheDocumentNode(t *testing.T) {
	rules := mustLoad(t, `<pattern><rule context="document-node()/a"><report test="1"><xsl:if test="1">in <name/></xsl:if></report></rule></pattern>`, schematron.Options{})
	if got, want := problems(rules, "<a><a/></a>"), "1:1: /: error: in a\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDocumentsWithNoVerdict(t *testing.T) {
	rules := mustLoad(t, `<pattern><rule context="b"><report test="1">here</report></rule></pattern>`, schematron.Options{Limits: xmlio.Limits{Memory: 10_000}})
	_, err := rules.Check([]byte("<a>\n<b></a>"))
	if malformed, ok := errors.AsType[*xmlio.Error](err); !ok || malformed.Line != 2 {
		t.Errorf("a broken document gave %v", err)
	}
	for _, content := range []string{strings.Repeat("<c/>", 200), strings.Repeat("<b/>", 100)} {
		if _, err := rules.Check([]byte("<a>" + content + "</a>")); !errors.Is(err, xmlio.ErrLimit) {
			t.Errorf("%.12s... gave %v", content, err)
		}
	}
}

// Nothing that was computed for one document may be used for the next, in any goroutine.
func TestManyDocumentsAtOnce(t *testing.T) {
	rules := mustLoad(t, `<let name="n" value="count(/a/b)"/><xsl:key name="k" match="b" use="'all'"/>
		<pattern><rule context="/a"><report test="1"><value-of select="$n, count(key('k', 'all')), count(b), exists(//b)"/></report></rule></pattern>`, schematron.Options{})
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for i := range 60 {
				n := i % 3 * (100 + i)
				if got, want := problems(rules, "<a>"+strings.Repeat("<b/>", n)+"</a>"), fmt.Sprintf("1:1: /: error: %d %[1]d %[1]d %t\n", n, n > 0); got != want {
					t.Errorf("got %q, want %q", got, want)
				}
			}
		})
	}
	group.Wait()
}

// The budget grows in step with the document, so work that grew with its square would pass it.
func TestRulesOnLinesCanLookAtTheWhole(t *testing.T) {
	const lines = 60_000
	rules := mustLoad(t, `<pattern><rule context="b"><assert test="count(//b) > ../last and sum(/a/b) > 0">no</assert></rule></pattern>`, schematron.Options{})
	report, err := rules.Check([]byte("<a>" + strings.Repeat("<b>1</b>", lines) + "<last>0</last></a>"))
	if err != nil || !report.Valid() || report.Applied != lines {
		t.Errorf("got %d applications, %d problems and the error %v", report.Applied, len(report.Problems), err)
	}
}
