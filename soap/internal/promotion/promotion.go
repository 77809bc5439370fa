// Package promotion tells whether a method was called for a struct that only embeds the method's type.
// Such a method cannot see the fields around it, so one that encodes or decodes would lose them.
//
// Go makes a promoted call through a wrapper that is named for the outer type, and inlines a small
// method into it. So the code that is running has the wrapper's name. In a build that inlines
// nothing, such as a debugger's, no promotion is found.
package promotion

import (
	"runtime"
	"strings"
	"sync"
)

// Call is a call of a promoted method. Its types are named as in source, with their package's name.
type Call struct {
	Outer, Embedded, Method string
}

// calls has a *Call, which may be nil, for each place in the program that has asked.
var calls sync.Map

// Find looks at the method that is the given number of calls above its caller.
// It gives nil unless that method was promoted.
func Find(above int) *Call {
	var place [1]uintptr
	runtime.Callers(above+2, place[:])
	known, found := calls.Load(place)
	if !found {
		known = inspect(above + 1)
		calls.Store(place, known)
	}
	call, _ := known.(*Call)
	return call
}

func inspect(above int) *Call {
	places := make([]uintptr, 2)
	frames := runtime.CallersFrames(places[:runtime.Callers(above+2, places)])
	method, _ := frames.Next()
	caller, _ := frames.Next()
	host := runtime.FuncForPC(method.Entry)
	// Wrappers are left out of a stack. So a caller in the same code is one that a person wrote, to choose this method.
	if host == nil || caller.Entry == method.Entry {
		return nil
	}
	embedded, name := splitMethod(method.Function)
	outer, wrapped := splitMethod(host.Name())
	if outer == embedded || wrapped != name {
		return nil
	}
	return &Call{Outer: asInSource(outer), Embedded: asInSource(embedded), Method: name}
}

var pointerMarks = strings.NewReplacer("(*", "", ")", "")

// splitMethod takes a symbol such as example.com/shop.(*Order).MarshalXML.
func splitMethod(symbol string) (receiver, name string) {
	dot := strings.LastIndexByte(symbol, '.')
	return pointerMarks.Replace(symbol[:max(dot, 0)]), symbol[dot+1:]
}

func asInSource(receiver string) string {
	if strings.Contains(receiver, "struct {") {
		return "a struct"
	}
	receiver, _, _ = strings.Cut(receiver, "·") // what follows numbers the types inside functions
	return receiver[strings.LastIndexByte(receiver, '/')+1:]
}
