package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"
)

// errFindings ends a command that has printed what it found wrong: it exits 1 and adds nothing.
var errFindings = errors.New("the command has findings")

// exitAnnotation marks the commands that [givesVerdict] was applied to.
const exitAnnotation = "gives-verdict"

// givesVerdict makes a command exit as diff(1) does: 1 for [errFindings], and 2 for any other
// error, a wrong flag included.
func givesVerdict(cmd *cobra.Command) *cobra.Command {
	cmd.Annotations = map[string]string{exitAnnotation: "true"}
	return cmd
}

// finish reports how cmd ended, and gives the exit code.
func finish(stderr io.Writer, cmd *cobra.Command, err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFindings):
		return 1
	}
	printError(stderr, err)
	if cmd.Annotations[exitAnnotation] != "" {
		return 2
	}
	return 1
}
