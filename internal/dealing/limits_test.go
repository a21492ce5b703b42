package dealing

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/matching"
)

func TestTheMostAccounts(t *testing.T) {
	r := newRig(t)
	old := r.account("AMD", "1")
	plan := func(id AccountID, others int) *service.Refusal {
		_, why := r.Plan(dealerID, &Setup{Account: id, Group: "g"}, others)
		return why
	}
	r.ok(plan("new", MaxAccounts-2))
	r.refused(plan("new", MaxAccounts-1), service.Limit, "more than 200,000 accounts")
	r.ok(plan(old.id, MaxAccounts-1))
}

func TestTheMostLeverage(t *testing.T) {
	r := newRig(t)
	r.offer(func(g *Group) { g.MaxLeverage = MaxLeverage })
	r.ok(r.Place(r.account("AMD", "400"), r.request(matching.Buy, 1000, usd)))
	_, why := r.Plan(dealerID, &Setup{Account: "new", Group: "g", Leverage: MaxLeverage + 1}, 0)
	r.refused(why, NotAllowed, "from 1 to 1000")
}

func TestTheMostOrders(t *testing.T) {
	r := newRig(t)
	r.offer(func(g *Group) { g.MaxOrders = MaxOrders })
	a := r.account("AMD", "100000000")
	for range MaxOrders {
		r.ok(r.Place(a, r.request(matching.Buy, 1000, usd)))
	}
	r.refused(r.Place(a, r.request(matching.Buy, 1000, usd)), service.Limit, "1000 positions and pending orders")
	r.ok(r.Place(a, r.closing(a)))
}

// closing returns an order that closes the oldest position, which is long.
func (r *rig) closing(a *Account) *Request {
	order := r.request(matching.Sell, a.positions[0].qty, usd)
	order.Position = a.positions[0].id
	return order
}

func TestTheMostLots(t *testing.T) {
	r := newRig(t)
	a := r.account("AMD", "100000000000000")
	r.refused(r.Place(a, r.request(matching.Buy, MaxLots+1000, usd)), MaxQty, "above 1,000,000,000")
	pending := r.request(matching.Buy, 1000, usd)
	pending.Type, pending.Price = Limit, 399*money.Dram
	r.ok(r.Place(a, pending))
	r.ok(r.Place(a, r.request(matching.Buy, MaxLots, usd)))
	r.refused(r.Place(a, r.request(matching.Sell, 1000, eur)), service.Limit, "above 1,000,000,000 lots")
	r.quote(399)
	assert.Equal(t, "lots and orders after the trigger", fmt.Sprint(a.lots(), len(a.orders)), "1000000000 0")

	r.ok(r.Place(a, r.closing(a)))
	closed := a.entries
	r.ok(r.Place(a, r.request(matching.Buy, 1000, usd)))
	r.refused(r.Correct(a, closed, 0, "a slip"), service.Limit, "above 1,000,000,000 lots")
}

func TestTheLargestBalance(t *testing.T) {
	r := newRig(t)
	a := r.account("AMD", "100000000000000")
	r.refused(r.Deposit(a, "0.01", ""), service.Limit, "beyond 100,000,000,000,000.00 AMD")
	r.refused(r.Adjust(a, "-100000000000000.01", "a slip"), BadAmount, "above 10^14")
}

func TestTheMostQuotes(t *testing.T) {
	r := newRig(t)
	r.offer(func(g *Group) { g.Execution = OnRequest })
	a := r.account("AMD", "1")
	for range MaxQuotes {
		r.ok(r.GiveQuote(a, usd))
	}
	r.x.now = a.quotes[0].Until
	r.refused(r.GiveQuote(a, usd), service.Limit, "16 quotes that still hold")
	r.x.now++
	r.ok(r.GiveQuote(a, usd))
}

func TestTheMostRequestsOfAnAccount(t *testing.T) {
	r := newRig(t)
	a, other := r.account("AMD", "100000"), r.account("AMD", "1")
	r.ok(r.Place(a, r.request(matching.Buy, 2000, usd)))
	pending := r.request(matching.Buy, 1000, usd)
	pending.Type, pending.Price = Limit, 399*money.Dram
	r.ok(r.Place(a, pending))
	for range MaxRequests - 2 {
		r.ok(r.GiveQuote(a, usd))
	}
	part, lasting := r.closing(a), r.closing(a)
	part.Qty, lasting.Fill = 1000, Return
	for _, why := range []*service.Refusal{
		r.GiveQuote(a, usd), r.SetLevels(a, a.positions[0].id, Levels{}), r.SetOrderLevels(a, pending.ID, Levels{}),
		r.Place(a, part), r.Place(a, lasting),
	} {
		r.refused(why, service.Limit, "5000 requests today")
	}
	r.ok(r.Cancel(a, pending.ID))
	r.ok(r.Place(a, r.closing(a)))
	r.ok(r.GiveQuote(other, usd))
	r.PhaseBegan(service.PreTrading)
	r.ok(r.GiveQuote(a, usd))
}

func TestTheMostRequestsOfADealer(t *testing.T) {
	r := newRig(t)
	a, other := r.account("AMD", "100000"), r.account("AMD", "1")
	a.dealer.requests = MaxDayRequests - 1
	r.ok(r.Place(a, r.request(matching.Buy, 1000, usd)))
	r.refused(r.GiveQuote(other, usd), service.Limit, "1,000,000 requests today")
	r.ok(r.SetLevels(a, a.positions[0].id, Levels{StopLoss: 390 * money.Dram}))
	r.ok(r.Place(a, r.closing(a)))
	r.PhaseBegan(service.PreTrading)
	r.ok(r.GiveQuote(other, usd))
}

func TestTheMostActionsOfOneCommand(t *testing.T) {
	r := newRig(t)
	r.buyers(2*MaxActions, "AMD", "100000", 399)
	r.quote(399)
	assert.Equal(t, "deals, and whether more are due", fmt.Sprint(r.deals, r.Due(0)), "256 true")
	r.CommandDone()
	assert.Equal(t, "deals, and whether more are due", fmt.Sprint(r.deals, r.Due(0)), "512 false")
}

func TestAnOrdersID(t *testing.T) {
	r := newRig(t)
	a, order := r.account("AMD", "100000"), r.request(matching.Buy, 1000, usd)
	longest := OrderID(strings.Repeat("x", maxIDLength))
	for _, order.ID = range []OrderID{"", longest + "x", "two\nlines", "\xff"} {
		r.refused(r.Place(a, order), NotAllowed, "at most 64 bytes of plain text")
	}
	order.ID = longest
	r.ok(r.Place(a, order))
}

func TestHowFarATypedPriceMayBe(t *testing.T) {
	r := newRig(t)
	r.buyers(1, "AMD", "1000000", 0)
	a := r.accounts[0]
	for _, price := range []money.Price{360*money.Dram - 1, 440*money.Dram + 1, -1} {
		r.refused(r.Correct(a, a.entries, price, "a slip"), service.Band, "within 10% of 400")
		r.refused(r.Close(a, a.positions[0].id, price, "the end"), service.Band, "within 10% of 400")
	}
	r.ok(r.Correct(a, a.entries, 360*money.Dram, "a slip"))
	r.ok(r.Close(a, a.positions[0].id, 440*money.Dram, "the end"))
}
