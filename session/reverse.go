package session

import (
	"cmp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/wire"
)

// ReverseDeposit takes back a deposit. One of the open day comes out of the member's balance. One of a settled day has
// been paid out, so it becomes a [Claim].
type ReverseDeposit struct {
	Member    MemberID
	Currency  Currency
	Amount    Figure
	Reason    string
	Reference string // the deposit's, if any
	// Date is the day of the deposit. It is needed only where the exchange no longer remembers that day's deposits, or
	// to choose between days. A live exchange finds it from the reference.
	Date Date
}

var reverseDepositCommand = declareCommand[ReverseDeposit](catalog.Command{
	Entry:   catalog.Entry{Number: 59, Name: "reverse-deposit", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does: "Take back a deposit",
		Consequence: "The money leaves the member's balance, and orders that hold it are cancelled. " +
			"If the deposit's day is settled, the member owes it instead.",
		Irreversible: true,
		CLI: catalog.Usage{"reverse-deposit": {
			`ALPHA AMD 50000000 "credited to the wrong member"`, `BETA USD 30000 "recalled by the bank" --reference FT2635500123`,
		}},
		Section: catalog.Money,
	}},
})

func (*ReverseDeposit) declared() *catalog.Entry { return reverseDepositCommand }

func (c *ReverseDeposit) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Currency)
	wire.String(w, &c.Amount)
	wire.String(w, &c.Reason)
	wire.String(w, &c.Reference)
	wire.Int(w, &c.Date)
}

func (c *ReverseDeposit) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "currency", &c.Currency, currencyKey)
	form.Need(f, "amount", &c.Amount, amountKey)
	form.Need(f, "reason", &c.Reason, reasonKey)
	form.May(f, "reference", &c.Reference, textKey.Explained("the deposit's bank reference, which is then free again"))
	form.May(f, "date", &c.Date, form.Date.Explained("the day of a deposit that has no reference"))
}

func (c *ReverseDeposit) apply(x *Exchange) *Rejected {
	var m movement
	if !x.knownAccount(&m, c.Member, c.Currency) || !x.validReason(c.Reason) || !x.validAmount(&m, c.Amount) || !x.positive(&m) {
		return &x.out.rejected
	}
	find := x.depositsByAmount
	if c.Reference != "" {
		find = x.depositByReference
	}
	places, ok := find(c, &m)
	if !ok {
		return &x.out.rejected
	}
	e := &DepositReversed{m.member.ID, m.pool.Currency, m.amount, strings.Clone(c.Reference), strings.Clone(c.Reason), c.Date}
	if len(places) > 0 {
		e.Reference, e.Settled = places[0].deposit().Reference, places[0].date
	}
	if e.Settled == 0 && !x.canRaise(m) {
		return &x.out.rejected
	}
	left := m.amount
	for _, p := range places {
		part := min(left, p.deposit().Amount)
		p.take(part)
		left -= part
	}
	if e.Settled != 0 {
		x.out.emit(e)
		x.claim(&m, cmp.Or(e.Reference, "deposit of "+e.Settled.String()), e.Reason)
		return nil
	}
	x.raise(m)
	m.account().Deposit(-m.amount)
	x.out.emit(e)
	return nil
}

// depositByReference finds the deposit that a reference names. It gives no place for one that is too old to be in the
// book.
func (x *Exchange) depositByReference(c *ReverseDeposit, m *movement) ([]depositPlace, bool) {
	named := x.office.deposits.search(func(d *Deposited, _ Date) bool { return letters.EqualFold(d.Reference, c.Reference) })
	if len(named) == 0 {
		return nil, c.Date != 0 || x.fail(ReasonUnknownDeposit, `no deposit has the reference "{}"`, word(c.Reference))
	}
	i := slices.IndexFunc(named, func(p depositPlace) bool { return m.into(p.deposit()) && p.deposit().Amount == m.amount })
	if i < 0 {
		d := named[0].deposit()
		return nil, x.fail(ReasonUnknownDeposit, `"{}" was credited as {} {} for {}`,
			word(d.Reference), amount(d.Amount, d.Currency), word(d.Currency), word(d.Member))
	}
	return named[i : i+1], true
}

