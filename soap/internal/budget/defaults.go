package budget

import "math"

// DefaultDepth is how deep a message can nest, unless its limits say otherwise.
const DefaultDepth = 512

// ForMessage returns the default limit for the values of a message of size bytes.
func ForMessage(size int) int { return scaled(size, 8) }

// ForOwnXML is like [ForMessage] for a document that the program itself has chosen to hold.
func ForOwnXML(size int) int { return scaled(size, 32) }

// ForOwnJSON is like [ForOwnXML] for JSON, which is about half as long.
func ForOwnJSON(size int) int { return scaled(size, 64) }

func scaled(size, factor int) int { return max(512<<20, factor*min(size, math.MaxInt/factor)) }
