package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
)

func (a *app) importDepositsCommand() *cobra.Command {
	var accepted *[]string
	cmd := a.importer("deposits FILE", "Credit the deposits in a sheet, a camt.052, 053 or 054, or an MT910, each once",
		func(i *importing) error { return importDeposits(i, *accepted) },
		"import deposits examples/deposits.csv --dry-run", "import deposits examples/notification.camt054.xml",
		`import deposits advice.mt910 --accept "message 2"`)
	accepted = cmd.Flags().StringArray("accept", nil,
		"credit what is at this `PLACE` of the file, or has this reference, although it resembles an earlier credit")
	return cmd
}

func importDeposits(i *importing, accepted []string) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	d, err := banking.ReadDeposits(i.file(), b, i.judgeOn(b.Today), accepted)
	if err == nil {
		err = d.Check(i.dryRun)
	}
	if err != nil {
		return withAdvice(err)
	}
	i.ignored = d.Notes
	if err := i.giveDeposits(d, b.Phase); err != nil {
		return err
	}
	return i.showVerdicts(d)
}

func (i *importing) judgeOn(today session.Date) banking.Judge {
	first := true
	return func(file *credits.File) (*credits.Ruling, error) {
		ruling, thorough, err := i.client.Judge(i.ctx, file, today)
		if err == nil && !thorough && first && slices.ContainsFunc(file.Credits, func(a credits.Advice) bool { return len(a.IDs) > 0 }) {
			i.notef("CHECK: the node runs the first release, which knows a credit by one reference. See that none of these came before under another.")
		}
		first = false
		return ruling, err
	}
}

// withAdvice gives an import's error its exit status, and says what to type.
func withAdvice(err error) error {
	if _, ok := errors.AsType[*banking.AcceptError](err); ok {
		return usageErrorf("--%w", err)
	}
	refused, ok := errors.AsType[*banking.Refusal](err)
	if !ok {
		return err
	}
	if refused.Reason == venue.ReasonDuplicateReference {
		err = fmt.Errorf("%w\nIf that deposit was wrong, take it back with 'luma reverse-deposit'. "+
			"If the bank has used the reference again, add --accept %q", err, refused.Place)
	}
	return withStatus(exitRefused, err)
}

func (i *importing) giveDeposits(d *banking.Deposits, phase string) error {
	if i.dryRun && (phase == session.Idle.String() || phase == session.Closed.String()) {
		i.notef("The phase is %s: deposits are taken once a day is open.", phase)
		return nil
	}
	command, steps := d.Command()
	if steps > 0 && !d.Changes() {
		// A second operator is not troubled with a file that has nothing new.
		if tried, err := i.client.Try(i.ctx, command); err == nil && tried.WouldWait {
			return nil
		}
	}
	if err := i.commit(command, steps); err != nil || !i.done() {
		return err
	}
	var made []string
	for _, e := range i.outcome.Events {
		if e.Name == "deposited" {
			made = append(made, e.Get("reference"))
		}
	}
	return d.Heed(made)
}
