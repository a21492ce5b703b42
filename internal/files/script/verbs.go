package script

import (
	"errors"
	"slices"

	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/service/margin"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A Verb is the first word of a line.
type Verb struct {
	Name string

	fresh func() any // a command, or one of the two lines that are none
	is    func(any) bool
	keys  func(*form, any)
}

// verb describes the commands of one type, which start as a copy of preset.
func verb[T any](name string, preset T, keys func(*form, *T)) *Verb {
	return &Verb{
		Name:  name,
		fresh: func() any { return new(preset) },
		is:    func(v any) bool { _, ok := v.(*T); return ok },
		keys:  func(f *form, v any) { keys(f, v.(*T)) },
	}
}

// variant is verb for a type that several verbs share. They differ in one field, which preset gives.
func variant[T any, F comparable](name string, preset T, field func(*T) F, keys func(*form, *T)) *Verb {
	v := verb(name, preset, keys)
	v.is = func(v any) bool { c, ok := v.(*T); return ok && field(c) == field(&preset) }
	return v
}

type (
	setClock    struct{ to session.Clock }
	showInvoice struct{ month invoice.Month }
)

var verbs = []*Verb{
	verb("time", setClock{}, func(f *form, c *setClock) { bare(f, "time", &c.to, clock) }),
	verb("invoice", showInvoice{}, func(f *form, c *showInvoice) { need(f, "month", &c.month, month) }),

	verb("open", session.Open{}, func(f *form, c *session.Open) { need(f, "date", &c.Date, date) }),
	verb("phase", session.Advance{}, func(f *form, c *session.Advance) {
		bare(f, "phase", &c.To, oneOf(session.Trading, session.PostTrading, session.Closed, session.PreTrading, session.Idle))
	}),
	verb("settle", session.Settle{}, func(*form, *session.Settle) {}),
	verb("extend", session.Extend{}, func(f *form, c *session.Extend) { need(f, "by", &c.By, duration) }),
	variant("hold-schedule", session.HoldSchedule{}, holdLifted, func(*form, *session.HoldSchedule) {}),
	variant("resume-schedule", session.HoldSchedule{Lift: true}, holdLifted, func(*form, *session.HoldSchedule) {}),

	verb("order", session.Order{}, orderKeys),
	verb("amend", session.Amend{}, func(f *form, c *session.Amend) {
		whose(f, &c.Member, &c.Trader)
		need(f, "id", &c.ID, orderID)
		may(f, "qty", &c.Qty, qty)
		may(f, "price", &c.Price, limit)
		if f.err == nil && c.Qty == 0 && c.Price == 0 {
			f.err = errors.New("an amendment gives qty, price or both")
		}
	}),
	verb("cancel", session.Cancel{}, func(f *form, c *session.Cancel) {
		whose(f, &c.Member, &c.Trader)
		need(f, "id", &c.ID, orderID)
	}),
	verb("cancel-all", session.CancelAll{}, func(f *form, c *session.CancelAll) {
		whose(f, &c.Member, &c.Trader)
		may(f, "instrument", &c.Instrument, symbol)
	}),

	verb("deposit", session.Deposit{}, func(f *form, c *session.Deposit) {
		sum(f, &c.Member, &c.Currency, &c.Amount)
		may(f, "reference", &c.Reference, text)
	}),
	verb("withdraw", session.Withdraw{}, func(f *form, c *session.Withdraw) { sum(f, &c.Member, &c.Currency, &c.Amount) }),
	verb("transfer", session.Transfer{}, func(f *form, c *session.Transfer) {
		need(f, "member", &c.Member, member)
		need(f, "market", &c.Market, word[string]("MARKET"))
		need(f, "amount", &c.Amount, amount)
	}),
	verb("balance", session.ShowBalance{}, func(f *form, c *session.ShowBalance) {
		need(f, "member", &c.Member, member)
		need(f, "currency", &c.Currency, currency)
	}),
	variant("confirm", session.MarkPayment{State: settlement.Confirmed}, paymentState, paymentKeys),
	variant("fail", session.MarkPayment{State: settlement.Failed}, paymentState, paymentKeys),
	variant("reissue", session.MarkPayment{State: settlement.Issued}, paymentState, paymentKeys),

	variant("halt", session.Halt{}, haltLifted, haltKeys),
	variant("resume", session.Halt{Lift: true}, haltLifted, haltKeys),
	variant("suspend", session.Suspend{}, suspensionLifted, suspendKeys),
	variant("reinstate", session.Suspend{Lift: true}, suspensionLifted, suspendKeys),
	verb("addressed", session.AllowAddressed{}, func(f *form, c *session.AllowAddressed) {
		bare(f, "switch", &c.On, toggle("on", "off"))
	}),
	verb("band", session.SetBand{}, bandKeys),
	verb("note", session.Note{}, func(f *form, c *session.Note) { need(f, "text", &c.Text, text) }),

	verb("admit", session.Admit{}, admitKeys),
	verb("change-member", session.ChangeMember{}, func(f *form, c *session.ChangeMember) {
		need(f, "member", &c.ID, member)
		particulars(f, &c.Name, &c.Kind, &c.Bank)
	}),
	verb("retire", session.Retire{}, func(f *form, c *session.Retire) { need(f, "member", &c.Member, member) }),
	verb("add-trader", session.AddTrader{}, func(f *form, c *session.AddTrader) {
		need(f, "member", &c.Member, member)
		need(f, "trader", &c.Trader, word[session.TraderID]("TRADER"))
	}),
	verb("remove-trader", session.RemoveTrader{}, func(f *form, c *session.RemoveTrader) { need(f, "trader", &c.Trader, trader) }),
	verb("add-instrument", session.AddInstrument{Instrument: session.DefaultInstrument()}, addInstrumentKeys),
	verb("change-instrument", session.ChangeInstrument{}, func(f *form, c *session.ChangeInstrument) {
		need(f, "instrument", &c.Symbol, symbol)
		may(f, "tick", &c.Tick, price)
		sizes(f, &c.LotMultiple, &c.MaxQty, &c.Spread)
		may(f, "fee-percent", &c.Fee, optional(percent))
	}),
	verb("end-programme", session.EndProgramme{}, func(f *form, c *session.EndProgramme) {
		need(f, "id", &c.ID, word[session.ProgrammeID]("PROGRAMME"))
	}),

	verb("client", session.SetPortfolio{}, clientKeys),
	variant("client-deposit", entryOn(margin.Balance), entryAccount, entryKeys),
	variant("client-fee", entryOn(margin.Fees), entryAccount, entryKeys),
	variant("client-loan", entryOn(margin.Loans), entryAccount, entryKeys),
	verb("client-rates", session.RaiseRates{}, func(f *form, c *session.RaiseRates) {
		client(f, &c.Member, &c.Portfolio)
		need(f, "asset", &c.Asset, asset)
		may(f, "long-percent", &c.Rates.Long, percent)
		may(f, "short-percent", &c.Rates.Short, percent)
	}),
	verb("collateral", session.PriceCollateral{}, func(f *form, c *session.PriceCollateral) {
		need(f, "member", &c.Member, member)
		need(f, "asset", &c.Asset, asset)
		need(f, "price", &c.Price, price)
		need(f, "currency", &c.Currency, currency)
	}),
	verb("risk", session.ShowRisk{}, func(f *form, c *session.ShowRisk) { client(f, &c.Member, &c.Portfolio) }),
	verb("close-out", session.StartCloseOut{}, func(f *form, c *session.StartCloseOut) { client(f, &c.Member, &c.Portfolio) }),
}

func holdLifted(c *session.HoldSchedule) bool              { return c.Lift }
func haltLifted(c *session.Halt) bool                      { return c.Lift }
func suspensionLifted(c *session.Suspend) bool             { return c.Lift }
func paymentState(c *session.MarkPayment) settlement.State { return c.State }
func entryAccount(c *session.BookClient) margin.Account    { return c.Account }

func entryOn(a margin.Account) session.BookClient {
	return session.BookClient{PortfolioEntry: session.PortfolioEntry{Account: a}}
}

func whose(f *form, m *session.MemberID, t *session.TraderID) {
	need(f, "member", m, member)
	may(f, "trader", t, trader)
}

func sum(f *form, m *session.MemberID, c *session.Currency, a *session.Figure) {
	need(f, "member", m, member)
	need(f, "currency", c, currency)
	need(f, "amount", a, amount)
}

func orderKeys(f *form, c *session.Order) {
	whose(f, &c.Member, &c.Trader)
	need(f, "id", &c.ID, orderID)
	need(f, "instrument", &c.Instrument, symbol)
	need(f, "side", &c.Side, side)
	need(f, "qty", &c.Qty, qty)
	may(f, "price", &c.Price, limit)
	may(f, "stop", &c.Stop, limit)
	may(f, "visible", &c.Visible, qty)
	may(f, "tif", &c.TimeInForce, oneOf(session.Day, session.IOC, session.FOK))
	may(f, "to", &c.To, member)
	may(f, "client", &c.Account, text)
	if f.style != nil {
		c.ForClient = c.Account != ""
	}
}

func paymentKeys(f *form, c *session.MarkPayment) {
	need(f, "payment", &c.Reference, code[settlement.Reference]("REFERENCE"))
	may(f, "note", &c.Note, text)
}

func haltKeys(f *form, c *session.Halt) { need(f, "instrument", &c.Instrument, symbol) }

func suspendKeys(f *form, c *session.Suspend) { need(f, "member", &c.Member, member) }

func bandKeys(f *form, c *session.SetBand) {
	need(f, "instrument", &c.Instrument, symbol)
	var width *session.Percent
	if c.SetPercent {
		width = &c.Percent
	}
	may(f, "percent", &width, optional(percent))
	if width != nil {
		c.SetPercent, c.Percent = true, *width
	}
	may(f, "reference", &c.Reference, price)
	if f.err == nil && !c.SetPercent && c.Reference == 0 {
		f.err = errors.New("a band gives percent, reference or both")
	}
}

func particulars(f *form, name, kind *string, bank *session.BankDetails) {
	may(f, "name", name, text)
	may(f, "kind", kind, text)
	may(f, "bic", &bank.BIC, code[string]("BIC"))
	may(f, "accounts", &bank.Accounts, accounts)
}

func admitKeys(f *form, c *session.Admit) {
	m := &c.Member
	need(f, "member", &m.ID, word[session.MemberID]("MEMBER"))
	particulars(f, &m.Name, &m.Kind, &m.Bank)
	// A member's one trader has its own id, unless the line lists others.
	var listed []session.TraderID
	own := []session.TraderID{session.TraderID(m.ID)}
	if !slices.Equal(m.Traders, own) {
		listed = m.Traders
	}
	may(f, "traders", &listed, listOf(word[session.TraderID]("TRADER")))
	m.Traders = listed
	if listed == nil {
		m.Traders = own
	}
	if m.Name == "" {
		m.Name = string(m.ID)
	}
}

func sizes(f *form, lot, most *session.Qty, spread *session.Percent) {
	may(f, "lot-multiple", lot, qty)
	may(f, "max-qty", most, qty)
	may(f, "spread-percent", spread, percent)
}

func addInstrumentKeys(f *form, c *session.AddInstrument) {
	i := &c.Instrument
	need(f, "instrument", &i.Symbol, symbol)
	need(f, "tick", &i.Tick, price)
	sizes(f, &i.LotMultiple, &i.MaxQty, &i.Spread)
	may(f, "band-percent", &i.Band, percent)
	may(f, "reference-price", &i.Reference, price)
	may(f, "fee-percent", &i.Fee, percent)
}

func client(f *form, m *session.MemberID, p *session.PortfolioID) {
	need(f, "member", m, member)
	need(f, "client", p, portfolio)
}

func clientKeys(f *form, c *session.SetPortfolio) {
	need(f, "member", &c.Member, member)
	need(f, "id", &c.Portfolio, portfolio)
	may(f, "category", &c.Category, optional(category))
	may(f, "owner", &c.Client, word[margin.ClientID]("CLIENT"))
	may(f, "individual", &c.Individual, optional(yesNo))
	may(f, "since", &c.Since, date)
	may(f, "close-only", &c.CloseOnly, optional(yesNo))
	may(f, "manual", &c.Manual, optional(yesNo))
}

func entryKeys(f *form, c *session.BookClient) {
	client(f, &c.Member, &c.Portfolio)
	need(f, "asset", &c.Asset, asset)
	need(f, "amount", &c.Amount, amount)
	may(f, "reference", &c.Reference, text)
}
