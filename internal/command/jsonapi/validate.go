package jsonapi

import (
	"errors"
	"strconv"
	"strings"

	"github.com/wsdlc/wsdlc/internal/command/advice"
	"github.com/wsdlc/wsdlc/soap/xsd"
)

// mostViolations is how many [Types.Validate] returns.
const mostViolations = 100

// Part is an element that was read from JSON of its own: a body, a header or a fault's detail.
type Part struct {
	// Name tells the user which one it is.
	Name        string
	Declaration xsd.Declaration
	// Document is nil for an empty body.
	Document *xsd.Document
}

// Violation is a place in the JSON of a [Part] that breaks the contract.
type Violation struct {
	// Part is the part's name, and Pointer a JSON Pointer into it.
	Part, Pointer string
	Reason        string
}

// ViolationOf returns the place and the reason of an error from decoding JSON.
func ViolationOf(err error) Violation {
	if located, ok := errors.AsType[*xsd.JSONError](err); ok {
		return Violation{Pointer: located.Pointer, Reason: advice.Error(located.Err)}
	}
	return Violation{Reason: advice.Error(err)}
}

// Validate checks the parts of one message together, since an ID in one can be referred to from
// another. Its error is that of a limit of the validator.
func (t *Types) Validate(validator xsd.Validator, parts []Part) (violations []Violation, err error) {
	err = validator.ValidateTogether(func(yield func(string, *xsd.Document) bool) {
		for i, p := range parts {
			if !yield(strconv.Itoa(i), p.Document) { // each path then starts with the number of its part
				return
			}
		}
	})
	failure, ok := errors.AsType[*xsd.ValidationError](err)
	if !ok {
		return nil, err
	}
	locators := map[int]locator{}
	for _, problem := range failure.Violations[:min(len(failure.Violations), mostViolations)] {
		number, path, _ := strings.Cut(problem.Path, "/")
		i, err := strconv.Atoi(number)
		if err != nil {
			violations = append(violations, Violation{Reason: problem.Reason})
			continue
		}
		if _, made := locators[i]; !made {
			locators[i] = newLocator(t, parts[i])
		}
		problem.Path = path
		violations = append(violations, Violation{Part: parts[i].Name, Pointer: locators[i].pointer(problem), Reason: problem.Reason})
	}
	return violations, nil
}
