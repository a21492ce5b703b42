package script

import (
	"fmt"
	"slices"

	"github.com/luma-fx/luma/internal/core/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/internal/service/margin"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

func str[T ~string](key string, v T) Field { return Field{Key: key, Value: string(v)} }

func named(key string, v fmt.Stringer) Field { return Field{Key: key, Value: v.String()} }

func whole[T ~int | ~int64 | ~uint64](key string, n T) Field {
	return Field{key, fmt.Sprintf("%d", n), true}
}

func flag(key string, on bool) Field { return Field{key, fmt.Sprint(on), true} }

// when leaves a field out unless it applies.
func when(applies bool, f Field) Field {
	if !applies {
		return Field{}
	}
	return f
}

func event(name string, fields ...Field) Event {
	return Event{name, slices.DeleteFunc(fields, func(f Field) bool { return f.Value == "" })}
}

// Describe returns an event as users see it. The market says how many decimals a price has.
func Describe(e session.Event, m *session.Market) Event {
	price := func(key string, symbol session.Symbol, p session.Price) Field {
		return when(p != 0, str(key, p.Format(m.Decimals(symbol))))
	}
	order := func(name string, o *session.OrderState, more ...Field) Event {
		return event(name, append([]Field{
			str("member", o.Member), when(string(o.Trader) != string(o.Member), str("trader", o.Trader)), str("id", o.ID),
			whole("order", o.Number), str("instrument", o.Instrument), named("side", o.Side), whole("qty", o.Qty),
			price("price", o.Instrument, o.Price), price("stop", o.Instrument, o.Stop),
			when(o.Visible != 0, whole("visible", o.Visible)), when(o.TimeInForce != session.Day, named("tif", o.TimeInForce)),
			str("to", o.To), str("account", o.Account),
		}, more...)...)
	}
	switch e := e.(type) {
	case *session.Rejected:
		return event("rejected", str("reason", e.Reason), str("text", e.Text))
	case *session.Accepted:
		return order("accepted", &e.Order)
	case *session.Activated:
		return order("activated", &e.Order)
	case *session.Amended:
		return order("amended", &e.Order, flag("kept_place", e.KeptPlace))
	case *session.Cancelled:
		return event("cancelled", str("member", e.Order.Member), str("id", e.Order.ID), whole("qty", e.Qty),
			str("reason", e.Reason), str("text", e.Text))
	case *session.Trade:
		return event("trade", str("instrument", e.Instrument()), price("price", e.Instrument(), e.Price), whole("qty", e.Qty),
			str("buyer", e.Buy.Member), str("seller", e.Sell.Member), str("buy_id", e.Buy.ID), str("sell_id", e.Sell.ID),
			whole("trade", e.Number), when(e.Addressed, flag("addressed", true)))
	case *session.VWAP:
		return event("vwap", str("instrument", e.Instrument), price("price", e.Instrument, e.Price))
	case *session.InstrumentChanged:
		return event("instrument", str("instrument", e.Instrument), flag("halted", e.Halted),
			named("band_percent", e.Band), price("reference_price", e.Instrument, e.Reference))
	}
	for _, describe := range []func(session.Event) Event{describeMoney, describeControl, describeClient} {
		if described := describe(e); described.Name != "" {
			return described
		}
	}
	return Event{Name: "unknown"}
}

func describeMoney(e session.Event) Event {
	switch e := e.(type) {
	case *session.Deposited:
		return event("deposited", str("member", e.Member), str("currency", e.Currency),
			str("amount", e.Amount.Format(e.Currency)), str("reference", e.Reference))
	case *session.Transferred:
		return event("transferred", str("member", e.Member), str("market", e.Market), str("amount", e.Amount.Format(money.AMD)))
	case *session.Balance:
		return event("balance", str("member", e.Member), str("currency", e.Currency),
			str("free", e.Free.Format(e.Currency)), str("held", e.Held.Format(e.Currency)))
	case *session.Obligation:
		return event("obligation", str("member", e.Member), str("currency", e.Currency), str("net", e.Net().Format(e.Currency)),
			str("receives", e.Receives.Format(e.Currency)), str("pays", e.Pays.Format(e.Currency)))
	case *session.Fee:
		return event("fee", str("member", e.Member), str("amount", e.Amount.Format(money.AMD)))
	case *session.Discrepancy:
		return event("discrepancy", str("member", e.Member), str("currency", e.Currency),
			str("expected", e.Expected.Format(e.Currency)), str("balance", e.Balance.Format(e.Currency)))
	case *session.Payment:
		name := "payment"
		if e.State != settlement.Issued {
			name += "-" + e.State.String()
		}
		return event(name, str("member", e.Member), str("currency", e.Currency), str("amount", e.Amount.Format(e.Currency)),
			str("reference", e.Reference), named("purpose", e.Purpose), str("replaces", e.Replaces), str("note", e.Note))
	case *session.Presence:
		return event("presence", str("member", e.Member), str("programme", e.Programme), named("window", e.Window),
			str("percent", e.Percent()), str("index", e.Index()), whole("misses", e.Misses), when(e.Volatile, flag("volatile", true)))
	}
	return Event{}
}

func describeControl(e session.Event) Event {
	switch e := e.(type) {
	case *session.PhaseChanged:
		return event("phase", named("date", e.Date), named("phase", e.Phase))
	case *session.MemberChanged:
		return event("member", str("member", e.Member), flag("suspended", e.Suspended))
	case *session.AddressedChanged:
		return event("addressed", flag("on", e.On))
	case *session.TraderAdded:
		return event("trader-added", str("member", e.Member), str("trader", e.Trader))
	case *session.MarketChanged:
		waits := e.Change == session.ProgrammeSet || e.Change == session.ProgrammeEnded ||
			slices.ContainsFunc(e.Market.Instruments, func(i session.Instrument) bool {
				return e.Change == session.InstrumentEdited && string(i.Symbol) == e.Subject && i.NextDay != nil
			})
		return event(string(e.Change), str("id", e.Subject), when(waits, str("from", "next-day")))
	case *session.ScheduleMoved:
		return event("schedule", flag("held", e.Held), named("extended", e.Extended))
	case *session.Noted:
		return event("note", str("text", e.Text))
	}
	return Event{}
}

func describeClient(e session.Event) Event {
	switch e := e.(type) {
	case *session.PortfolioSet:
		return event("client", str("member", e.Member), str("client", e.Portfolio), str("owner", e.Client),
			named("category", e.Category), flag("individual", e.Individual), flag("close_only", e.CloseOnly), flag("manual", e.Manual))
	case *session.ClientBooked:
		return event("client-entry", str("member", e.Member), str("client", e.Portfolio), named("account", e.Account),
			str("asset", e.Asset), str("amount", e.Amount), str("reference", e.Reference))
	case *session.CollateralPriced:
		return event("collateral", str("member", e.Member), str("asset", e.Asset), named("price", e.Price), str("currency", e.Currency))
	case *session.RatesRaised:
		return event("client-rates", str("member", e.Member), str("client", e.Portfolio), str("asset", e.Asset),
			named("long_percent", e.Rates.Long), named("short_percent", e.Rates.Short))
	case *session.Risk:
		return risk("risk", &e.Risk)
	case *session.MarginAlert:
		switch e.Kind {
		case margin.Notice:
			return risk("notice", &e.Risk, whole("number", e.Number))
		case margin.AtCutoff, margin.AtDayEnd, margin.Recovered:
			return risk("prr2-record", &e.Risk, named("occasion", e.Kind))
		}
		return risk("close-out", &e.Risk, named("state", e.Kind), named("deadline", e.Deadline), str("obstacle", e.Obstacle))
	}
	return Event{}
}

func risk(name string, r *margin.Risk, more ...Field) Event {
	return event(name, slices.Concat([]Field{str("member", r.Member), str("client", r.Portfolio)}, more, []Field{
		str("value", r.Value), str("initial_margin", r.InitialMargin), str("minimum_margin", r.MinimumMargin),
		str("prr1", r.PRR1), str("prr2", r.PRR2),
	})...)
}

// DescribeInvoice returns an invoice's sums as an event.
func DescribeInvoice(i *invoice.Invoice) Event {
	return event("invoice", str("member", i.Member.ID), named("month", i.Month), str("fees", i.Fees.Format(money.AMD)),
		str("rebate", i.Rebate.Format(money.AMD)), str("fixed_pay", i.FixedPay.Format(money.AMD)), str("due", i.Due().Format(money.AMD)))
}
