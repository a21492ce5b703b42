package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// tightenUsage makes every mistake on the command line an error that shows the right form. Cobra's own help and
// completion commands would answer one with success.
func tightenUsage(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = knownCommand
		case "completion":
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
		default:
			showForm(cmd)
		}
	}
}

func knownCommand(help *cobra.Command, args []string) error {
	if _, rest, err := help.Root().Find(args); err != nil || len(rest) > 0 {
		return fmt.Errorf("unknown command %q", strings.Join(args, " "))
	}
	return nil
}

// showForm adds a command's form to its complaints about arguments, which only count them.
func showForm(cmd *cobra.Command) {
	for _, sub := range cmd.Commands() {
		showForm(sub)
	}
	check := cmd.Args
	if check == nil || cmd.HasSubCommands() {
		return
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return fmt.Errorf("%w\nUsage: %s", err, cmd.UseLine())
		}
		return nil
	}
}
