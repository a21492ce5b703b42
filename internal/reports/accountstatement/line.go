package accountstatement

import (
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// A Line is something that happened to an account, as its client may know it. It has no number that counts anything but
// the account's own entries, and says nothing of the dealer's orders or funds.
type Line struct {
	Time time.Time `json:"time"`
	Kind string    `json:"kind" enum:"deposit,deal,swap,compensation,adjustment,annulment,repricing,placed,changed,triggered,reduced,cancelled,levels,margin-call,margin-call-over,no-cover,no-cover-over,settings,conditions,login"`
	By   string    `json:"by,omitempty" enum:"client,dealer,operator" doc:"who asked for it, unless it followed by itself"`

	Entry   dealing.EntryNumber `json:"entry,omitempty" doc:"counts the changes of the balance, from 1"`
	Change  session.Figure      `json:"change,omitempty"`
	Balance session.Figure      `json:"balance,omitempty"`

	Instrument session.Symbol     `json:"instrument,omitempty"`
	Position   dealing.PositionID `json:"position,omitempty"`
	Order      dealing.OrderID    `json:"order,omitempty"`
	Side       string             `json:"side,omitempty" enum:"buy,sell"`
	Qty        session.Qty        `json:"qty,omitempty"`
	Price      session.Figure     `json:"price,omitempty" doc:"a deal's mean price, or a pending order's limit"`
	Amount     session.Figure     `json:"amount,omitempty" doc:"in drams; for a swap, the position's cost"`
	Profit     session.Figure     `json:"profit,omitempty" doc:"of a correction, the difference that it makes"`
	Commission session.Figure     `json:"commission,omitempty" doc:"likewise"`
	Rate       session.Figure     `json:"rate,omitempty" doc:"at which drams were converted"`
	Cause      string             `json:"cause,omitempty" enum:"client,pending,stop_loss,take_profit,stop_out,dealer"`

	ExchangeBid session.Figure `json:"exchange_bid,omitempty" doc:"the exchange's best price at that moment, without the dealer's own orders"`
	ExchangeAsk session.Figure `json:"exchange_ask,omitempty"`
	Markup      session.Figure `json:"markup,omitempty"`
	Earlier     bool           `json:"earlier_quote,omitempty" doc:"there was no quote at that moment, so those three are the last that there was"`
	Asked       session.Figure `json:"asked,omitempty" doc:"the order's own price, its level, or else the quote"`
	Slippage    session.Figure `json:"slippage,omitempty" doc:"drams by which the deal was better than that; negative if worse"`
	Covered     session.Qty    `json:"covered,omitempty" doc:"lots that the dealer traded on the exchange for it"`
	Equity      session.Figure `json:"equity,omitempty" doc:"before a stop-out, or at a margin call"`
	Margin      session.Figure `json:"margin,omitempty"`

	Nights   int            `json:"nights,omitempty"`
	SwapUnit string         `json:"swap_unit,omitempty" enum:"points,money,percent"`
	SwapRate session.Figure `json:"swap_rate,omitempty"`

	Corrects dealing.EntryNumber `json:"corrects,omitempty"`
	Was      session.Figure      `json:"was,omitempty" doc:"the price of the deal before the correction"`

	Type       string         `json:"type,omitempty" enum:"market,limit,stop,stop-limit"`
	Stop       session.Figure `json:"stop,omitempty"`
	StopLoss   session.Figure `json:"sl,omitempty"`
	TakeProfit session.Figure `json:"tp,omitempty"`
	Expires    time.Time      `json:"expires,omitzero"`
	Reason     session.Reason `json:"reason,omitempty" doc:"why an order was cancelled, or levels were removed"`

	Text    string   `json:"text,omitempty" doc:"the dealer's reason or note, more about a cancellation, or what became of a login"`
	Changes []Change `json:"changes,omitempty" doc:"of the account's settings, or its group's conditions"`
}

// Time returns one of the exchange's times. Zero stays zero.
func Time(t session.Time) time.Time {
	if t == 0 {
		return time.Time{}
	}
	return time.UnixMicro(int64(t)).UTC()
}

// A Pen writes prices with their instruments' decimals.
type Pen struct{ Market *session.Market }

// Price returns "" for none.
func (p Pen) Price(symbol session.Symbol, price session.Price) session.Figure {
	if price == 0 {
		return ""
	}
	return p.Distance(symbol, price)
}

// Distance is Price for a figure that may be zero.
func (p Pen) Distance(symbol session.Symbol, price session.Price) session.Figure {
	return session.Figure(price.Format(p.Market.Decimals(symbol)))
}

func figure(a session.Amount, c session.Currency) session.Figure { return session.Figure(a.Format(c)) }

var givers = map[journal.Role]string{journal.Client: "client", journal.Member: "dealer", journal.Operator: "operator"}

// Line returns an account's event. For a change of settings or conditions, before is the last event of its kind, or nil.
func (p Pen) Line(at session.Time, by journal.Role, event, before session.Event) Line {
	l := Line{Time: Time(at), By: givers[by]}
	switch e := event.(type) {
	case *session.AccountEntry:
		p.entry(&l, &e.Entry)
	case *session.AccountOrder:
		l.Kind, l.Instrument, l.Order, l.Position = e.Step.String(), e.Instrument, e.ID, e.Position
		l.Side, l.Qty, l.Type, l.Expires = e.Side.String(), e.Qty, e.Type.String(), Time(e.Expires)
		l.Price, l.Stop, l.Reason, l.Text = p.Price(e.Instrument, e.Price), p.Price(e.Instrument, e.Stop), session.Reason(e.Reason), e.Text
		p.levels(&l, e.Levels)
	case *session.AccountLevels:
		if l.Kind, l.Instrument, l.Position = "levels", e.Instrument, e.Position; session.Reason(e.Reason) != session.ReasonRequested {
			l.Reason = session.Reason(e.Reason)
		}
		p.levels(&l, e.Levels)
	case *session.AccountAlert:
		l.Kind, l.Equity, l.Margin = e.Kind.String(), figure(e.Equity, e.Currency), figure(e.Margin, e.Currency)
		if l.Position = e.Position; e.Kind == dealing.Uncovered {
			l.Cause = e.Cause.String()
		}
	case *session.Noted:
		l.Kind, l.Text = "login", e.Text
	case *session.AccountSet:
		was, _ := before.(*session.AccountSet)
		l.Kind, l.Changes = "settings", settingsChanges(was, e)
	case *session.DealingGroupSet:
		l.Kind, l.Changes = "conditions", Waiting(&e.Conditions)
		if was, ok := before.(*session.DealingGroupSet); ok {
			l.Changes = append(groupChanges(&was.Group, &e.Group), l.Changes...)
		}
	}
	return l
}

func (p Pen) levels(l *Line, v dealing.Levels) {
	l.StopLoss, l.TakeProfit = p.Price(l.Instrument, v.StopLoss), p.Price(l.Instrument, v.TakeProfit)
}

func (p Pen) entry(l *Line, e *dealing.Entry) {
	own := func(a session.Amount) session.Figure { return figure(a, e.Currency) }
	l.Kind, l.Entry, l.Change, l.Balance = e.Kind.String(), e.Number, own(e.Change), own(e.Balance)
	if l.Text, l.Corrects = e.Reason, e.Corrects; e.Instrument == "" {
		return
	}
	l.Instrument, l.Position, l.Side, l.Qty = e.Instrument, e.Position, e.Side.String(), e.Qty
	l.Amount, l.Rate = figure(e.Amount, money.AMD), p.Price(session.Symbol(e.Currency+"/AMD"), e.Rate)
	if e.Quote.Bid != 0 {
		bid, ask := e.Quote.Book()
		l.ExchangeBid, l.ExchangeAsk = p.Price(e.Instrument, bid), p.Price(e.Instrument, ask)
		l.Markup, l.Earlier = p.Distance(e.Instrument, e.Quote.Markup), !e.Quoted
	}
	if e.Kind == dealing.Swap {
		l.Nights, l.SwapUnit, l.SwapRate = e.Nights, e.SwapMode.String(), session.Figure(e.SwapRate.String())
		return
	}
	l.Price, l.Was = p.Price(e.Instrument, dealing.MeanPrice(e.Amount, e.Qty)), p.Price(e.Instrument, dealing.MeanPrice(e.Was, e.Qty))
	if l.Profit, l.Commission = own(e.Profit), own(e.Commission); e.Kind != dealing.Deal {
		return
	}
	l.Order, l.Cause, l.Covered = e.Order, e.Cause.String(), e.Covered
	l.Asked, l.Slippage = p.Price(e.Instrument, e.Asked), figure(e.Slippage(), money.AMD)
	if e.Cause == dealing.ByStopOut {
		l.Equity, l.Margin = own(e.Before.Equity), own(e.Before.Margin)
	}
}
