package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/wsdlc/wsdlc/internal/command/advice"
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
		fmt.Fprintln(w, printable.Lines(advice.Error(err)))
	}
}

// printDiagnostics shows the warnings and notes, those of one kind on one line. Then it shows
// every error, so that the errors are what is left on the screen.
func printDiagnostics(w io.Writer, diagnostics source.Diagnostics) {
	count := map[string]int{}
	for _, d := range diagnostics {
		if d.Severity != source.Error {
			count[d.Kind]++
		}
	}
	hinted := map[string]bool{"": true}
	for _, d := range diagnostics {
		switch {
		case d.Severity == source.Error || (d.Kind != "" && count[d.Kind] == 0):
			continue
		case d.Kind == "" || count[d.Kind] == 1:
			fmt.Fprintln(w, d)
		case d.Severity == source.Warning:
			fmt.Fprintf(w, "%s (and %d more of this kind, which --strict lists)\n", d, count[d.Kind]-1)
		default:
			fmt.Fprintf(w, "%s (and %d more of this kind)\n", d, count[d.Kind]-1)
		}
		if delete(count, d.Kind); !hinted[d.Hint] {
			hinted[d.Hint] = true
			fmt.Fprintln(w, "    "+printable.Line(d.Hint))
		}
	}
	for _, d := range diagnostics {
		if d.Severity == source.Error {
			fmt.Fprintln(w, d.Detail())
		}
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
