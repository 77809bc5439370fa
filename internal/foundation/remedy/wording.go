package remedy

import "context"

type wordingKey struct{}

// WithWording returns a context in which [Text] uses words. A command that serves a handler sets it
// on each request, so that refusals name flags and not Go options.
func WithWording(ctx context.Context, words func(error) string) context.Context {
	return context.WithValue(ctx, wordingKey{}, words)
}

// Text returns the text of err, in the wording of ctx if it has one.
func Text(ctx context.Context, err error) string {
	if words, ok := ctx.Value(wordingKey{}).(func(error) string); ok {
		return words(err)
	}
	return err.Error()
}
