package session

import (
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

func (x *Exchange) dealingListener() dealing.Listener {
	return dealing.Listener{
		Group:   func(c dealing.Conditions) { x.out.emit(&DealingGroupSet{c}) },
		Account: func(n dealing.AccountNews) { x.out.emit(&AccountSet{n}) },
		Entry:   func(e dealing.Entry) { x.out.emit(&AccountEntry{e}) },
		Order:   func(n dealing.OrderNews) { x.out.emit(&AccountOrder{n}) },
		Levels:  func(n dealing.LevelsNews) { x.out.emit(&AccountLevels{n}) },
		Quote:   func(n dealing.QuoteNews) { x.out.emit(&AccountQuote{n}) },
		Alert:   func(a dealing.Alert) { x.out.emit(&AccountAlert{a}) },
	}
}

// accountEvent declares an event about one account. Its client is shown it through the account's own views.
func accountEvent(n catalog.Number, name string, ignoredBy catalog.Readers, brief map[string][]string) catalog.Event {
	return catalog.Event{
		Entry: catalog.Entry{Number: n, Name: name, Since: edition.Second}, SeenBy: catalog.Overseers | catalog.Owner,
		IgnoredBy: ignoredBy, Brief: brief,
	}
}

func describeAccount(name string, o dealing.Owner, fields ...form.Field) form.Description {
	return form.Describe(name, append([]form.Field{form.Text("member", o.Member), form.Text("account", o.Account)}, fields...)...)
}

func amountField(key string, a Amount, c Currency) form.Field { return form.Text(key, a.Format(c)) }

// AccountSet gives a dealing account's settings, when it is opened or they change.
type AccountSet struct{ dealing.AccountNews }

var accountSetEvent = declareEvent[AccountSet](accountEvent(111, "account-set", catalog.Reports|catalog.SecondCheck, nil))

func (*AccountSet) declared() *catalog.Entry { return accountSetEvent }

func (e *AccountSet) owner() MemberID { return e.Owner.Member }

func (e *AccountSet) code(w *wire.Coder) { e.Code(w) }

func (e *AccountSet) describe(*Market) form.Description {
	s := &e.Settings
	return describeAccount("account-set", e.Owner, form.Text("group", s.Group), form.Text("currency", s.Currency),
		form.When(s.Leverage != 0, form.Whole("leverage", s.Leverage)),
		form.When(s.NextLeverage != 0, form.Whole("leverage_from_next_day", s.NextLeverage)),
		form.Flag("swap_free", s.SwapFree), form.Flag("close_only", s.CloseOnly), form.Flag("blocked", s.Blocked))
}

// AccountEntry is a line of an account's history:
//   - account-deposit says that money was paid into a dealing account, or out of it if "amount" is negative.
//   - deal says that a dealing account has dealt. "amount" is in drams, and "profit" and "commission" are in the
//     account's currency. "cause" is "client", "pending", "stop_loss", "take_profit", "stop_out" or "dealer".
//   - swap gives what a dealing account gets or pays for carrying a position overnight.
//   - compensation says that a dealing account's negative balance was forgiven.
//   - account-adjustment says that a currency dealer has corrected an account's balance.
//   - deal-annulment says that a currency dealer has annulled a deal.
//   - deal-repricing says that a currency dealer has corrected a deal's price.
type AccountEntry struct{ dealing.Entry }

var accountEntryEvent = declareEvent[AccountEntry](accountEvent(112, "account-entry", 0, map[string][]string{
	"deal": {"member", "account", "instrument", "side", "qty", "amount", "profit", "commission", "cause"},
	"swap": {"member", "account", "amount"}, "compensation": {"member", "account", "amount"},
	"account-adjustment": nil, "deal-annulment": nil, "deal-repricing": nil,
}))

func (*AccountEntry) declared() *catalog.Entry { return accountEntryEvent }

func (e *AccountEntry) owner() MemberID { return e.Member }

func (e *AccountEntry) code(w *wire.Coder) { e.Code(w) }

func (e *AccountEntry) describe(m *Market) form.Description {
	name, change := e.Kind.String(), amountField("amount", e.Change, e.Currency)
	results := []form.Field{amountField("profit", e.Profit, e.Currency), amountField("commission", e.Commission, e.Currency)}
	price := m.priceField("price", e.Instrument, dealing.MeanPrice(e.Amount, e.Qty))
	fields := []form.Field{change}
	switch e.Kind {
	case dealing.Deal:
		fields = []form.Field{
			form.Text("instrument", e.Instrument), form.Named("side", e.Side), form.Whole("qty", e.Qty),
			amountField("amount", e.Amount, money.AMD), results[0], results[1], form.Named("cause", e.Cause), price,
			form.Text("id", e.Order), form.Text("position", e.Position), form.Text("cover", e.Cover),
		}
	case dealing.Swap:
		fields = append(fields, form.Text("position", e.Position), form.Whole("nights", e.Nights))
	case dealing.Annulment, dealing.Repricing:
		name, fields = "deal-"+name, append([]form.Field{form.Whole("deal", e.Corrects), price}, results...)
	case dealing.Deposit, dealing.Adjustment:
		name = "account-" + name
	case dealing.Compensation:
	}
	return describeAccount(name, e.Owner, append(fields, form.Whole("entry", e.Number),
		amountField("balance", e.Balance, e.Currency), form.Text("reason", e.Reason))...)
}

// AccountOrder gives an account's pending order after a step:
//   - deal-placed says that a dealing account's order is now pending.
//   - deal-changed says that the stop-loss or the take-profit of a pending order was changed.
//   - deal-triggered says that a stop-limit order was triggered, and is now a limit order.
//   - deal-reduced says that a part of a pending order has filled. "qty" is what is left.
//   - deal-cancelled says that a dealing account's order has ended without being filled. "qty" is what was left of it.
type AccountOrder struct{ dealing.OrderNews }

var accountOrderEvent = declareEvent[AccountOrder](accountEvent(113, "account-order", catalog.Reports|catalog.SecondCheck,
	map[string][]string{"deal-cancelled": {"member", "account", "id", "qty", "reason"}}))

func (*AccountOrder) declared() *catalog.Entry { return accountOrderEvent }

func (e *AccountOrder) owner() MemberID { return e.Member }

func (e *AccountOrder) code(w *wire.Coder) { e.Code(w) }

func (e *AccountOrder) describe(m *Market) form.Description {
	return describeAccount("deal-"+e.Step.String(), e.Owner, form.Text("id", e.ID), form.Whole("qty", e.Qty),
		form.Text("reason", e.Reason), form.Text("instrument", e.Instrument), form.Named("side", e.Side), form.Named("type", e.Type),
		m.priceField("price", e.Instrument, e.Price), m.priceField("stop", e.Instrument, e.Stop),
		m.priceField("sl", e.Instrument, e.StopLoss), m.priceField("tp", e.Instrument, e.TakeProfit),
		form.When(e.Expires != 0, form.Text("expires", utc(e.Expires))), form.Text("text", e.Text))
}

// AccountLevels gives a position's stop-loss and take-profit, when they were changed or have expired.
type AccountLevels struct{ dealing.LevelsNews }

var accountLevelsEvent = declareEvent[AccountLevels](accountEvent(114, "deal-levels", catalog.Reports|catalog.SecondCheck, nil))

func (*AccountLevels) declared() *catalog.Entry { return accountLevelsEvent }

func (e *AccountLevels) owner() MemberID { return e.Member }

func (e *AccountLevels) code(w *wire.Coder) { e.Code(w) }

func (e *AccountLevels) describe(m *Market) form.Description {
	return describeAccount("deal-levels", e.Owner, form.Text("position", e.Position),
		m.priceField("sl", e.Instrument, e.StopLoss), m.priceField("tp", e.Instrument, e.TakeProfit), form.Text("reason", e.Reason))
}

// AccountQuote gives a dealing account a bid and an ask, in answer to [RequestQuote].
type AccountQuote struct{ dealing.QuoteNews }

var accountQuoteEvent = declareEvent[AccountQuote](accountEvent(115, "quote", catalog.Reports|catalog.SecondCheck,
	map[string][]string{"quote": {"member", "account", "id", "instrument", "bid", "ask"}}))

func (*AccountQuote) declared() *catalog.Entry { return accountQuoteEvent }

func (e *AccountQuote) owner() MemberID { return e.Member }

func (e *AccountQuote) code(w *wire.Coder) { e.Code(w) }

func (e *AccountQuote) describe(m *Market) form.Description {
	return describeAccount("quote", e.Owner, form.Text("id", e.ID), form.Text("instrument", e.Instrument),
		m.priceField("bid", e.Instrument, e.Bid), m.priceField("ask", e.Instrument, e.Ask), form.Text("until", utc(e.Until)))
}

// AccountAlert is a change in an account's standing:
//   - margin-call says that a dealing account's margin level has fallen to that of a margin call.
//   - margin-call-over says that a dealing account's margin call has ended.
//   - no-cover is an alarm that a stop-loss, a take-profit or a stop-out finds no cover on the exchange.
//   - no-cover-over says that the alarm "no-cover" has ended.
type AccountAlert struct{ dealing.Alert }

var accountAlertEvent = declareEvent[AccountAlert](accountEvent(116, "account-alert", catalog.SecondCheck,
	map[string][]string{"margin-call": {"member", "account", "equity", "margin"}}))

func (*AccountAlert) declared() *catalog.Entry { return accountAlertEvent }

func (e *AccountAlert) owner() MemberID { return e.Member }

func (e *AccountAlert) code(w *wire.Coder) { e.Code(w) }

func (e *AccountAlert) describe(*Market) form.Description {
	return describeAccount(e.Kind.String(), e.Owner, amountField("equity", e.Equity, e.Currency), amountField("margin", e.Margin, e.Currency),
		form.Text("position", e.Position), form.When(e.Position != "", form.Named("cause", e.Cause)), form.Text("obstacle", e.Obstacle))
}

// AccountShown gives a dealing account's figures, in answer to [ShowAccount].
type AccountShown struct {
	dealing.Owner
	dealing.Figures
}

var accountShownEvent = declareEvent[AccountShown](accountEvent(117, "account", catalog.Reports|catalog.SecondCheck,
	map[string][]string{"account": nil}))

func (*AccountShown) declared() *catalog.Entry { return accountShownEvent }

func (e *AccountShown) owner() MemberID { return e.Member }

func (e *AccountShown) code(w *wire.Coder) {
	e.Owner.Code(w)
	e.Figures.Code(w)
}

func (e *AccountShown) describe(*Market) form.Description {
	return describeAccount("account", e.Owner, amountField("balance", e.Balance, e.Currency), amountField("equity", e.Equity, e.Currency),
		amountField("margin", e.Margin, e.Currency), amountField("free_margin", e.Free(), e.Currency))
}
