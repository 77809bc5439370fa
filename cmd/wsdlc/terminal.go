package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
)

// isTerminal takes a reader or a writer.
func isTerminal[Stream any](stream Stream) bool {
	file, ok := any(stream).(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// printData writes text that others wrote: exactly to a file or a pipe, and made harmless to a terminal.
func printData(w io.Writer, text []byte) error {
	if isTerminal(w) {
		text = []byte(printable.Lines(string(text)))
	}
	_, err := w.Write(text)
	return err
}

// printXML writes a document of our own making, with references for what could act on a terminal.
func printXML(w io.Writer, document []byte) error { return printData(w, printable.XML(document)) }

// printJSON writes a value as indented JSON that is harmless to a terminal.
func printJSON[Value any](w io.Writer, value Value) error {
	text, err := json.MarshalIndent(value, "", "  ")
	if err == nil {
		_, err = w.Write(append(printable.JSON(text), '\n'))
	}
	return err
}

// tell writes a line that is for the user, and no part of the output.
func tell(cmd *cobra.Command, text string) { fmt.Fprintln(cmd.ErrOrStderr(), printable.Line(text)) }
