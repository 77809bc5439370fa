// Package listing prints retention tags for people and for programs.
package listing

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/wsdlc/wsdlc/cmd/retention/internal/policy"
	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// Formats has the printer for each name of a format.
var Formats = map[string]func(io.Writer, []oxwsurpt.RetentionPolicyTagType) error{"table": printTable, "json": printJSON, "csv": printCSV}

// row is a tag in JSON.
type row struct {
	Name        string      `json:"name"`
	ID          string      `json:"id"`
	Kind        policy.Kind `json:"kind"`
	Type        string      `json:"type"`
	Days        int32       `json:"days"`
	Action      string      `json:"action"`
	Visible     bool        `json:"visible"`
	OptedInto   bool        `json:"optedInto"`
	Archive     bool        `json:"archive"`
	Description *string     `json:"description,omitzero"`
}

func rows(tags []oxwsurpt.RetentionPolicyTagType) []row {
	all := make([]row, len(tags))
	for i, t := range tags {
		all[i] = row{
			Name: t.DisplayName, ID: string(t.RetentionID), Kind: policy.KindOf(t.Type), Type: string(t.Type), Days: t.RetentionPeriod,
			Action: string(t.RetentionAction), Visible: t.IsVisible, OptedInto: t.OptedInto, Archive: t.IsArchive, Description: t.Description,
		}
	}
	return all
}

func printTable(w io.Writer, tags []oxwsurpt.RetentionPolicyTagType) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tKIND\tPERIOD\tACTION\tFLAGS")
	for _, r := range rows(tags) {
		kind := string(r.Kind)
		if r.Kind == policy.Folder {
			kind += " " + r.Type
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", printable.Line(r.Name), printable.Line(kind), Period(int(r.Days)), printable.Line(r.Action), r.flags())
	}
	return table.Flush()
}

// Period words a count of days, of which 0 means that the tag is disabled.
func Period(days int) string {
	switch days {
	case 0:
		return "Never"
	case 1:
		return "1 day"
	}
	return strconv.Itoa(days) + " days"
}

func (r row) flags() string {
	var set []string
	for i, on := range []bool{r.Visible, r.OptedInto, r.Archive} {
		if on {
			set = append(set, []string{"visible", "opted-in", "archive"}[i])
		}
	}
	if set == nil {
		return "-"
	}
	return strings.Join(set, ",")
}

// printJSON also escapes the characters that JSON allows and a terminal would act on.
func printJSON(w io.Writer, tags []oxwsurpt.RetentionPolicyTagType) error {
	text, err := json.MarshalIndent(rows(tags), "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s\n", printable.JSON(text))
	return err
}

func printCSV(w io.Writer, tags []oxwsurpt.RetentionPolicyTagType) error {
	records := [][]string{{"name", "id", "kind", "type", "days", "action", "visible", "optedInto", "archive", "description"}}
	for _, r := range rows(tags) {
		var description string
		if r.Description != nil {
			description = *r.Description
		}
		records = append(records, []string{
			cell(r.Name), cell(r.ID), string(r.Kind), cell(r.Type), strconv.Itoa(int(r.Days)), cell(r.Action),
			strconv.FormatBool(r.Visible), strconv.FormatBool(r.OptedInto), strconv.FormatBool(r.Archive), cell(description),
		})
	}
	return csv.NewWriter(w).WriteAll(records)
}

// formulaStart also looks after a semicolon, where a spreadsheet in many locales starts a new cell.
var formulaStart = regexp.MustCompile(`(^|;)([ "]*[=+\-@＝＋－＠])`)

// cell keeps a spreadsheet from taking text for a formula.
func cell(text string) string { return formulaStart.ReplaceAllString(printable.Line(text), "$1'$2") }
