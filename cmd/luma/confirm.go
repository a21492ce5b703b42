package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// dryRunFlag adds --dry-run, which connect reads.
func dryRunFlag(cmd *cobra.Command) *cobra.Command {
	if cmd.Flags().Lookup("dry-run") == nil {
		cmd.Flags().Bool("dry-run", false, "show what would come of it, and change nothing")
	}
	return cmd
}

// yesFlag adds --yes, which connect reads.
func yesFlag(cmd *cobra.Command) *cobra.Command {
	if cmd.Flags().Lookup("yes") == nil {
		cmd.Flags().BoolP("yes", "y", false, "do not ask first")
	}
	return cmd
}

// mayAsk reports whether there is a person to ask, who has not answered beforehand.
func (l *live) mayAsk() bool {
	in, isFile := l.stdin.(*os.File)
	return !l.yes && !l.dryRun && isFile && term.IsTerminal(int(in.Fd()))
}

var errNotConfirmed = errors.New("nothing was done, since the answer was not yes")

// ask shows some lines, and returns nil only if the answer to the question is yes.
func (l *live) ask(question string, lines ...string) error {
	for _, line := range lines {
		l.notef("%s", line)
	}
	fmt.Fprintf(l.stderr, "%s [y/N] ", question)
	answer := make(chan string, 1)
	go func() {
		// A terminal gives one line a read, and the next question needs the next.
		line := make([]byte, 4096)
		n, _ := l.stdin.Read(line)
		answer <- strings.ToLower(strings.TrimSpace(string(line[:n])))
	}()
	select {
	case <-l.ctx.Done():
		l.notef("")
	case word := <-answer:
		if word == "y" || word == "yes" {
			return nil
		}
	}
	return errNotConfirmed
}

// urgent reports whether a command stops something, or only looks. Nothing may delay those, not even a dry run.
func urgent(c session.Command) bool {
	switch c.(type) {
	case *session.Halt, *session.Suspend, *session.Cancel, *session.CancelAll, *session.Note, *session.ShowBalance:
		return true
	}
	return false
}

// tryFirst returns the dry run of commands that a person may have to be asked about.
func (l *live) tryFirst(commands ...session.Command) ([]admin.Outcome, error) {
	outcomes := make([]admin.Outcome, len(commands))
	if !slices.ContainsFunc(commands, func(c session.Command) bool { return !urgent(c) }) {
		return outcomes, nil
	}
	tried, err := l.client.TryAll(l.ctx, commands)
	switch answer, _ := errors.AsType[*admin.Error](err); {
	case errors.Is(err, admin.ErrNoDryRun):
		for i, c := range commands {
			outcomes[i].Cautions = admin.FinalCaution(c)
		}
		return outcomes, nil
	case err != nil && (answer == nil || answer.Status == http.StatusBadRequest):
		return nil, fmt.Errorf("%w\nThat was the dry run which comes first at a terminal: --yes does without it", err)
	}
	return tried, err
}

// confirm asks a person about a command that cannot be undone, or is far out of the usual.
func (l *live) confirm(c session.Command) error {
	if !l.mayAsk() {
		return nil
	}
	tried, err := l.tryFirst(c)
	if err != nil || len(tried[0].Cautions) == 0 {
		return err
	}
	o := &tried[0]
	lines := slices.Concat([]string{script.Format(c)}, consequences(o.Events), cautions(o))
	return l.ask(cmp.Or(label(o.WouldWait, "Ask a second operator to approve it?"), "Go ahead?"), lines...)
}

// shownEvents is how many of a command's events fit above a question.
const shownEvents = 10

func consequences(events []script.Event) (lines []string) {
	if len(events) > 0 {
		lines = []string{"This would follow:"}
	}
	for i, e := range events {
		if i == shownEvents {
			return append(lines, fmt.Sprintf("  … and %d more, which --dry-run shows", len(events)-i))
		}
		lines = append(lines, "  "+e.String())
	}
	return lines
}

func cautions(o *admin.Outcome) (lines []string) {
	for _, c := range o.Cautions {
		lines = append(lines, "CHECK: "+c.Text)
	}
	return lines
}

// noteDryRun says what a dry run's events do not.
func (l *live) noteDryRun(o *admin.Outcome) {
	if !o.DryRun {
		return
	}
	for _, line := range cautions(o) {
		l.notef("%s", line)
	}
	l.notef("This was a dry run, and nothing has changed.%s", label(o.WouldWait, " It would wait for a second operator."))
}
