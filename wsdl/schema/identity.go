package schema

// IdentityKind tells xs:unique, xs:key and xs:keyref apart.
type IdentityKind uint8

// The kinds of identity constraint.
const (
	Unique IdentityKind = iota
	Key
	KeyRef
)

// IdentityConstraint is an xs:unique, xs:key or xs:keyref.
//
// Selector and Fields are paths with no white space, no axis and no prefix. A path can begin with
// ".//". It has "/" between steps and "@" before an attribute, and "|" stands between paths.
// A step is "*", "local", "{namespace}local", "{namespace}*" or, if it is the only one, ".".
type IdentityConstraint struct {
	Name Name
	Kind IdentityKind
	// Refer names the key or unique constraint of a KeyRef, which has as many fields.
	Refer    Name
	Selector string
	Fields   []string
}
