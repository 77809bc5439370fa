package soap

import (
	"cmp"
	"fmt"
	"math"

	"github.com/wsdlc/wsdlc/internal/foundation/quota"
	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/soap/internal/budget"
	"github.com/wsdlc/wsdlc/soap/xmlio"
)

// Limits bound what a message that is received can cost. A field that no option has set takes its default.
// See [WithLimits].
type Limits struct {
	// Size is the most bytes in a message with its attachments, after decompression. The default is 64 MiB.
	Size int
	// Stream is the most bytes in a message whose attachments are read as [Streams]. Size then bounds
	// only what is held in memory. The default is 4 GiB.
	Stream int64
	// Parts is the most MIME parts in a message. The default is 1000.
	Parts int
	// Depth is how deep elements nest. The default is 512.
	Depth int
	// Attributes is the most attributes on one element. The default is 4096.
	Attributes int
	// Namespaces is the most namespaces that one element declares. The default is 1024.
	Namespaces int
	// Expansion is the most bytes that references to multiRef values and attachments can add to the
	// message's own size. The default is 16 MiB.
	Expansion int
	// Memory is the most bytes that decoding one message, or validating it, builds. The default is 512 MiB,
	// or eight times Size if that is more.
	Memory int
	// InFlight is the most bytes that all the requests in a handler hold together, as bodies and as
	// values. A request that finds no room waits for up to two seconds, and is then answered with
	// 503. An eighth is kept for small requests. The default is 1 GiB, or more if Size or Memory is raised.
	InFlight int
}

// ErrLimit matches, with [errors.Is], every refusal that is due to one of the [Limits].
var ErrLimit = xmlio.ErrLimit

const defaultParts = 1000

// over returns l with its zero fields taken from earlier.
func (l Limits) over(earlier Limits) Limits {
	return Limits{
		Size:       cmp.Or(l.Size, earlier.Size),
		Stream:     cmp.Or(l.Stream, earlier.Stream),
		Parts:      cmp.Or(l.Parts, earlier.Parts),
		Depth:      cmp.Or(l.Depth, earlier.Depth),
		Attributes: cmp.Or(l.Attributes, earlier.Attributes),
		Namespaces: cmp.Or(l.Namespaces, earlier.Namespaces),
		Expansion:  cmp.Or(l.Expansion, earlier.Expansion),
		Memory:     cmp.Or(l.Memory, earlier.Memory),
		InFlight:   cmp.Or(l.InFlight, earlier.InFlight),
	}
}

// widened returns limits that admit, as far as the first element of its body, any message that l or other admits.
func (l Limits) widened(other Limits) Limits {
	var a, b xmlio.Reader // which know the defaults
	a.Reset(nil, xmlio.Options{Limits: l.xml()})
	b.Reset(nil, xmlio.Options{Limits: other.xml()})
	return Limits{
		Size:       max(l.Size, other.size()),
		Stream:     max(l.Stream, other.stream()),
		InFlight:   max(l.InFlight, other.inFlight()),
		Parts:      max(l.Parts, other.parts()),
		Depth:      max(a.Limits().Depth, b.Limits().Depth),
		Attributes: max(a.Limits().Attributes, b.Limits().Attributes),
		Namespaces: max(a.Limits().Namespaces, b.Limits().Namespaces),
	}
}

func (l Limits) size() int     { return cmp.Or(l.Size, 64<<20) }
func (l Limits) stream() int64 { return cmp.Or(l.Stream, 4<<30) }
func (l Limits) parts() int    { return cmp.Or(l.Parts, defaultParts) }

// times multiplies a limit, which may stand for no limit at all.
func times(factor, limit int) int { return min(limit, math.MaxInt/factor) * factor }

func (l Limits) memory() int { return cmp.Or(l.Memory, budget.ForMessage(l.size())) }

// inFlight leaves room for the largest request that the other limits allow.
func (l Limits) inFlight() int {
	return cmp.Or(l.InFlight, max(1<<30, times(2, l.memory()), times(16, l.size())))
}

func (l Limits) xml() xmlio.Limits {
	return xmlio.Limits{Depth: l.Depth, Attributes: l.Attributes, Namespaces: l.Namespaces, Expansion: l.Expansion, Memory: l.Memory}
}

// spender counts the memory that something other than the decoder builds from a message.
func (l Limits) spender(share *quota.Share) func(bytes int) error {
	left := l.memory()
	return func(bytes int) error {
		if left -= bytes; left < 0 {
			return remedy.RaiseMessageMemory.For(fmt.Errorf("%w: reading the message would take more than %d bytes", ErrLimit, l.memory()))
		}
		return share.Take(bytes)
	}
}
