package main

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionDay, (*app).execCommand) }

func (a *app) execCommand() *cobra.Command {
	var verbose bool
	cmd := &cobra.Command{
		Use:   "exec SCRIPT",
		Short: "Run a script's operator lines on the live exchange",
		Long: "Run a script's operator lines on the live exchange. '-' is standard input.\n" +
			"A refusal is an event, and the script goes on. So is a line that waits for a second operator, and then the\n" +
			"exit status is 7. A line that cannot be read, or that is an order, an amendment or a time, is an error, and\n" +
			"then nothing runs.",
		Example: "  luma exec morning.day\n  luma exec morning.day --dry-run\n  echo 'halt instrument=USD/AMD' | luma exec -",
		Args:    cobra.ExactArgs(1),
	}
	verboseFlag(cmd, &verbose)
	return a.change(cmd, func(l *live, args []string) error {
		lines, err := l.loadScript(args[0])
		if err != nil {
			return err
		}
		s := liveScript{l, nameOf(args[0]), lines, verbose}
		for _, line := range lines {
			if err := admin.Live(line); err != nil {
				return fmt.Errorf("%s:%d: %s: %w", s.name, line.Number, line.Verb, err)
			}
		}
		if l.dryRun {
			return s.rehearse()
		}
		if err := s.confirmAll(); err != nil {
			return err
		}
		return s.run()
	})
}

type liveScript struct {
	*live
	name    string
	lines   []script.Line
	verbose bool
}

func (s liveScript) run() error {
	var waiting []string
	for _, line := range s.lines {
		outcome, err := s.exec(line)
		if err != nil {
			return fmt.Errorf("%s:%d: %w", s.name, line.Number, err)
		}
		s.printEvents(s.stdout, line.Number, outcome.Events, s.verbose)
		if outcome.Approval != "" {
			waiting = append(waiting, outcome.Approval)
		}
	}
	if waiting != nil {
		return withStatus(exitWaiting, fmt.Errorf("some lines have not taken effect yet: another operator must approve %s",
			strings.Join(waiting, ", ")))
	}
	return nil
}

// exec runs one line under a key of its own, so that a script that was cut short can be run again.
func (l *live) exec(line script.Line) (*admin.Outcome, error) {
	key := admin.Key(fmt.Sprint(l.key, ":", line.Number))
	if line.Command == nil {
		return l.client.Act(l.ctx, http.MethodPost, "commands", key, admin.CommandRequest{Line: "invoice month=" + line.Invoice.String()})
	}
	return l.client.Command(l.ctx, key, line.Command)
}

// commands returns the lines that give one, with their numbers.
func (s liveScript) commands() (commands []session.Command, numbers []int) {
	for _, line := range s.lines {
		if line.Command != nil {
			commands, numbers = append(commands, line.Command), append(numbers, line.Number)
		}
	}
	return commands, numbers
}

// rehearse prints the dry run of the whole script, in which each line follows those before it.
func (s liveScript) rehearse() error {
	commands, numbers := s.commands()
	outcomes, err := s.client.TryAll(s.ctx, commands)
	if err != nil {
		return fmt.Errorf("%s: %w", s.name, err)
	}
	for i, o := range outcomes {
		var remarks []script.Event
		for _, c := range o.Cautions {
			remarks = append(remarks, script.Event(form.Describe("caution", form.Text("kind", c.Kind), form.Text("text", c.Text))))
		}
		if o.WouldWait {
			remarks = append(remarks, script.Event(form.Describe("would-wait")))
		}
		s.printEvents(s.stdout, numbers[i], o.Events, s.verbose)
		s.printEvents(s.stdout, numbers[i], remarks, true)
	}
	s.noteDryRun(&admin.Outcome{DryRun: true})
	return nil
}

// confirmAll asks once, before any line runs, so that a no leaves nothing half done.
func (s liveScript) confirmAll() error {
	if !s.mayAsk() {
		return nil
	}
	commands, numbers := s.commands()
	outcomes, err := s.tryFirst(commands...)
	var lines []string
	for i := range outcomes {
		for _, caution := range cautions(&outcomes[i]) {
			lines = append(lines, fmt.Sprintf("%s:%d: %s: %s", s.name, numbers[i], script.Format(commands[i]), caution))
		}
	}
	if err != nil || lines == nil {
		return err
	}
	return s.ask("Run the script?", lines...)
}
