package yamlfile

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"
)

// Int is a whole number in decimal. The decoder would round 1.5 to fit a plain int.
type Int int

// UnmarshalYAML refuses any other value.
func (n *Int) UnmarshalYAML(node ast.Node) error {
	value, err := strconv.Atoi(node.GetToken().Value)
	if err != nil {
		return &yaml.SyntaxError{Message: fmt.Sprintf("%.40q is not a whole number", node.GetToken().Value), Token: node.GetToken()}
	}
	*n = Int(value)
	return nil
}

// Bool is true or false, also as administrators write them: yes, no, y, n, on, off, $true or $false, in any letter case.
type Bool bool

// UnmarshalYAML refuses any other value.
func (b *Bool) UnmarshalYAML(node ast.Node) error {
	switch text := node.GetToken().Value; strings.ToLower(text) {
	case "true", "yes", "y", "on", "$true":
		*b = true
	case "false", "no", "n", "off", "$false":
		*b = false
	default:
		return &yaml.SyntaxError{Message: fmt.Sprintf("%.40q is neither true nor false", text), Token: node.GetToken()}
	}
	return nil
}

// Text is a string that keeps even the letter case of True.
type Text string

// UnmarshalYAML takes any scalar.
func (t *Text) UnmarshalYAML(node ast.Node) error {
	if _, isBool := node.(*ast.BoolNode); isBool {
		*t = Text(node.GetToken().Value)
		return nil
	}
	return yaml.NodeToValue(node, (*string)(t))
}

// keepSpelling stops the decoder from turning 007 into "7" where a string is wanted.
func keepSpelling(t *token.Token) {
	switch t.Type {
	case token.IntegerType, token.BinaryIntegerType, token.OctetIntegerType, token.HexIntegerType, token.FloatType, token.InfinityType, token.NanType:
		t.Type = token.StringType
	}
}
