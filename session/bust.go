package session

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// Bust cancels a trade of the open day. Its orders are not restored, and what it triggered stands.
type Bust struct {
	Trade  TradeNumber
	Reason string
}

var bustCommand = declareCommand[Bust](catalog.Command{
	Entry:   catalog.Entry{Number: 46, Name: "bust", Since: edition.Second},
	GivenBy: catalog.Operator,
	Guarded: true,
	Verbs: []*catalog.Verb{{
		Does: "Cancel a trade of the open day",
		Consequence: "Both sides give back what they got, and orders that hold that money are cancelled. " +
			"This cannot be undone.",
		Irreversible: true,
		CLI:          catalog.Usage{"bust": {`17 "Both sides agree that the price was mistyped"`}},
		Section:      catalog.Day,
		Console:      catalog.Button{Page: catalog.Controls, Card: "Cancel a trade", Label: "Cancel it"},
	}},
})

var tradeKey = form.New("TRADE", func(s string) (TradeNumber, error) {
	n, err := strconv.ParseUint(s, 10, 64)
	if err != nil {
		return 0, fmt.Errorf("%.80q is not a trade's number, such as 17", s)
	}
	return TradeNumber(n), nil
}, tradeName).Explained("the trade's number")

func tradeName(n TradeNumber) string { return strconv.FormatUint(uint64(n), 10) }

func (*Bust) declared() *catalog.Entry { return bustCommand }

func (c *Bust) code(w *wire.Coder) {
	wire.Uint(w, &c.Trade)
	wire.String(w, &c.Reason)
}

func (c *Bust) keys(f *form.Form) {
	form.Need(f, "trade", &c.Trade, tradeKey)
	form.Need(f, "reason", &c.Reason, reasonKey)
}

func (c *Bust) apply(x *Exchange) *Rejected {
	var t pastTrade
	if !x.validReason(c.Reason) || !x.correctable() || !x.findTrade(&t, c.Trade) {
		return &x.out.rejected
	}
	i, buyer, seller := x.instruments[t.instrument], x.traderOf(t.orders[Buy]).Member, x.traderOf(t.orders[Sell]).Member
	lots, drams := movement{buyer, i.pool, Amount(t.qty) * i.unit}, movement{seller, x.dram, t.paid()}
	if !x.canRaise(lots, drams) {
		return &x.out.rejected
	}
	x.raise(lots, drams)
	lots.giveTo(seller)
	drams.giveTo(buyer)

	e := &Busted{Trade: t.event(i), Reason: strings.Clone(c.Reason)}
	x.cleared.Remove(clearing.Trade{
		Buyer: clearing.Member(buyer.Index), Seller: clearing.Member(seller.Index),
		Currency: clearing.Currency(i.pool.Index), Delivered: lots.amount, Paid: drams.amount, Fee: e.Trade.Fee,
	})
	x.today.bust(t.number, e.Trade.Fee, buyer, seller)
	turnovers := x.recount(i, t.orders)
	x.unfill(&e.Trade.Buy, &t, Buy, turnovers[Buy])
	x.unfill(&e.Trade.Sell, &t, Sell, turnovers[Sell])
	if e.Trade.Addressed {
		e.Trade.Buy.To, e.Trade.Sell.To = seller.ID, buyer.ID
	}
	x.out.emit(e)

	if i.closing.decides {
		x.moveReference(i, i.closingReference())
	}
	if x.phase == Closed {
		x.clearAgain(i, buyer, seller)
	}
	taker := x.traderOf(t.orders[e.Trade.Incoming])
	x.services.busted(service.Trade{
		Instrument: &i.view, Taker: taker.Member.ID, Trader: taker.ID,
		ForAccount: t.has(wasCover | forPortfolio<<e.Trade.Incoming), Cover: t.has(wasCover), Side: e.Trade.Incoming, Qty: t.qty,
		Fee: e.Trade.Fee, OnBook: t.onBook(),
	}, t.at)
	return nil
}

// Busted says that a [Trade] was cancelled. If the day has closed, the two members' obligations, fees and presence
// follow again, even if they are now zero, and replace the earlier ones.
type Busted struct {
	// Trade has the trade's terms, and its orders as they are without it. An open order's total is less by the trade's
	// quantity, so that as much is left as before. One that was filled is now cancelled.
	Trade  Trade
	Reason string
}

var bustedEvent = declareEvent[Busted](catalog.Event{
	Entry:  catalog.Entry{Number: 35, Name: "busted", Since: edition.Second},
	SeenBy: catalog.Overseers,
	Brief:  map[string][]string{"busted": nil},
})

func (*Busted) declared() *catalog.Entry { return bustedEvent }

func (e *Busted) code(w *wire.Coder) {
	f := w.Begin()
	e.Trade.code(w)
	w.End(f)
	wire.String(w, &e.Reason)
}

