package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

func init() { register(sectionMoney, (*app).importCommand) }

func (a *app) importCommand() *cobra.Command {
	return parent("import", "Import deposits, the fate of payments, reference prices or clients from a file",
		a.importer("deposits FILE", "Credit the deposits in a sheet or a camt.054, each bank reference once", importDeposits,
			"import deposits examples/deposits.csv --dry-run", "import deposits examples/notification.camt054.xml"),
		a.importer("payments FILE", "Confirm or fail outstanding payments from a camt.054", importPayments,
			"import payments examples/notification.camt054.xml --dry-run"),
		a.importer("prices FILE", "Set reference prices from the central bank's XML", importPrices, "import prices rates.xml"),
		a.importClientsCommand("clients"))
}

// An importing is a file on its way into the exchange.
type importing struct {
	*live
	args   []string // those before the file
	name   string
	data   []byte
	dryRun bool
}

// importer makes a command whose last argument is a file.
func (a *app) importer(use, short string, run func(*importing) error, examples ...string) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Example: examplesOf(examples...), Args: cobra.ExactArgs(1),
		Long: short + ".\nAll of it takes effect, or none. What is left out is listed, with the reason. '-' is standard input.",
	}
	dryRun := cmd.Flags().Bool("dry-run", false, "show what would be done, and change nothing")
	return a.change(cmd, func(l *live, args []string) (err error) {
		i := &importing{live: l, args: args[:len(args)-1], dryRun: *dryRun}
		if i.name, i.data, err = a.load(args[len(args)-1], bankfile.Limit); err != nil {
			return err
		}
		return run(i)
	})
}

// commit gives the exchange the import, unless this is a dry run or there is nothing in it.
func (i *importing) commit(c session.Command, steps int) (*admin.Outcome, error) {
	if i.dryRun || steps == 0 {
		return &admin.Outcome{}, nil
	}
	outcome, err := i.client.Command(i.ctx, i.key, c)
	if err == nil && outcome.Repeated {
		i.notef("This key had been used, so nothing more was done. This is what it did then.")
	}
	return outcome, refusal(outcome, err)
}

// commitOnce is commit for an import with references. It returns those that were passed over, which the exchange
// decides: since they were looked up, somebody else may have imported the same file.
func (i *importing) commitOnce(c session.Command, steps int, used map[string]bool) (map[string]bool, error) {
	outcome, err := i.commit(c, steps)
	if err != nil || i.dryRun {
		return used, err
	}
	skipped := map[string]bool{}
	for _, reference := range outcome.Skipped {
		skipped[reference] = true
	}
	return skipped, nil
}

// showImport prints an import's items and what it left out, and says in a sentence what was done.
func showImport[T any](i *importing, items []T, t *table, omitted []bankfile.Omission, summary string) error {
	var tables []*table
	if len(items) > 0 {
		tables = append(tables, t)
	}
	left, attention := newTable("Left out", "Reference", "Why"), 0
	for _, o := range omitted {
		left.add(cmp.Or(o.Place, "-"), o.Reference, label(o.Attention, "CHECK: ")+o.Why)
		if o.Attention {
			attention++
		}
	}
	if len(omitted) > 0 {
		tables, summary = append(tables, left), fmt.Sprintf("%s Left out: %d, with %d to check.", summary, len(omitted), attention)
	}
	err := i.show(struct {
		DryRun  bool                `json:"dry_run"`
		Items   []T                 `json:"items"`
		Omitted []bankfile.Omission `json:"omitted"`
	}{i.dryRun, append([]T{}, items...), append([]bankfile.Omission{}, omitted...)}, tables...)
	i.notef("%s%s", label(i.dryRun, "Dry run: nothing was changed. "), summary)
	return err
}

// tense returns the words for what an import did, or for what it would do.
func (i *importing) tense(did, would string) string {
	if i.dryRun {
		return would
	}
	return did
}

// usedBefore returns the references that an import would pass over. One that stood for something else refuses it.
func (i *importing) usedBefore(broker session.MemberID, wanted map[string]admin.Use) (map[string]bool, error) {
	request := admin.ReferenceRequest{Broker: broker, References: slices.Sorted(maps.Keys(wanted))}
	uses, err := i.client.Uses(i.ctx, request)
	used := map[string]bool{}
	for _, reference := range request.References {
		first, found := uses[reference]
		if !found {
			continue
		}
		used[reference] = true
		if now := wanted[reference]; !sameUse(first, now) {
			return nil, withStatus(exitRefused, fmt.Errorf("%s: nothing is imported: %q was %s %s for %s, and in %s it is %s %s for %s",
				venue.ReasonDuplicateReference, reference, grouped(first.Amount), first.Asset, first.Owner,
				i.name, grouped(now.Amount), now.Asset, now.Owner))
		}
	}
	return used, err
}

func sameUse(a, b admin.Use) bool {
	x, errX := decimal.NewFromString(string(a.Amount))
	y, errY := decimal.NewFromString(string(b.Amount))
	return errX == nil && errY == nil && x.Equal(y) && a.Owner == b.Owner && a.Asset == b.Asset
}

