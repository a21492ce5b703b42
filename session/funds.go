package session

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/settlement"
)

// Withdraw pays out free money.
type Withdraw struct {
	Member   MemberID
	Currency Currency
	Amount   Figure
}

var withdrawCommand = declareCommand[Withdraw](catalog.Command{
	Entry:   catalog.Entry{Number: 10, Name: "withdraw", Since: edition.First},
	GivenBy: catalog.Trader | catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Pay out some of a member's free money",
		Notes:       "The exchange issues a payment for it.",
		Consequence: "A payment is issued at once.",
		CLI:         catalog.Usage{"withdraw": {"ALPHA AMD 1000.50"}},
		Section:     catalog.Money,
		Console:     catalog.Button{Page: catalog.Controls, Card: "Withdrawal", Label: "Pay out"},
	}},
})

func (*Withdraw) declared() *catalog.Entry { return withdrawCommand }

func (c *Withdraw) owner() MemberID { return c.Member }

func (c *Withdraw) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Currency)
	wire.String(w, &c.Amount)
}

func (c *Withdraw) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "currency", &c.Currency, currencyKey)
	form.Need(f, "amount", &c.Amount, amountKey)
}

func (c *Withdraw) apply(x *Exchange) *Rejected {
	var m movement
	if x.knownAccount(&m, c.Member, c.Currency) && x.dayOpen() && x.memberActive(m.member) &&
		x.validAmount(&m, c.Amount) && x.positive(&m) && x.covered(&m, "withdrawal", m.amount) {
		m.account().Withdraw(m.amount)
		x.pay(m.member, m.pool.Currency, m.amount, settlement.Withdrawal)
		return nil
	}
	return &x.out.rejected
}

// Transfer moves free drams from (positive) or to (negative) another of the exchange's markets.
type Transfer struct {
	Member MemberID
	Market string
	Amount Figure
}

var transferCommand = declareCommand[Transfer](catalog.Command{
	Entry:   catalog.Entry{Number: 11, Name: "transfer", Since: edition.First},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does:        "Move drams from (positive) or to (negative) another market",
		Consequence: "The member's free drams change at once.",
		CLI:         catalog.Usage{"transfer": {"ALPHA bonds -2000000"}},
		Section:     catalog.Money,
		Console:     catalog.Button{Page: catalog.Controls, Card: "Transfer of drams", Label: "Transfer"},
	}},
})

func (*Transfer) declared() *catalog.Entry { return transferCommand }

func (c *Transfer) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Market)
	wire.String(w, &c.Amount)
}

func (c *Transfer) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "market", &c.Market, form.Word[string]("MARKET"))
	form.Need(f, "amount", &c.Amount, amountKey.Labelled("In, or minus for out"))
}

func (c *Transfer) apply(x *Exchange) *Rejected {
	var m movement
	if x.knownAccount(&m, c.Member, money.AMD) && x.dayOpen() && x.notRetired(m.member) &&
		x.validAmount(&m, c.Amount) && x.roomInPool(&m, 0) && x.covered(&m, "transfer", -m.amount) {
		m.account().Transfer(m.amount)
		x.out.emit(&Transferred{m.member.ID, strings.Clone(c.Market), m.amount})
		return nil
	}
	return &x.out.rejected
}

// Transferred says that drams came from another market, or went to it if "amount" is negative.
type Transferred struct {
	Member MemberID
	Market string
	Amount Amount
}

var transferredEvent = declareEvent[Transferred](catalog.Event{
	Entry:  catalog.Entry{Number: 10, Name: "transferred", Since: edition.First},
	SeenBy: catalog.Overseers | catalog.Owner,
})

func (*Transferred) declared() *catalog.Entry { return transferredEvent }

func (e *Transferred) owner() MemberID { return e.Member }

func (e *Transferred) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Market)
	wire.Int(w, &e.Amount)
}

func (e *Transferred) describe(*Market) form.Description {
	return form.Describe("transferred", form.Text("member", e.Member), form.Text("market", e.Market),
		form.Text("amount", e.Amount.Format(money.AMD)))
}

// ShowBalance asks for a [Balance], and changes nothing.
type ShowBalance struct {
	Member   MemberID
	Currency Currency
}

var showBalanceCommand = declareCommand[ShowBalance](catalog.Command{
	Entry:    catalog.Entry{Number: 12, Name: "balance", Since: edition.First},
	GivenBy:  catalog.Operator,
	Unlisted: true,
	Verbs: []*catalog.Verb{{
		Does: "Show a member's free and held money",
	}},
})

func (*ShowBalance) declared() *catalog.Entry { return showBalanceCommand }

func (c *ShowBalance) code(w *wire.Coder) {
	wire.String(w, &c.Member)
	wire.String(w, &c.Currency)
}

func (c *ShowBalance) keys(f *form.Form) {
	form.Need(f, "member", &c.Member, memberKey)
	form.Need(f, "currency", &c.Currency, currencyKey)
}

func (c *ShowBalance) apply(x *Exchange) *Rejected {
	var m movement
	if !x.knownAccount(&m, c.Member, c.Currency) {
		return &x.out.rejected
	}
	x.out.emit(&Balance{m.member.ID, m.pool.Currency, m.account().Free, m.account().Held})
	return nil
}

// Balance gives a member's free and held money in one currency, in answer to [ShowBalance].
type Balance struct {
	Member     MemberID
	Currency   Currency
	Free, Held Amount
}

var balanceEvent = declareEvent[Balance](catalog.Event{
	Entry:     catalog.Entry{Number: 11, Name: "balance", Since: edition.First},
	SeenBy:    catalog.Overseers | catalog.Owner,
	IgnoredBy: catalog.Reports | catalog.SecondCheck,
	Brief:     map[string][]string{"balance": {"member", "currency", "free", "held"}},
})

func (*Balance) declared() *catalog.Entry { return balanceEvent }

func (e *Balance) owner() MemberID { return e.Member }

func (e *Balance) code(w *wire.Coder) {
	wire.String(w, &e.Member)
	wire.String(w, &e.Currency)
	wire.Int(w, &e.Free)
	wire.Int(w, &e.Held)
}

func (e *Balance) describe(*Market) form.Description {
	return form.Describe("balance", form.Text("member", e.Member), form.Text("currency", e.Currency),
		form.Text("free", e.Free.Format(e.Currency)), form.Text("held", e.Held.Format(e.Currency)))
}
