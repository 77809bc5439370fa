package planner

import "github.com/wsdlc/wsdlc/internal/plan"

const (
	// largeFrom is the number of structs from which the Go compiler needs about a gigabyte.
	largeFrom = 2000
	// helperFrom is the number of fields of one type from which an instance of a generic slot
	// helper takes the compiler less memory than writing out its work for each field.
	helperFrom = 7
)

// economize chooses the forms that take the Go compiler least memory, if the package is large.
func economize(pkg *plan.Package) {
	if pkg.Large = len(pkg.Structs) >= largeFrom; !pkg.Large {
		return
	}
	byType := map[string][]*plan.Field{}
	for _, s := range pkg.Structs {
		for _, field := range s.Fields {
			if !s.Slice && (field.Access == plan.ByPointer || field.Access == plan.ByIndex) {
				key := field.Type.String()
				byType[key] = append(byType[key], field)
			}
		}
	}
	for _, fields := range byType {
		for _, field := range fields {
			field.WrittenOut = len(fields) < helperFrom
		}
	}
}
