package session

import (
	"cmp"
	"iter"
	"slices"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// Settle pays out every balance and ends the day.
type Settle struct{}

var settleCommand = declareCommand[Settle](catalog.Command{
	Entry:   catalog.Entry{Number: 7, Name: "settle", Since: edition.First},
	GivenBy: catalog.Operator | catalog.Exchange,
	Verbs: []*catalog.Verb{{
		Does:         "Issue the payments, and freeze the day",
		Notes:        "Every member's balance is paid out, and the day ends.",
		Consequence:  "Every balance is paid out, and the day is frozen. This cannot be undone.",
		Irreversible: true,
		CLI:          catalog.Usage{"day settle": {""}},
	}},
})

func (*Settle) declared() *catalog.Entry { return settleCommand }

func (*Settle) code(*wire.Coder) {}

func (*Settle) apply(x *Exchange) *Rejected {
	if x.phase != Closed {
		return x.wrongStep("settle")
	}
	if found := x.discrepancies(); len(found) > 0 {
		d := found[0]
		return x.refuse(ReasonUnreconciled, "clearing gives {} {} {} and its balance is {}, so nothing is paid",
			word(d.Member), word(money.Grouped(d.Expected.Format(d.Currency))), word(d.Currency),
			amount(d.Balance, d.Currency))
	}
	for m, p := range x.accounts() {
		account := m.Account(p)
		if account.Free != 0 {
			x.pay(m, p.Currency, account.Free, settlement.Settlement)
		}
		account.Set(participants.Position{})
	}
	for _, i := range x.instruments {
		i.previousVWAP, i.vwap, i.closing = cmp.Or(i.trading.VWAP(i.Tick), i.previousVWAP), 0, closing{}
		i.trading, i.postTrading, i.lastOnBook = matching.Tally{}, matching.Tally{}, 0
		i.marks.start, i.marks.after = i.marks.mark, 0
		i.clearBook()
	}
	x.cleared, x.timetable, x.today = nil, timetable{held: x.timetable.held}, today{}
	x.orders.reset(x.orders.last(), &x.register)
	x.settleDeposits()
	x.services.phaseBegan(Idle)
	x.setPhase(Idle)
	return nil
}

// clear announces the obligations, the fees, and any balance that they do not account for.
func (x *Exchange) clear() {
	for _, o := range x.Obligations() {
		x.out.emit(&o)
	}
	for _, fee := range x.Fees() {
		x.out.emit(&fee)
	}
	for _, d := range x.discrepancies() {
		x.unreconciled = true
		x.out.emit(&d)
	}
}

func (x *Exchange) obligation(m *participants.Member, p *participants.Pool) clearing.Obligation {
	return x.cleared.Obligation(clearing.Member(m.Index), clearing.Currency(p.Index))
}

func (x *Exchange) discrepancies() (found []Discrepancy) {
	for m, p := range x.accounts() {
		account := m.Account(p)
		expected, balance := settlement.Expected(account.Funding(), x.obligation(m, p)), account.Free+account.Held
		if expected != money.TotalOf(balance) {
			found = append(found, Discrepancy{m.ID, p.Currency, expected, balance})
		}
	}
	return found
}

func (x *Exchange) membersByID() []*participants.Member {
	return slices.SortedFunc(slices.Values(x.register.Members()), func(a, b *participants.Member) int {
		return cmp.Compare(a.ID, b.ID)
	})
}

func (x *Exchange) poolsByCurrency() []*participants.Pool {
	return slices.SortedFunc(slices.Values(x.register.Pools()), func(a, b *participants.Pool) int {
		return cmp.Compare(a.Currency, b.Currency)
	})
}

// accounts yields each member with each currency, both in alphabetical order.
func (x *Exchange) accounts() iter.Seq2[*participants.Member, *participants.Pool] {
	return func(yield func(*participants.Member, *participants.Pool) bool) {
		pools := x.poolsByCurrency()
		for _, m := range x.membersByID() {
			for _, p := range pools {
				if !yield(m, p) {
					return
				}
			}
		}
	}
}

// Obligation gives what a member's trades came to in a currency that it traded, when the day closes. The net may be
// zero, and "luma run --json" then leaves the event out.
type Obligation struct {
	Member   MemberID
	Currency Currency
	clearing.Obligation
}

var obligationEvent = declareEvent[Obligation](catalog.Event{
	Entry:  catalog.Entry{Number: 12, Name: "obligation", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"obligation": {"member", "currency", "net"}},
})

func (*Obligation) declared() *catalog.Entry { return obligationEvent }

func (e *Obligation) owner() MemberID { return e.Member }

func (e *Obligation) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Currency)
	codeObligation(w, &e.Obligation)
}

func (e *Obligation) describe(*Market) form.Description {
	return form.Describe("obligation", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("net", e.Net().Format(e.Currency)), form.Text("receives", e.Receives.Format(e.Currency)),
		form.Text("pays", e.Pays.Format(e.Currency)))
}

func codeObligation(c *wire.Coder, v *clearing.Obligation) {
	wire.Wide(c, &v.Receives)
	wire.Wide(c, &v.Pays)
}

// Fee gives a member's fees for the day, when the day closes. A member that owes none has no such event.
type Fee struct {
	Member MemberID
	Amount Total // in luma
}

var feeEvent = declareEvent[Fee](catalog.Event{
	Entry:  catalog.Entry{Number: 13, Name: "fee", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"fee": {"member", "amount"}},
})

func (*Fee) declared() *catalog.Entry { return feeEvent }

func (e *Fee) owner() MemberID { return e.Member }

func (e *Fee) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.Wide(w, &e.Amount)
}

func (e *Fee) describe(*Market) form.Description {
	return form.Describe("fee", form.Text("member", e.Member), form.Text("amount", e.Amount.Format(money.AMD)))
}

// Discrepancy says that clearing does not account for a balance. The day cannot be settled.
type Discrepancy struct {
	Member   MemberID
	Currency Currency
	Expected Total
	Balance  Amount
}

var discrepancyEvent = declareEvent[Discrepancy](catalog.Event{
	Entry:     catalog.Entry{Number: 14, Name: "discrepancy", Since: edition.First},
	SeenBy:    catalog.Overseers,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"discrepancy": nil},
})

func (*Discrepancy) declared() *catalog.Entry { return discrepancyEvent }

func (e *Discrepancy) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Currency)
	wire.Wide(w, &e.Expected)
	wire.Int(w, &e.Balance)
}

func (e *Discrepancy) describe(*Market) form.Description {
	return form.Describe("discrepancy", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("expected", e.Expected.Format(e.Currency)), form.Text("balance", e.Balance.Format(e.Currency)))
}