func importDeposits(i *importing) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	deposits, omitted, err := bankfile.Deposits(i.name, i.data, &b.Market)
	if err != nil {
		return err
	}
	command, wanted := new(session.Import), map[string]admin.Use{}
	for _, d := range deposits {
		command.Deposits = append(command.Deposits, d.Deposit)
		wanted[d.Reference] = admin.Use{Owner: string(d.Member), Asset: session.Asset(d.Currency), Amount: d.Amount}
	}
	credited, err := i.usedBefore("", wanted)
	if err == nil && i.dryRun {
		err = withinCeiling(b.Holdings, deposits, credited)
	}
	if err == nil {
		credited, err = i.commitOnce(command, len(deposits), credited)
	}
	if err != nil {
		return err
	}
	if i.dryRun && (b.Phase == session.Idle.String() || b.Phase == session.Closed.String()) {
		i.notef("The phase is %s: deposits are taken once a day is open.", b.Phase)
	}
	return i.showDeposits(deposits, credited, omitted)
}

// withinCeiling foresees the refusal of deposits that would take all members' total in a currency past its limit.
func withinCeiling(holdings []admin.Holding, deposits []bankfile.Deposit, credited map[string]bool) error {
	room := map[session.Currency]session.Amount{}
	for _, h := range holdings {
		held, err := h.Deposits.In(h.Currency)
		if err != nil {
			return err
		}
		room[h.Currency] = h.Currency.Limit() - held
	}
	for _, d := range deposits {
		amount, err := d.Amount.In(d.Currency)
		switch c := d.Currency; {
		case err != nil:
			return err
		case credited[d.Reference]:
		case amount > room[c]:
			return withStatus(exitRefused, fmt.Errorf("%s: nothing would be imported: %s: %s %s would take all members' total past %s",
				session.ReasonAmount, d.Place, grouped(d.Amount), c, grouped(c.Limit().Format(c))))
		default:
			room[c] -= amount
		}
	}
	return nil
}

func (i *importing) showDeposits(deposits []bankfile.Deposit, credited map[string]bool, omitted []bankfile.Omission) error {
	type item struct {
		Place     bankfile.Place   `json:"place"`
		Reference string           `json:"reference"`
		Member    session.MemberID `json:"member"`
		Currency  session.Currency `json:"currency"`
		Amount    session.Figure   `json:"amount"`
		New       bool             `json:"new"`
	}
	var items []item
	t, fresh := newTable("Where", "Reference", "Member", "Currency", ">Amount", ""), 0
	for _, d := range deposits {
		state := "credited before"
		if !credited[d.Reference] {
			state, fresh = i.tense("credited", "to credit"), fresh+1
		}
		items = append(items, item{d.Place, d.Reference, d.Member, d.Currency, d.Amount, !credited[d.Reference]})
		t.add(d.Place, d.Reference, d.Member, d.Currency, grouped(d.Amount), state)
	}
	return showImport(i, items, t, omitted,
		fmt.Sprintf("%s: %d. Credited before: %d.", i.tense("Credited", "To credit"), fresh, len(deposits)-fresh))
}

func importPayments(i *importing) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	outcomes, omitted, err := bankfile.Payments(i.name, i.data, b.Market.Bank, b.Owed)
	if err != nil {
		return err
	}
	type item struct {
		Place     bankfile.Place       `json:"place"`
		Reference settlement.Reference `json:"reference"`
		Member    settlement.Payee     `json:"member"`
		Currency  session.Currency     `json:"currency"`
		Amount    string               `json:"amount"`
		State     string               `json:"state"`
		Note      string               `json:"note"`
	}
	var items []item
	command, t := new(session.Together), newTable("Where", "Payment", "Member", "Currency", ">Amount", "State", "Note")
	for _, o := range outcomes {
		command.Payments = append(command.Payments, session.MarkPayment{Reference: o.Reference, State: o.State, Note: o.Note})
		items = append(items, item{o.Place, o.Reference, o.Member, o.Currency, o.Amount.Format(o.Currency), o.State.String(), o.Note})
		t.add(o.Place, o.Reference, o.Member, o.Currency, grouped(o.Amount.Format(o.Currency)), o.State, o.Note)
	}
	if _, err := i.commit(command, len(items)); err != nil {
		return err
	}
	return showImport(i, items, t, omitted, fmt.Sprintf("Payments %s: %d.", i.tense("marked", "to mark"), len(items)))
}

func importPrices(i *importing) error {
	b, err := i.client.Books(i.ctx)
	if err != nil {
		return err
	}
	rates, omitted, err := bankfile.Rates(i.name, i.data, &b.Market)
	if err != nil {
		return err
	}
	type item struct {
		Instrument session.Symbol `json:"instrument"`
		Date       string         `json:"date"`
		Previous   session.Figure `json:"previous,omitempty"`
		Price      string         `json:"price"`
		Rounded    bool           `json:"rounded"`
	}
	var items []item
	command, t := new(session.Together), newTable("Instrument", "Rate of", ">From", ">To", "")
	for _, r := range rates {
		command.Bands = append(command.Bands, session.SetBand{Instrument: r.Instrument, Reference: r.Price})
		items = append(items, item{r.Instrument, r.Date.String(), b.References[r.Instrument], r.Price.String(), r.Rounded})
		t.add(r.Instrument, r.Date, grouped(b.References[r.Instrument]), grouped(r.Price.String()), label(r.Rounded, "rounded"))
	}
	if _, err := i.commit(command, len(items)); err != nil {
		return err
	}
	return showImport(i, items, t, omitted, fmt.Sprintf("Reference prices %s: %d.", i.tense("set", "to set"), len(items)))
}
