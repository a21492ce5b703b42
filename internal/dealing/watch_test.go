package dealing

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/matching"
)

// examined counts the accounts that are looked at in the course of something.
func (r *rig) examined(do func()) (n int) {
	before := r.turn
	do()
	for _, a := range r.accounts {
		if a.seen > before {
			n++
		}
	}
	return n
}

func TestAMoveExaminesOnlyTheAccountsThatItConcerns(t *testing.T) {
	r := newRig(t)
	r.buyers(1000, "AMD", "1000000", 300)
	r.buyers(1000, "USD", "2500", 0)
	r.buyers(3, "AMD", "1000000", 398)
	r.buyers(5, "AMD", "12000", 0) // called at 396, and stopped out at 392
	for _, move := range []struct {
		to              money.Price
		examined, deals int
	}{{410, 0, 0}, {399, 0, 0}, {398, 3, 3}, {397, 0, 3}, {395, 5, 3}, {394, 0, 3}, {391, 5, 8}, {380, 0, 8}} {
		assert.Equal(t, fmt.Sprint("accounts examined at ", int(move.to)), r.examined(func() { r.quote(move.to) }), move.examined)
		assert.Equal(t, fmt.Sprint("deals by ", int(move.to)), r.deals, move.deals)
	}
}

func TestAccountsThatWaitForACoverCostOneLookTogether(t *testing.T) {
	r := newRig(t)
	r.buyers(100, "AMD", "1000000", 398)
	r.x.unfunded = usd
	r.quote(398)
	r.x.reaches = 0
	assert.Equal(t, "accounts examined", r.examined(func() { r.quote(397) }), 0)
	assert.Equal(t, "looks at the book", r.x.reaches, 1)
	r.x.unfunded = ""
	r.CommandDone()
	assert.Equal(t, "deals once the dealer has funds", r.deals, 100)
}

func TestOrdersThatWaitForACoverSleepThroughMoves(t *testing.T) {
	r := newRig(t)
	r.x.unfunded = usd
	for range 100 {
		order := r.request(matching.Buy, 1000, usd)
		order.Fill = Return
		r.ok(r.Place(r.account("AMD", "8100"), order))
	}
	assert.Equal(t, "accounts examined", r.examined(func() { r.quote(410) }), 0)
	r.x.unfunded = ""
	r.CommandDone()
	assert.Equal(t, "deals at a price that the margin no longer allows", r.deals, 0)
	assert.Equal(t, "orders left", len(r.accounts[99].orders), 0)
}

func TestANewSwapOrCommissionExaminesNoAccount(t *testing.T) {
	r := newRig(t)
	r.buyers(10, "AMD", "1000000", 0)
	assert.Equal(t, "accounts examined", r.examined(func() {
		r.offer(func(g *Group) { g.Instruments[0].Commission, g.Instruments[0].Swap.Long = 1, -1 })
	}), 0)
}

// Prices and marks creep by the least step, or a few, past accounts that are a hair from their limits. That is where a
// corridor which rounding had made too wide would show.
func TestNoAccountOversleeps(t *testing.T) {
	stopOuts := 0
	for seed := range uint64(40) {
		r, random := newRig(t), rand.New(rand.NewPCG(seed, 0))
		r.x.unfunded = [...]money.Symbol{"", usd}[seed%2]
		for range 30 {
			r.nearItsLimits(random)
		}
		for step := range 300 {
			for _, p := range []*money.Price{&r.x.usd.price, &r.x.usd.mark, &r.x.eur.price, &r.x.eur.mark} {
				*p += money.Price((random.IntN(3) - 1) << random.IntN(1+int(seed)%8))
			}
			r.allStale()
			r.CommandDone()
			for _, a := range r.accounts {
				if found := r.examine(a); found.act != nil || a.called != a.atCall(found.equity) || a.alarm != 0 && !found.closing {
					t.Fatalf("seed %d, step %d: account %s sleeps at %+v", seed, step, a.id, a.Figures())
				}
			}
		}
		stopOuts += r.deals
	}
	assert.Equal(t, "over a hundred stop-outs", stopOuts > 100, true)
}

func (r *rig) nearItsLimits(random *rand.Rand) {
	a := r.account([...]money.Currency{"AMD", "USD", "EUR"}[random.IntN(3)], "100000000")
	unfunded, deals := r.x.unfunded, r.deals
	r.x.unfunded = ""
	for range 1 + random.IntN(4) {
		r.x.usd.price += money.Price(random.IntN(21) - 10)
		r.allStale()
		r.CommandDone()
		side, qty := matching.Side(random.IntN(2)), money.Qty(1000<<random.IntN(9))
		r.ok(r.Place(a, r.request(side, qty, [...]money.Symbol{usd, eur}[random.IntN(2)])))
	}
	r.x.unfunded, r.deals = unfunded, deals
	edge := [...]money.Amount{a.callAt, a.stopOutAt}[random.IntN(2)] + money.Amount(random.IntN(1<<random.IntN(10)))
	r.ok(r.Adjust(a, money.Figure((edge - a.equity()).Format(a.Currency)), "to the edge"))
}
