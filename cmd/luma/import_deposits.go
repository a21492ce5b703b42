package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

func (a *app) importDepositsCommand() *cobra.Command {
	var accepted *[]string
	cmd := a.importer("deposits FILE", "Credit the deposits in a sheet, a camt.052, 053 or 054, or an MT910, each once",
		func(i *importing) error { return (&depositImport{importing: i}).run(*accepted) },
		"import deposits examples/deposits.csv --dry-run", "import deposits examples/notification.camt054.xml",
		`import deposits advice.mt910 --accept "message 2"`)
	accepted = cmd.Flags().StringArray("accept", nil,
		"credit what is at this `PLACE` of the file, or has this reference, although it resembles an earlier credit")
	return cmd
}

type depositImport struct {
	*importing
	*bankfile.Incoming
	books     *admin.Books
	ruling    *credits.Ruling
	reversals []*bankfile.Omission // one for each of the ruling's
}

func (d *depositImport) run(accepted []string) (err error) {
	if d.books, err = d.client.Books(d.ctx); err != nil {
		return err
	}
	if d.Incoming, err = bankfile.Deposits(d.name, d.data, &d.books.Market, d.books.Debts, d.books.Today); err != nil {
		return err
	}
	d.ignored = d.Notes
	if err := d.accept(accepted); err != nil {
		return err
	}
	if err := d.judge(); err != nil {
		return err
	}
	if err := d.check(); err != nil {
		return err
	}
	if err := d.recognise(); err != nil {
		return err
	}
	if err := d.give(); err != nil {
		return err
	}
	return d.showVerdicts()
}

func (d *depositImport) accept(names []string) error {
	for _, name := range names {
		var found []int
		for n, deposit := range d.Deposits {
			if strings.EqualFold(string(deposit.Place), name) || credits.Fold(deposit.Reference) == credits.Fold(name) {
				found = append(found, n)
			}
		}
		if len(found) != 1 {
			return usageErrorf("--accept %q names %d of the deposits in %s: give the place of one, such as \"entry 2\"", name, len(found), d.name)
		}
		d.Deposits[found[0]].Accepted = true
	}
	return nil
}

func (d *depositImport) judge() error {
	file, reversals := d.File(true)
	ruling, thorough, err := d.client.Judge(d.ctx, file, d.books.Today)
	if err != nil {
		return err
	}
	if !thorough && d.ruling == nil && slices.ContainsFunc(file.Credits, func(a credits.Advice) bool { return len(a.IDs) > 0 }) {
		d.notef("CHECK: the node runs the first release, which knows a credit by one reference. See that none of these came before under another.")
	}
	d.ruling, d.reversals = ruling, reversals
	return nil
}

// recognise finds the credits that name no payer, and that an earlier file has had credited.
func (d *depositImport) recognise() error {
	var file credits.File
	var asked []*bankfile.Omission
	for i := range d.Omitted {
		if o := &d.Omitted[i]; o.Unclaimed != nil {
			file.Credits, asked = append(file.Credits, *o.Unclaimed), append(asked, o)
		}
	}
	if asked == nil {
		return nil
	}
	ruling, _, err := d.client.Judge(d.ctx, &file, d.books.Today)
	if err != nil {
		return err
	}
	for i, v := range ruling.Verdicts {
		switch o := asked[i]; {
		case v.Earlier == nil || v.Row != 0:
		case v.Finding == credits.Repeat && !v.Unsure:
			o.Attention, o.Why = false, v.Earlier.String()
		default:
			o.Why += "; it may be an earlier one: " + v.Earlier.String()
		}
	}
	return nil
}

