package dealingmodel

import (
	"fmt"
	"time"
)

type quote struct{ bid, ask number }

// price is what a client who deals on this side gets.
func (q quote) price(s side) number {
	if s == buy {
		return q.ask
	}
	return q.bid
}

func (m *model) takeQuotes() {
	for _, g := range m.Groups {
		for _, t := range g.Terms {
			m.takeQuote(t)
		}
	}
	for _, a := range m.accounts {
		for _, o := range a.orders {
			o.watch()
		}
	}
}

func (m *model) takeQuote(t *terms) {
	bid, ask := t.in.best(buy, t.dealer), t.in.best(sell, t.dealer)
	open := m.phase == "trading" && !t.in.halted && !bid.isZero() && !ask.isZero()
	wide := open && ask.minus(bid).above(bid.percent(t.MaxSpread))
	m.meetIf(wide && t.quoted, "quote lost to the spread")
	if t.quoted = open && !wide; t.quoted {
		t.lastQuote = quote{bid.minus(t.Markup), ask.plus(t.Markup)}
	}
}

// watched is the price against which orders and levels on this side are held, or zero for none.
func (t *terms) watched(s side) number {
	if t.group.Execution == "exchange" {
		return t.in.last
	}
	return t.lastQuote.price(s)
}

// A trigger fires when the price on its side has become as good as its own, or, if it is a stop, as bad.
type trigger struct {
	side side
	at   number // zero for none
	stop bool
}

// distance is how far a price has yet to go.
func (g trigger) distance(from number) number {
	if g.stop {
		return g.side.worse(g.at, from)
	}
	return g.side.worse(from, g.at)
}

func (t *terms) fires(g trigger) bool {
	from := t.watched(g.side)
	return t.quoted && !g.at.isZero() && !from.isZero() && g.distance(from).sign() <= 0
}

func (t *terms) tooNear(g trigger, from number) bool {
	if g.at.isZero() || from.isZero() {
		return false
	}
	return g.distance(from).sign() <= 0 || g.distance(from).below(t.StopsLevel)
}

func (t *terms) frozen(g trigger) bool {
	from := t.watched(g.side)
	if !t.quoted || t.FreezeLevel.isZero() || g.at.isZero() || from.isZero() {
		return false
	}
	return !g.distance(from).above(t.FreezeLevel)
}

// levels are a stop-loss and a take-profit, each zero for none.
type levels struct{ sl, tp number }

func (v levels) stopLoss(held side) trigger   { return trigger{side: -held, at: v.sl, stop: true} }
func (v levels) takeProfit(held side) trigger { return trigger{side: -held, at: v.tp} }

// Reading: a level that stays as it was is not checked again.
func (v levels) changedFrom(old levels) levels {
	if v.sl.equals(old.sl) {
		v.sl = zero
	}
	if v.tp.equals(old.tp) {
		v.tp = zero
	}
	return v
}

func (t *terms) checkLevels(v levels, held side, from number) reason {
	return when(t.tooNear(v.stopLoss(held), from) || t.tooNear(v.takeProfit(held), from), "levels")
}

func (t *terms) checkTicks(prices ...number) reason {
	for _, price := range prices {
		if !price.isMultipleOf(t.in.Tick) {
			return "tick"
		}
	}
	return ""
}

// A request is a quote that an account asked for.
type request struct {
	id    string
	terms *terms
	quote quote
	at    time.Time
}

func (m *model) requestQuote(a *account, l line) reason {
	t := a.group.terms(l.keys["instrument"])
	if t == nil {
		return "unknown_instrument"
	}
	if why := first(m.checkAccess(a, t), when(!t.quoted, "no_quote")); why != "" {
		return why
	}
	a.quotes++
	id := fmt.Sprint("quote-", a.quotes) // Reading: each account counts its own.
	a.requests = append(a.requests, &request{id, t, t.lastQuote, m.now})
	m.tell(a, "quote", id, t.Symbol, t.lastQuote.bid, t.lastQuote.ask)
	return ""
}

// requested returns the quote that an order names, if that still holds.
func (m *model) requested(a *account, o *order) *request {
	life := time.Duration(a.group.QuoteSeconds) * time.Second
	return find(a.requests, func(r *request) bool {
		return r.id == o.quoteID && r.terms == o.terms && m.now.Sub(r.at) <= life
	})
}
