package main

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
)

func init() { register(sectionMoney, (*app).importCommand) }

func (a *app) importCommand() *cobra.Command {
	return parent("import", "Import deposits, the fate of payments, reference prices or clients from a file",
		a.importDepositsCommand(),
		a.importer("payments FILE", "Confirm or fail outstanding payments from a bank's camt, MT or pacs.002 message", importPayments,
			"import payments examples/notification.camt054.xml --dry-run"),
		a.importer("prices FILE", "Set reference prices from the central bank's XML", importPrices, "import prices rates.xml"),
		a.importClientsCommand("clients"))
}

// An importing is a file on its way into the exchange.
type importing struct {
	*live
	args       []string // those before the file
	path, name string
	data       []byte
	ignored    []string       // the parts of the file that were not read
	outcome    *admin.Outcome // empty until the exchange has answered
}

// importer makes a command whose last argument is a file.
func (a *app) importer(use, short string, run func(*importing) error, examples ...string) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Example: examplesOf(examples...), Args: cobra.ExactArgs(1),
		Long: short + ".\nAll of it takes effect, or none. What is left out is listed, with the reason. '-' is standard input.",
	}
	return a.change(cmd, func(l *live, args []string) (err error) {
		i := &importing{live: l, args: args[:len(args)-1], path: args[len(args)-1], outcome: new(admin.Outcome)}
		if i.name, i.data, err = a.load(i.path, bankfile.Limit); err != nil {
			return err
		}
		return run(i)
	})
}

func (i *importing) file() banking.File { return banking.File{Name: i.name, Data: i.data} }

// commit gives the exchange the import, or its dry run, unless there is nothing in it.
func (i *importing) commit(c session.Command, steps int) error {
	if steps == 0 {
		return nil
	}
	outcome, err := i.command(i.key, c)
	switch answer, _ := errors.AsType[*admin.Error](err); {
	case i.dryRun && (errors.Is(err, admin.ErrNoDryRun) || answer != nil && answer.Status == http.StatusForbidden):
		i.notef("The exchange's rules were not tried: %v.", err)
		return nil
	case err != nil:
		return err
	case i.dryRun && outcome.Refusal() != nil && outcome.Events[0].Get("reason") == string(session.ReasonPhase):
		// A file is often tried before the day opens.
		i.notef("It would be refused now: %v.", outcome.Refusal())
		return nil
	case outcome.Refusal() != nil:
		return refusal(outcome, nil)
	case outcome.Repeated:
		i.notef("This key had been used, so nothing more was done. This is what it did then.")
	}
	i.outcome = outcome
	return nil
}

// done reports whether the import has taken effect, as far as it had anything to do.
func (i *importing) done() bool { return !i.dryRun && i.outcome.Approval == "" }

// tense returns the words for what an import did, or for what it would do.
func (i *importing) tense(did, would string) string {
	if i.done() {
		return did
	}
	return would
}

// showImport prints an import's items and what it left out, and says in a sentence what was done.
func showImport[T any](i *importing, items []T, t *table, omitted []bankfile.Omission, summary string) error {
	var tables []*table
	if len(items) > 0 {
		tables = append(tables, t)
	}
	left, next, attention := newTable("Left out", "Reference", "Why"), newTable("For", "Run"), 0
	for _, o := range omitted {
		left.add(cmp.Or(o.Place, "-"), o.Reference, label(o.Attention, "CHECK: ")+o.Why)
		if o.Command != "" {
			next.add(o.Place, o.Command)
		}
		if o.Attention {
			attention++
		}
	}
	if len(omitted) > 0 {
		tables, summary = append(tables, left), fmt.Sprintf("%s Left out: %d, with %d to check.", summary, len(omitted), attention)
	}
	if len(next.rows) > 1 {
		tables = append(tables, next)
	}
	err := i.show(struct {
		DryRun    bool                `json:"dry_run"`
		Items     []T                 `json:"items"`
		Omitted   []bankfile.Omission `json:"omitted"`
		Ignored   []string            `json:"ignored,omitempty"`
		Approval  string              `json:"approval,omitempty"`
		WouldWait bool                `json:"would_wait,omitempty"`
		Cautions  []admin.Caution     `json:"cautions,omitempty"`
	}{
		i.dryRun, append([]T{}, items...), append([]bankfile.Omission{}, omitted...), i.ignored,
		i.outcome.Approval, i.outcome.WouldWait, i.outcome.Cautions,
	}, tables...)
	for _, note := range i.ignored {
		i.notef("%s: %s.", i.name, note)
	}
	for _, line := range cautions(i.outcome) {
		i.notef("%s", line)
	}
	i.notef("%s%s%s", label(i.dryRun, "Dry run: nothing was changed. "), summary, label(i.outcome.WouldWait, " It would wait for a second operator."))
	return refusal(i.outcome, err)
}

func importPayments(i *importing) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	batch, err := banking.ReadPayments(i.file(), b)
	if err != nil {
		return err
	}
	t := newTable("Where", "Payment", "Member", "Currency", ">Amount", "State", "Note")
	for _, p := range batch.Items {
		t.add(p.Place, p.Reference, p.Member, p.Currency, grouped(p.Amount), p.State,
			label(p.Voided, "CHECK: it was voided, so it becomes a claim; ")+p.Note)
	}
	if err := i.commit(batch.Command, len(batch.Items)); err != nil {
		return err
	}
	return showImport(i, batch.Items, t, batch.Omitted, fmt.Sprintf("Payments %s: %d.", i.tense("marked", "to mark"), len(batch.Items)))
}

func importPrices(i *importing) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	batch, err := banking.ReadPrices(i.file(), b)
	if err != nil {
		return err
	}
	t := newTable("Instrument", "Rate of", ">From", ">To", "")
	for _, p := range batch.Items {
		t.add(p.Instrument, p.Date, grouped(p.Previous), grouped(p.Price), label(p.Rounded, "rounded"))
	}
	if err := i.commit(batch.Command, len(batch.Items)); err != nil {
		return err
	}
	return showImport(i, batch.Items, t, batch.Omitted, fmt.Sprintf("Reference prices %s: %d.", i.tense("set", "to set"), len(batch.Items)))
}
