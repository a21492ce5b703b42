package main

import (
	"fmt"
	"net/http"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/web/admin"
)

func init() { register(sectionDay, (*app).execCommand) }

func (a *app) execCommand() *cobra.Command {
	var verbose bool
	cmd := &cobra.Command{
		Use:   "exec SCRIPT",
		Short: "Run a script's operator lines on the live exchange",
		Long: "Run a script's operator lines on the live exchange. '-' is standard input.\n" +
			"A refusal is an event, and the script goes on. A line that cannot be read, or that is an order, an amendment\n" +
			"or a time, is an error, and then nothing runs.",
		Example: "  luma exec morning.day\n  echo 'halt instrument=USD/AMD' | luma exec -",
		Args:    cobra.ExactArgs(1),
	}
	verboseFlag(cmd, &verbose)
	return a.change(cmd, func(l *live, args []string) error {
		lines, err := l.loadScript(args[0])
		if err != nil {
			return err
		}
		for _, line := range lines {
			if err := admin.Live(line); err != nil {
				return fmt.Errorf("%s:%d: %s: %w", nameOf(args[0]), line.Number, line.Verb, err)
			}
		}
		for _, line := range lines {
			outcome, err := l.exec(line)
			if err != nil {
				return fmt.Errorf("%s:%d: %w", nameOf(args[0]), line.Number, err)
			}
			l.printEvents(l.stdout, line.Number, outcome.Events, verbose)
		}
		return nil
	})
}

// exec runs one line under a key of its own, so that a script that was cut short can be run again.
func (l *live) exec(line script.Line) (*admin.Outcome, error) {
	key := admin.Key(fmt.Sprint(l.key, ":", line.Number))
	if line.Command == nil {
		return l.client.Act(l.ctx, http.MethodPost, "commands", key, admin.CommandRequest{Line: "invoice month=" + line.Invoice.String()})
	}
	return l.client.Command(l.ctx, key, line.Command)
}
