package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// jsonWriter escapes what could act on a terminal in each piece of JSON that it is given.
type jsonWriter struct{ to io.Writer }

func (w jsonWriter) Write(text []byte) (int, error) {
	if _, err := w.to.Write(printable.JSON(text)); err != nil {
		return 0, err
	}
	return len(text), nil
}

// printJSONText is like [printJSON] for JSON that is written already.
func printJSONText(cmd *cobra.Command, text []byte) error {
	_, err := jsonWriter{cmd.OutOrStdout()}.Write(text)
	return err
}
