package validate

import (
	"cmp"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/soap/schematron"
)

// sarifReport writes a log of SARIF 2.1.0 with one run. The results come first, so none is kept.
type sarifReport struct {
	w          io.Writer
	tool       sarifTool
	invocation sarifInvocation
	rules      map[string]bool
	file       sarifArtifact
	results    int
}

type sarifTool struct {
	Driver struct {
		Name    string      `json:"name"`
		Version string      `json:"version,omitempty"`
		Rules   []sarifRule `json:"rules,omitempty"`
	} `json:"driver"`
}

type sarifRule struct {
	ID string `json:"id"`
}

type sarifInvocation struct {
	Successful    bool          `json:"executionSuccessful"`
	Notifications []sarifResult `json:"toolExecutionNotifications,omitempty"`
}

// sarifResult is a result or, with no rule, a notification.
type sarifResult struct {
	RuleID    string              `json:"ruleId,omitempty"`
	Level     schematron.Severity `json:"level"`
	Message   sarifMessage        `json:"message"`
	Locations [1]sarifLocation    `json:"locations"`
}

type sarifMessage struct {
	Text string `json:"text"`
}

type sarifLocation struct {
	Physical struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   sarifRegion   `json:"region,omitzero"`
	} `json:"physicalLocation"`
	Logical []sarifPath `json:"logicalLocations,omitempty"`
}

type sarifArtifact struct {
	URI string `json:"uri"`
}

type sarifRegion struct {
	Line   int `json:"startLine"`
	Column int `json:"startColumn"`
}

type sarifPath struct {
	Name string `json:"fullyQualifiedName"`
}

func newSARIFReport(w io.Writer, version string) report {
	fmt.Fprint(w, `{"version": "2.1.0", "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "runs": [{"columnKind": "unicodeCodePoints", "results": [`)
	r := &sarifReport{w: w, rules: map[string]bool{}}
	r.tool.Driver.Name, r.tool.Driver.Version = "wsdlc", version
	return r
}

func (r *sarifReport) begin(file string) {
	uri := url.URL{Path: filepath.ToSlash(file)}
	if filepath.IsAbs(file) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	r.file.URI = uri.String()
}

func (r *sarifReport) problem(p problem) {
	result := sarifResult{RuleID: cmp.Or(p.Rule, "schematron"), Level: cmp.Or(p.Severity, schematron.Error), Message: sarifMessage{p.Message}}
	if p.Severity == "" {
		result.RuleID = "schema"
	}
	if !r.rules[result.RuleID] {
		r.rules[result.RuleID], r.tool.Driver.Rules = true, append(r.tool.Driver.Rules, sarifRule{result.RuleID})
	}
	location := &result.Locations[0]
	location.Physical.Artifact, location.Physical.Region, location.Logical = r.file, sarifRegion{p.Line, p.Column}, []sarifPath{{p.Path}}
	fmt.Fprintf(r.w, "%s  %s", separator(&r.results), marshal(result))
}

func (r *sarifReport) end(_ bool, trouble error) {
	if trouble != nil {
		notification := sarifResult{Level: schematron.Error, Message: sarifMessage{advice.Error(trouble)}}
		notification.Locations[0].Physical.Artifact = r.file
		r.invocation.Notifications = append(r.invocation.Notifications, notification)
	}
}

func (r *sarifReport) finish() {
	r.invocation.Successful = r.invocation.Notifications == nil
	fmt.Fprintf(r.w, "\n], \"tool\": %s, \"invocations\": [%s]}]}\n", marshal(r.tool), marshal(r.invocation))
}
