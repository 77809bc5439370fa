package xsd

// StopAtDepth leaves out typed content that lies more than depth levels below the root, as
// [Document.Outline] does. A depth of 0 leaves nothing out. It serves package exchange.
func (e *Encoder) StopAtDepth(depth int) { e.depth = depth }