// check returns what would refuse the import, naming its place in the file.
func (d *depositImport) check() error {
	room := map[session.Currency]session.Amount{}
	for _, h := range d.books.Holdings {
		held, err := h.Deposits.In(h.Currency)
		if err != nil {
			return err
		}
		room[h.Currency] = h.Currency.Limit() - held
	}
	for n, v := range d.ruling.Verdicts {
		switch now, c := &d.Deposits[n], d.Deposits[n].Currency; {
		case v.Finding == credits.Conflict && v.Row != 0:
			return fmt.Errorf("%s: %s: the reference %q is that of %s, which is another deposit", d.name, now.Place, now.Reference, d.Deposits[v.Row-1].Place)
		case v.Finding == credits.Conflict:
			return withStatus(exitRefused, fmt.Errorf("%s: nothing is imported: %q was %s for %s, and in %s it is %s for %s\n"+
				"If that deposit was wrong, take it back with 'luma reverse-deposit'. If the bank has used the reference again, add --accept %q",
				venue.ReasonDuplicateReference, v.Earlier.As, v.Earlier.Sum(), v.Earlier.Member, d.name, now.Sum(), now.Member, now.Place))
		case v.Finding != credits.New:
		case d.dryRun && now.Amount > room[c]:
			return withStatus(exitRefused, fmt.Errorf("%s: nothing would be imported: %s: %s would take all members' total past %s",
				session.ReasonAmount, now.Place, now.Sum(), grouped(c.Limit().Format(c))))
		default:
			room[c] -= now.Amount
		}
	}
	return nil
}

// importOf returns the command. Edition 1 takes only plain references, so there what is in doubt is kept back here.
func (d *depositImport) importOf() (command *session.Import, steps int) {
	if file, _ := d.File(false); edition.CreditIdentities.In(d.books.Edition) {
		return file.Command(d.source(d.books.Edition)), len(file.Credits) + len(file.Reversals)
	}
	command, listed := new(session.Import), map[string]bool{}
	for n, v := range d.ruling.Verdicts {
		deposit, folded := d.Deposits[n].Deposit(v.As), credits.Fold(v.As)
		// The file's own spelling makes the command the same when it is repeated under its key.
		if folded == credits.Fold(d.Deposits[n].Reference) {
			deposit.Reference = d.Deposits[n].Reference
		}
		if folded != "" && !listed[folded] {
			command.Deposits, listed[folded] = append(command.Deposits, deposit), true
		}
	}
	return command, len(command.Deposits)
}

func (d *depositImport) give() error {
	if phase := d.books.Phase; d.dryRun && (phase == session.Idle.String() || phase == session.Closed.String()) {
		d.notef("The phase is %s: deposits are taken once a day is open.", phase)
		return nil
	}
	command, steps := d.importOf()
	if steps > 0 && !d.ruling.Changes {
		// A second operator is not troubled with a file that has nothing new.
		if tried, err := d.client.Try(d.ctx, command); err == nil && tried.WouldWait {
			return nil
		}
	}
	if err := d.commit(command, steps); err != nil || !d.done() {
		return err
	}
	return d.heedOutcome()
}

// heedOutcome makes the verdicts say what the exchange did, since somebody else may have imported the same credits
// after they were looked up.
func (d *depositImport) heedOutcome() error {
	var made, foreseen []string
	for _, e := range d.outcome.Events {
		if e.Name == "deposited" {
			made = append(made, e.Get("reference"))
		}
	}
	for _, v := range d.ruling.Verdicts {
		if v.Finding == credits.New {
			foreseen = append(foreseen, v.As)
		}
	}
	if slices.Equal(made, foreseen) {
		return nil
	}
	if err := d.judge(); err != nil {
		return fmt.Errorf("the import credited %d deposits, and cannot be listed: %w", len(made), err)
	}
	fresh := map[string]bool{}
	for _, reference := range made {
		fresh[credits.Fold(reference)] = true
	}
	for n, v := range d.ruling.Verdicts {
		if reference := credits.Fold(v.As); fresh[reference] {
			d.ruling.Verdicts[n], fresh[reference] = credits.Verdict{Finding: credits.New, As: v.As}, false
		} else if v.Finding == credits.New {
			d.ruling.Verdicts[n].Finding = credits.Doubt
		}
	}
	return nil
}
