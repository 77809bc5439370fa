package naming

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/ns"
)

var (
	noise   = wordSet("http https urn www com org net xsd wsdl xml")
	version = regexp.MustCompile(`^[vV]?[0-9]`)
)

// Tags gives each namespace a short word of its own, made from the end of its name. No
// namespace at all gets the empty tag.
func Tags(spaces []string) map[string]string {
	var scope Scope
	tags := make([]string, len(spaces))
	var requests []Request
	for i, space := range spaces {
		if space != "" {
			short, long := tagsOf(space)
			requests = append(requests, Request{Name: short, Alternative: long, Key: space, Into: &tags[i]})
		}
	}
	scope.Assign(requests...)
	bySpace := make(map[string]string, len(spaces))
	for i, space := range spaces {
		bySpace[space] = tags[i]
	}
	return bySpace
}

// tagsOf gives the last word that is not a version, and then the same with what is around it.
func tagsOf(space string) (short, long string) {
	parts := strings.FieldsFunc(space, func(c rune) bool { return strings.ContainsRune("/:#.?=", c) })
	parts = slices.DeleteFunc(parts, func(part string) bool { return noise[strings.ToLower(part)] })
	last := len(parts) - 1
	for last > 0 && version.MatchString(parts[last]) {
		last--
	}
	if last < 0 || space == ns.XML {
		return "XML", ""
	}
	around := parts[last:]
	if len(around) == 1 {
		around = parts[max(last-1, 0):]
	}
	return Exported(parts[last]), Exported(strings.Join(around, " "))
}
