package dealing

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// The rules are tested on a whole exchange, by the scenarios and the model. These tests are about what no event shows,
// and about limits that would take long to reach there.

const (
	usd, eur money.Symbol = "USD/AMD", "EUR/AMD"
	dealerID              = "DELTA"
)

// A stubInstrument has one price, which is its bid, its ask and its last trade.
type stubInstrument struct {
	service.Instrument
	symbol      money.Symbol
	price, mark money.Price
}

func (i *stubInstrument) Symbol() money.Symbol     { return i.symbol }
func (i *stubInstrument) Currency() money.Currency { return i.symbol.Currency() }
func (i *stubInstrument) LotMultiple() money.Qty   { return 1000 }
func (i *stubInstrument) Tick() money.Price        { return 1 }
func (i *stubInstrument) MaxQty() money.Qty        { return money.MaxQty }
func (i *stubInstrument) Last() money.Price        { return i.price }
func (i *stubInstrument) Mark() money.Price        { return i.mark }

func (i *stubInstrument) BestOfOthers(service.Seat) (bid, ask money.Price) { return i.price, i.price }

// A stubExchange is always trading. It covers any order whole, unless the dealer is short of funds in its instrument.
type stubExchange struct {
	service.Exchange
	usd, eur stubInstrument
	now      calendar.Time
	unfunded money.Symbol
	reaches  int
}

func (x *stubExchange) Now() calendar.Time   { return x.now }
func (x *stubExchange) Phase() service.Phase { return service.Trading }
func (x *stubExchange) Instruments() []service.Instrument {
	return []service.Instrument{&x.usd, &x.eur}
}
func (x *stubExchange) Seat(participants.MemberID) service.Seat { return 0 }
func (x *stubExchange) ChangedOrders(func(service.OrderRef))    {}
func (x *stubExchange) Send(service.Order) service.Reason       { return "" }

func (x *stubExchange) MayTrade(participants.MemberID, service.Instrument) service.Reason { return "" }

func (x *stubExchange) Reach(o service.Order) (service.Sweep, service.Reason) {
	x.reaches++
	if o.Instrument.Symbol() == x.unfunded {
		return service.Sweep{}, service.Funds
	}
	return service.Sweep{Order: o, Amount: money.Cost(o.Qty, o.Instrument.Last())}, ""
}

// A rig has one hedging group, with dollars at 400 and euros at 440.
type rig struct {
	*Service
	t     *testing.T
	x     *stubExchange
	deals int
	ids   int
}

func ignore[T any](T) {}

func newRig(t *testing.T) *rig {
	r := &rig{t: t, x: &stubExchange{
		usd: stubInstrument{symbol: usd, price: 400 * money.Dram, mark: 400 * money.Dram},
		eur: stubInstrument{symbol: eur, price: 440 * money.Dram, mark: 440 * money.Dram},
	}}
	r.Service = New(r.x, Listener{
		Group: ignore[Conditions], Account: ignore[AccountNews], Order: ignore[OrderNews], Levels: ignore[LevelsNews],
		Quote: ignore[QuoteNews], Alert: ignore[Alert], Entry: func(e Entry) {
			if e.Kind == Deal {
				r.deals++
			}
		},
	})
	r.offer(func(*Group) {})
	return r
}

// offer sets the group's conditions.
func (r *rig) offer(change func(*Group)) {
	g := DefaultGroup()
	g.Dealer, g.ID, g.Accounting, g.Instruments = dealerID, "g", Hedging, []Terms{DefaultTerms(usd), DefaultTerms(eur)}
	change(&g)
	if err := g.Check(); err != nil {
		r.t.Fatal(err)
	}
	r.Adopt([]Group{g})
	r.CommandDone()
}

func (r *rig) ok(why *service.Refusal) {
	r.t.Helper()
	if why != nil {
		r.t.Fatal(why.Text)
	}
	r.CommandDone()
}

func (r *rig) refused(why *service.Refusal, reason service.Reason, words string) {
	r.t.Helper()
	if why == nil || why.Reason != reason || !strings.Contains(why.Text, words) {
		r.t.Fatalf("the refusal is %+v, and not %s with %q", why, reason, words)
	}
}

func (r *rig) account(c money.Currency, deposit money.Figure) *Account {
	a := r.Set(dealerID, AccountID(fmt.Sprint(len(r.accounts))), Settings{Group: "g", Currency: c})
	r.ok(r.Deposit(a, deposit, ""))
	return a
}

// request returns a market order under a new id.
func (r *rig) request(side matching.Side, qty money.Qty, symbol money.Symbol) *Request {
	r.ids++
	return &Request{Order: Order{ID: OrderID(fmt.Sprint(r.ids)), Instrument: symbol, Side: side, Qty: qty}}
}

// buyers opens accounts that each buy 1,000 dollars, which need a margin of 8,000 drams.
func (r *rig) buyers(n int, c money.Currency, deposit money.Figure, stopLoss money.Price) {
	for range n {
		order := r.request(matching.Buy, 1000, usd)
		order.StopLoss = stopLoss * money.Dram
		r.ok(r.Place(r.account(c, deposit), order))
	}
	r.deals = 0
}

// quote ends a command that has moved the dollar and its mark.
func (r *rig) quote(drams money.Price) {
	r.x.usd.price, r.x.usd.mark = drams*money.Dram, drams*money.Dram
	r.InstrumentChanged(&r.x.usd)
	r.CommandDone()
}
