package model

import (
	"fmt"

	"github.com/wsdlc/wsdlc/soap/internal/budget"
)

// Problem is an xsd.Problem: one place where a document or a value departs from its schema.
type Problem struct {
	Path         string
	Line, Column int
	Value        string
	Reason       string
}

// Error is a problem that ends the reading of a document. Package xsd makes it a DecodeError.
type Error struct {
	Problem
	Err error
}

// Error returns the place and the reason.
func (e *Error) Error() string { return e.Path + ": " + e.Reason }

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

// maxProblems bounds the problems that are kept for one document.
const maxProblems = 10000

// Problems collects the problems of a document, up to a number and within a budget.
type Problems struct {
	// Forward, if set, is given every problem, and none is kept.
	Forward func(Problem)
	// Budget pays for the problems, and for all else that checking keeps.
	Budget *budget.Budget

	list   []Problem
	count  int
	cost   int
	closed bool // the list has been cut short
}

// Full reports whether Add would drop a problem.
func (p *Problems) Full() bool { return p.closed || p.Budget.Err() != nil }

// Add calls build only if there is room, since a flood of problems costs more than its document.
// They can take half of the budget, so that they alone never stop the reading.
func (p *Problems) Add(build func() Problem) {
	if p.Full() {
		return
	}
	problem := build()
	if p.Forward != nil {
		p.Forward(problem)
		return
	}
	const overhead = 2 * 64 // a Problem, in a slice that doubles
	cost := overhead + len(problem.Path) + len(problem.Value) + len(problem.Reason)
	if p.count == maxProblems || (p.count > 0 && p.cost+cost > p.Budget.Limit()/2) {
		p.list, p.closed = append(p.list, Problem{Path: "/", Reason: fmt.Sprintf("more than %d problems; the rest are not listed", p.count)}), true
	} else if p.Budget.Spend(cost) == nil {
		p.list, p.count, p.cost = append(p.list, problem), p.count+1, p.cost+cost
	}
}

// Take returns the problems that were added since it was last called. They still count.
func (p *Problems) Take() (list []Problem) {
	list, p.list = p.list, nil
	return list
}

// Release is like Take for a caller that does not keep the problems, so that they no longer count.
func (p *Problems) Release() []Problem {
	if p.count == 0 {
		return nil
	}
	p.Budget.Refund(p.cost)
	p.count, p.cost, p.closed = 0, 0, false
	return p.Take()
}
