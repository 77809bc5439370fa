package plan

// StdMethodsLabel begins the second line of doc.gen.go, which records [Package.StdMethods] so
// that the next run can keep it.
const StdMethodsLabel = "// std-methods: "

// StdMethods names the encodings of the standard library that types have methods for, as --std-methods does.
type StdMethods string

// The values of [StdMethods].
const (
	AllMethods  StdMethods = "json,xml"
	JSONMethods StdMethods = "json"
	XMLMethods  StdMethods = "xml"
	NoMethods   StdMethods = "none"
	// DefaultMethods are all methods, where nobody asked for them. They yield to those of an existing package.
	DefaultMethods StdMethods = "json,xml (default)"
)

// HasJSON reports whether the methods for encoding/json are among them.
func (m StdMethods) HasJSON() bool { return m == AllMethods || m == DefaultMethods || m == JSONMethods }

// HasXML reports whether the methods for encoding/xml are among them.
func (m StdMethods) HasXML() bool { return m == AllMethods || m == DefaultMethods || m == XMLMethods }

// IsValid reports whether m is one of the constants.
func (m StdMethods) IsValid() bool { return m.HasJSON() || m.HasXML() || m == NoMethods }
