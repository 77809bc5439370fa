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

func (m StdMethods) HasJSON() bool { return m == AllMethods || m == DefaultMethods || m == JSONMethods }
func (m StdMethods) HasXML() bool  { return m == AllMethods || m == DefaultMethods || m == XMLMethods }
func (m StdMethods) IsValid() bool { return m.HasJSON() || m.HasXML() || m == NoMethods }
