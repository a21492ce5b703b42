package session

import (
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/wire"
)

// Deposit credits money that a member has paid in.
type Deposit struct {
	Member    MemberID
	Currency  Currency
	Amount    Figure
	Reference string // the bank's, if any
}

var depositCommand = declareCommand[Deposit](catalog.Command{
	Entry:   catalog.Entry{Number: 8, Name: "deposit", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Credit money that a member has paid in",
		Consequence: "The member can trade with it, or withdraw it, at once.",
		CLI:         catalog.Usage{"deposit": {"ALPHA AMD 50000000", "BETA USD 30000 --reference FT2635500123"}},
		Section:     catalog.Money,
		Console:     catalog.Button{Page: catalog.Controls, Card: "Deposit", Label: "Credit"},
	}},
})

func (*Deposit) declared() *catalog.Entry { return depositCommand }

func (c *Deposit) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Currency)
	wire.String(w, &c.Amount)
	wire.String(w, &c.Reference)
}

func (c *Deposit) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "currency", &c.Currency, currencyKey)
	form.Need(f, "amount", &c.Amount, amountKey)
	form.May(f, "reference", &c.Reference, referenceKey.Labelled("Bank reference"))
}

func (c *Deposit) apply(x *Exchange) *Rejected {
	var m movement
	if !x.validDeposit(&m, c, 0) {
		return &x.out.rejected
	}
	x.deposit(&m, c.Reference)
	return nil
}

// Import credits all of its deposits, or none.
type Import struct {
	Deposits []Deposit
	Source   Source
	// Evidence is what else the bank's file says of the deposits, by which a live exchange knows those that it has
	// credited before. Its form is the exchange's own. Apply does not read it.
	Evidence []byte
}

var importCommand = declareCommand[Import](catalog.Command{
	Entry:   catalog.Entry{Number: 9, Name: "import-deposits", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
})

func (*Import) declared() *catalog.Entry { return importCommand }

func (c *Import) code(w *wire.Coder) {
	wire.Slice(w, &c.Deposits, func(w *wire.Coder, d *Deposit) { framed(w, d) })
	if w.Added(edition.Second, c.Source != Source{} || len(c.Evidence) > 0) {
		c.Source.code(w)
		wire.Bytes(w, &c.Evidence)
		if w.Reading() {
			c.Evidence = append([]byte(nil), c.Evidence...)
		}
	}
}

func (c *Import) summary() string {
	return fmt.Sprintf("import deposits=%d%s", len(c.Deposits), c.Source.keys())
}

func (c *Import) apply(x *Exchange) *Rejected {
	movements := make([]movement, len(c.Deposits))
	coming := map[Currency]Amount{}
	for i := range c.Deposits {
		d := &c.Deposits[i]
		if !x.validDeposit(&movements[i], d, coming[d.Currency]) {
			refusal := x.out.rejected
			return x.refuse(refusal.Reason, "nothing is imported, because of deposit {} of {}: "+refusal.Text,
				number(i+1), number(len(c.Deposits)))
		}
		coming[d.Currency] += movements[i].amount
	}
	for i := range movements {
		x.deposit(&movements[i], c.Deposits[i].Reference)
	}
	return nil
}

func (x *Exchange) validDeposit(m *movement, c *Deposit, alsoComing Amount) bool {
	return x.knownAccount(m, c.Member, c.Currency) && x.dayOpen() && (x.owes(m) || x.notRetired(m.member)) &&
		x.validAmount(m, c.Amount) && x.positive(m) && x.roomInPool(m, alsoComing)
}

func (x *Exchange) deposit(m *movement, reference string) {
	m.account().Deposit(m.amount)
	e := &Deposited{m.member.ID, m.pool.Currency, m.amount, strings.Clone(reference)}
	x.rememberDeposit(*e)
	x.out.emit(e)
}

// Deposited says that a member's deposit was credited.
type Deposited struct {
	Member    MemberID
	Currency  Currency
	Amount    Amount
	Reference string
}

var depositedEvent = declareEvent[Deposited](catalog.Event{
	Entry:  catalog.Entry{Number: 9, Name: "deposited", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
})

func (*Deposited) declared() *catalog.Entry { return depositedEvent }

func (e *Deposited) owner() MemberID { return e.Member }

func (e *Deposited) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Currency)
	wire.Int(w, &e.Amount)
	wire.String(w, &e.Reference)
}

func (e *Deposited) describe(*Market) form.Description {
	return form.Describe("deposited", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("amount", e.Amount.Format(e.Currency)), form.Text("reference", e.Reference))
}
