package generator

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/wsdlc/wsdlc/internal/compiler/generated"
)

// Drift warns of each name in files that stood for something else in the folder's present output:
// a constant with another value, or a type, a variable, a field or a method that belongs to another
// XML name. Code that uses such a name may still compile, and then sends something else.
// It also warns if the package gains methods through [Options.StdMethods].
//
// Call it before [Write]. It passes over a file that it cannot read or parse.
func Drift(dir string, files []File) []string {
	files, err := forFolder(dir, files)
	if err != nil {
		return nil
	}
	differences, err := compare(dir, files)
	missing := slices.DeleteFunc(slices.Clone(differences), func(d Difference) bool { return d.Change != Missing })
	if err != nil || len(differences) == 0 || len(missing) == len(files) {
		return nil // nothing changes, or there is nothing to compare with
	}
	present, next := generated.Read(dir), packageOf(files)
	return append(drifted(readGlossary(present), readGlossary(next)), gainedMethods(present.Methods(), next.Methods())...)
}

// meaning is what a generated name stands for.
type meaning struct {
	// kind is what the name is in Go, such as "constant".
	kind string
	// role is what it is in the contract, such as "the element".
	role         string
	space, local string
	// indirect marks a meaning that can be put in other words and stay the same, as when an
	// anonymous type gets a name. It has drifted only if another Go name has taken it over.
	indirect bool
}

func (m meaning) String() string {
	switch {
	case m.local == "":
		return m.role
	case m.space == "":
		return m.role + " " + m.local
	}
	return m.role + " {" + m.space + "}" + m.local
}

// move is a change of namespace alone.
type move struct{ from, to string }

func drifted(before, after *glossary) (warnings []string) {
	owners := map[string]string{}
	for _, name := range slices.SortedFunc(maps.Keys(after.meanings), compareNames) {
		if m := after.meanings[name]; m.kind != interfaceKind {
			owners[after.scope(name)+m.String()] = name.String()
		}
	}
	var moves []move
	moved := map[move][]goName{}
	for _, name := range slices.SortedFunc(maps.Keys(before.meanings), compareNames) {
		was := before.meanings[name]
		is, found := after.lookUp(name)
		if !found || is == was || is.kind != was.kind {
			continue // what is gone, or is another kind of thing, no longer compiles
		}
		warning := fmt.Sprintf("the %s %s stood for %s, and now stands for %s", was.kind, name, was, is)
		heir := owners[before.scope(name)+was.String()]
		switch {
		case heir != "" && was.kind == interfaceKind:
			warnings = append(warnings, warning+"; choose the binding with soap.WithBinding")
		case heir != "":
			warnings = append(warnings, fmt.Sprintf("%s; write %s for the old meaning, or restore the names with --rename", warning, heir))
		case was.indirect || is.indirect:
		case was.role == is.role && was.local == is.local:
			m := move{was.space, is.space}
			if moved[m] == nil {
				moves = append(moves, m)
			}
			moved[m] = append(moved[m], name)
		default:
			warnings = append(warnings, warning+"; check the code that uses it")
		}
	}
	for _, m := range moves {
		warnings = append(warnings, m.warning(moved[m]))
	}
	return warnings
}

// warning takes one line, since a contract that changes its namespace moves every name.
func (m move) warning(names []goName) string {
	subject := names[0].String()
	if len(names) > 1 {
		subject = fmt.Sprintf("%d names, such as %s,", len(names), subject)
	}
	return fmt.Sprintf("%s moved from the namespace %q to %q; check that the other side expects this", subject, m.from, m.to)
}

// goName is a package-level name, or a field or a method of owner.
type goName struct{ owner, name string }

func (n goName) String() string {
	if n.owner == "" {
		return n.name
	}
	return n.owner + "." + n.name
}

func compareNames(a, b goName) int {
	return cmp.Or(cmp.Compare(a.owner, b.owner), cmp.Compare(a.name, b.name))
}
