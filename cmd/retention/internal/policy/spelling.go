package policy

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
)

// Days is a number of days. It may also be written as Exchange's shell prints an age, such as 2555.00:00:00.
type Days int

var shellAge = regexp.MustCompile(`^(?:(\d{1,9})\.)?(\d\d:\d\d:\d\d)$`)

// UnmarshalYAML refuses a part of a day.
func (d *Days) UnmarshalYAML(node ast.Node) error {
	token := node.GetToken()
	age := shellAge.FindStringSubmatch(token.Value)
	switch {
	case age == nil:
		return (*yamlfile.Int)(d).UnmarshalYAML(node)
	case age[2] != "00:00:00":
		return &yaml.SyntaxError{Message: fmt.Sprintf("the age %s is not a whole number of days", token.Value), Token: token}
	}
	days, err := strconv.Atoi("0" + age[1])
	*d = Days(days)
	return err
}

// respell changes the tag's type and action to the protocol's spelling. What it does not know is left for [File.Check].
func (t *Tag) respell() {
	if folder := defaultFolder(string(t.Type)); folder != "" {
		t.Type = folder
	}
	t.Type = spelledAs(t.Type, oxwsurpt.ElcFolderTypeValues())
	t.Action = spelledAs(t.Action, oxwsurpt.RetentionActionTypeValues())
}

// spelledAs returns the value that differs from text only in letter case and spaces, or else text.
func spelledAs[T ~string](text T, values []T) T {
	for _, value := range values {
		if strings.EqualFold(strings.ReplaceAll(string(text), " ", ""), string(value)) {
			return value
		}
	}
	return text
}