// depositsByAmount finds what a reversal without a reference can only mean: a deposit of just that amount, or else part
// of the open day's deposits that have no reference.
func (x *Exchange) depositsByAmount(c *ReverseDeposit, m *movement) ([]depositPlace, bool) {
	book, currency := &x.office.deposits, m.pool.Currency
	if c.Date != 0 && book.forgot(c.Date) && (c.Date < x.date || c.Date == x.date && x.phase == Idle) {
		return nil, true
	}
	all := book.search(func(d *Deposited, settledOn Date) bool {
		return m.into(d) && (c.Date == 0 || c.Date == cmp.Or(settledOn, x.date))
	})
	var exact, plain []depositPlace
	short := m.amount
	for _, p := range all {
		d := p.deposit()
		if d.Amount == m.amount && (len(exact) == 0 || exact[0].date == p.date) {
			exact = append(exact, p)
		}
		if d.Reference == "" && p.date == 0 && short > 0 {
			plain, short = append(plain, p), short-d.Amount
		}
	}
	unnamed := slices.IndexFunc(exact, func(p depositPlace) bool { return p.deposit().Reference == "" })
	switch {
	case short <= 0 && len(exact) == 0:
		return plain, true
	case short <= 0 && exact[0].date != 0:
		return nil, x.fail(ReasonUnknownDeposit, "{} {} could be {}'s deposit of {}, or a part of today's: give the date of the one to take back",
			amount(m.amount, currency), word(currency), word(m.member.ID), word(exact[0].date.String()))
	case unnamed >= 0:
		return exact[unnamed : unnamed+1], true
	case len(exact) == 1:
		return exact, true
	case len(exact) > 1:
		return nil, x.fail(ReasonUnknownDeposit, "{} has {} deposits of {} {}: give the reference of the one to take back",
			word(m.member.ID), number(len(exact)), amount(m.amount, currency), word(currency))
	}
	return nil, x.fail(ReasonUnknownDeposit, "no deposit of {} {} for {} is known. One with a reference is taken back whole. "+
		"For one that is older than {} trading days, give its reference or its date",
		amount(m.amount, currency), word(currency), word(m.member.ID), number(rememberedDays))
}

// into reports whether a deposit went into the movement's account.
func (m *movement) into(d *Deposited) bool {
	return d.Member == m.member.ID && d.Currency == m.pool.Currency
}

// DepositReversed says that a deposit was taken back. If the deposit had already been paid out, "settled" is the day on
// which it was.
type DepositReversed struct {
	Member    MemberID
	Currency  Currency
	Amount    Amount
	Reference string
	Reason    string
	// Settled is the deposit's day if that has been settled. Then no balance changes, and a [ClaimChanged] follows.
	Settled Date
}

var depositReversedEvent = declareEvent[DepositReversed](catalog.Event{
	Entry:  catalog.Entry{Number: 48, Name: "deposit-reversed", Since: edition.Second},
	SeenBy: catalog.Overseers | catalog.Owner,
	Brief:  map[string][]string{"deposit-reversed": nil},
})

func (*DepositReversed) declared() *catalog.Entry { return depositReversedEvent }

func (e *DepositReversed) owner() MemberID { return e.Member }

func (e *DepositReversed) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Currency)
	wire.Int(w, &e.Amount)
	wire.String(w, &e.Reference)
	wire.String(w, &e.Reason)
	wire.Int(w, &e.Settled)
}

func (e *DepositReversed) describe(*Market) form.Description {
	return form.Describe("deposit-reversed", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("amount", e.Amount.Format(e.Currency)), form.Text("reference", e.Reference), form.Text("reason", e.Reason),
		form.When(e.Settled != 0, form.Named("settled", e.Settled)))
}
