package remedy_test

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/wsdlc/wsdlc/internal/foundation/remedy"
	"github.com/wsdlc/wsdlc/internal/testkit/check"
)

func TestRewordChangesOnlyTheAdvice(t *testing.T) {
	const weak, memory remedy.Remedy = "pass AllowWeak", "raise Memory"
	words := func(r remedy.Remedy) string { return map[remedy.Remedy]string{weak: "pass --allow-weak"}[r] }
	err := fmt.Errorf("the value %q: %w (twice)", "1; raise Memory", errors.Join(weak.For(io.EOF), memory.For(io.ErrShortBuffer)))

	check.Equal(t, err.Error(), "the value \"1; raise Memory\": EOF; pass AllowWeak\nshort buffer; raise Memory (twice)")
	check.Equal(t, remedy.Reword(err, words), "the value \"1; raise Memory\": EOF; pass --allow-weak\nshort buffer (twice)")
	check.Equal(t, errors.Is(err, io.EOF), true)
}
