// Package xmlerr names the causes of refusing a document that other packages must tell apart.
package xmlerr

import (
	"errors"
	"fmt"
)

var (
	// ErrLimit matches every refusal that is due to a limit. Users know it as xmlio.ErrLimit.
	ErrLimit = errors.New("limit exceeded")
	// ErrTooDeep matches the limit on depth. Unlike the others it can be a symptom of malformed
	// XML, such as many tags that nothing closes, so a repair may help.
	ErrTooDeep = fmt.Errorf("%w", ErrLimit)
	// ErrNotUTF8 matches a byte that is not UTF-8, in a document that names no other character set.
	ErrNotUTF8 = errors.New("not valid UTF-8")
)
