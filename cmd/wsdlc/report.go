package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/wsdl/source"
)

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

// arguments words a wrong count of arguments with what the command wants.
func arguments(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if check(cmd, args) != nil {
			return errors.New("usage: " + cmd.UseLine())
		}
		return nil
	}
}

func printError(w io.Writer, err error) {
	switch e := err.(type) { //nolint:errorlint // a wrapped error has its own wording
	case interface{ Unwrap() []error }:
		for _, one := range e.Unwrap() {
			printError(w, one)
		}
	case source.Diagnostics:
		printDiagnostics(w, e)
	default:
		fmt.Fprintln(w, printable.Lines(err.Error()))
	}
}

// printDiagnostics shows every error, but not a flood of warnings.
func printDiagnostics(w io.Writer, diagnostics source.Diagnostics) {
	const maxWarnings = 20
	warnings := 0
	for _, d := range diagnostics {
		switch {
		case d.Severity == source.Error:
			fmt.Fprintln(w, d.Detail())
		case warnings < maxWarnings:
			fmt.Fprintln(w, d)
			fallthrough
		default:
			warnings++
		}
	}
	if warnings > maxWarnings {
		fmt.Fprintf(w, "and %d more warnings and notes\n", warnings-maxWarnings)
	}
}

// showProgress keeps a line on a terminal while work takes long, until the returned function is called.
func showProgress(w io.Writer, activity string) (done func()) {
	terminal, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(terminal.Fd())) {
		return func() {}
	}
	stop, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		width := 0
		for seconds := 1; ; seconds++ {
			select {
			case <-time.After(time.Second):
				width, _ = fmt.Fprintf(w, "\r%s (%d s)", printable.Line(activity), seconds)
			case <-stop:
				if width > 0 {
					fmt.Fprintf(w, "\r%*s\r", width, "")
				}
				return
			}
		}
	}()
	return func() {
		close(stop)
		<-stopped
	}
}