func (e *Busted) describe(m *Market) form.Description {
	return e.Trade.describeAs("busted", m, form.Text("reason", e.Reason))
}

func (x *Exchange) findTrade(found *pastTrade, n TradeNumber) bool {
	if x.isBusted(n) {
		return x.fail(ReasonTooLate, "trade {} has been cancelled already", word(tradeName(n)))
	}
	for t := range x.standingTrades() {
		if t.number == n {
			*found = t
			return true
		}
	}
	return x.fail(ReasonUnknownTrade, "{} has no trade {}, and only a trade of the open day can be cancelled",
		word(x.date.String()), word(tradeName(n)))
}

// event returns the trade's terms, without its orders. An instrument's fee does not change within a day.
func (t *pastTrade) event(i *instrument) Trade {
	e := Trade{
		Number: t.number, Phase: Trading, Price: t.price, Qty: t.qty, Amount: t.paid(), Fee: i.Fee.Of(t.paid()),
		Addressed: t.has(wasAddressed),
	}
	if t.has(inPostTrading) {
		e.Phase = PostTrading
	}
	if t.has(sellCameIn) {
		e.Incoming = Sell
	}
	return e
}

func (x *Exchange) traderOf(ordinal uint32) *participants.Trader {
	o, ended := x.orders.at(ordinal)
	if o != nil {
		return o.trader
	}
	return x.register.Traders()[x.orders.log.trader(x.orders.log.finished(ended).id)]
}

// giveTo moves free money to another member.
func (m *movement) giveTo(to *participants.Member) {
	m.account().Hold(m.amount)
	m.account().Pay(to.Account(m.pool), m.amount)
}

// recount works an instrument's figures out from the trades that stand. It returns what those of two orders come to.
func (x *Exchange) recount(i *instrument, orders [2]uint32) (turnovers [2]Total) {
	i.trading, i.postTrading, i.lastOnBook = matching.Tally{}, matching.Tally{}, 0
	i.marks.mark = i.marks.start
	for t := range x.standingTrades() {
		if t.instrument != i.index {
			continue
		}
		i.count(t.price, t.qty, t.has(inPostTrading), t.onBook())
		if t.onBook() && t.number > i.marks.after {
			i.marks.move(t.price, t.qty, t.markQty, t.has(closesOut<<Buy|closesOut<<Sell))
		}
		for side, ordinal := range orders {
			if t.orders[side] == ordinal {
				turnovers[side].Add(t.paid())
			}
		}
	}
	if x.phase == Trading {
		i.stops.SetLast(i.lastOnBook)
	}
	return turnovers
}

// unfill takes a trade out of one of its orders, whose other trades come to turnover, and describes what is left.
func (x *Exchange) unfill(s *OrderState, t *pastTrade, side Side, turnover Total) {
	log, ordinal := &x.orders.log, t.orders[side]
	if o, ended := x.orders.at(ordinal); o != nil {
		o.qty, o.turnover = o.qty-t.qty, turnover
		x.describe(s, o)
	} else {
		f := log.finished(ended)
		f.filled -= t.qty
		f.avgPrice = money.Average(turnover, money.TotalOf(f.filled), 1)
		if f.status == StatusFilled {
			f.status = StatusCancelled
		}
		*s = x.describeFinished(x.traderOf(ordinal), x.orders.file(ordinal, &f))
		s.CloseOut = t.has(closesOut << side)
		if t.accounts[side] != noRef {
			s.Account = log.text(t.accounts[side])
		}
	}
	if account, _ := x.services.account(s.Member, s.Account); account != nil && t.has(forPortfolio<<side) {
		account.Unfill(s.Instrument.Currency(), side, t.qty, t.price)
	}
}

// clearAgain announces what a bust has changed of a closed day's results.
func (x *Exchange) clearAgain(i *instrument, members ...*participants.Member) {
	for m, p := range x.accounts() {
		if slices.Contains(members, m) && (p == x.dram || p == i.pool) {
			x.out.emit(&Obligation{m.ID, p.Currency, x.obligation(m, p)})
		}
	}
	for _, m := range x.membersByID() {
		if slices.Contains(members, m) && i.Fee != 0 {
			x.out.emit(&Fee{m.ID, x.cleared.Fees(clearing.Member(m.Index))})
		}
	}
}

// BustedFees returns the fees of today's cancelled trades, by member. [Exchange.Fees] does not include them.
func (x *Exchange) BustedFees() (fees []Fee) {
	for _, m := range x.membersByID() {
		if refunds := x.today.refunds; m.Index < len(refunds) && !refunds[m.Index].IsZero() {
			fees = append(fees, Fee{m.ID, refunds[m.Index]})
		}
	}
	return fees
}
