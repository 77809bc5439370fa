package xmlio

import (
	"fmt"
	"strings"
)

// Name is a local name in a namespace.
type Name struct {
	Space, Local string
}

// String returns the name as {namespace}local, or as local if it has no namespace.
func (n Name) String() string {
	if n.Space == "" {
		return n.Local
	}
	return "{" + n.Space + "}" + n.Local
}

// MarshalText returns the form of [Name.String].
func (n Name) MarshalText() ([]byte, error) { return []byte(n.String()), nil }

// UnmarshalText reads the form of [Name.String].
func (n *Name) UnmarshalText(text []byte) error {
	rest, qualified := strings.CutPrefix(string(text), "{")
	if !qualified {
		*n = Name{Local: rest}
		return nil
	}
	end := strings.LastIndexByte(rest, '}')
	if end < 0 {
		return fmt.Errorf("%q is not of the form {namespace}local", text)
	}
	*n = Name{Space: rest[:end], Local: rest[end+1:]}
	return nil
}

// Namespace binds a prefix to a namespace name. The empty prefix is the default namespace.
type Namespace struct {
	Prefix, URI string
}
