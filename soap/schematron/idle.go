package schematron

import (
	"sync"
	"weak"
)

// idleCheckers holds the checkers that are not in use, until the garbage collector takes them.
//
// A sync.Pool alone would hide a checker from a goroutine that has moved to another core, as it
// often does during a long check. The tree of a large document would then need new memory.
type idleCheckers struct {
	mutex sync.Mutex
	stack []weak.Pointer[checker]
	alive sync.Pool // only keeps them from the next collection
}

func (idle *idleCheckers) put(c *checker) {
	idle.alive.Put(c)
	idle.mutex.Lock()
	defer idle.mutex.Unlock()
	idle.stack = append(idle.stack, weak.Make(c))
}

// take returns the checker that was used last, or nil.
func (idle *idleCheckers) take() (c *checker) {
	idle.mutex.Lock()
	defer idle.mutex.Unlock()
	for c == nil && len(idle.stack) > 0 {
		last := len(idle.stack) - 1
		c, idle.stack = idle.stack[last].Value(), idle.stack[:last]
	}
	idle.alive.Get() // one for each Put, so that the pool does not grow
	return c
}
