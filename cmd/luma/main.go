// Luma runs an exchange for foreign currency, and is its operator's command line.
//
// This package holds flags, wiring and printing, and no rules of its own. Each command has a file, which registers
// it in a section of the help. A command prints its result through the app, which knows about --json, and returns an
// error, which main prints once and turns into the exit status.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal ends the process at once.
	os.Exit(int(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)))
}

// run carries out one command line. Cancelling ctx asks the command to stop cleanly.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) exitStatus {
	a := &app{stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.rootCommand()
	root.SetArgs(keepNegatives(args))
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return exitOK
	}
	status := statusOf(err)
	if !a.started {
		status = exitUsage
	}
	fmt.Fprintf(stderr, "luma: %v\n", err)
	if status == exitUsage {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
	}
	return status
}
