package matching

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A naiveBook is one list per side, in the sequence of trading.
type naiveBook [2][]naiveOrder

type naiveOrder struct {
	real               *Order
	owner              Owner
	price              Price
	open, shown, slice Qty
}

func worse(side Side, a, b Price) bool { return side == Buy && a < b || side == Sell && a > b }

func (n *naiveBook) rest(side Side, o naiveOrder) {
	o.shown = min(o.open, cmp.Or(o.slice, o.open))
	i := len(n[side])
	for i > 0 && worse(side, n[side][i-1].price, o.price) {
		i--
	}
	n[side] = slices.Insert(n[side], i, o)
}

// reached returns the opposite orders that a limit reaches.
func (n *naiveBook) reached(side Side, limit Price) []naiveOrder {
	opposite, i := n[1-side], 0
	for i < len(opposite) && !worse(1-side, opposite[i].price, limit) {
		i++
	}
	return opposite[:i]
}

func (n *naiveBook) match(side Side, limit Price, open Qty) (*Order, Qty) {
	if open == 0 || len(n.reached(side, limit)) == 0 {
		return nil, 0
	}
	first := &n[1-side][0]
	qty := min(open, first.shown)
	first.open, first.shown = first.open-qty, first.shown-qty
	o := *first
	if o.shown == 0 {
		n[1-side] = n[1-side][1:]
		if o.open > 0 {
			n.rest(1-side, o)
		}
	}
	return o.real, qty
}

func (n *naiveBook) levels(side Side) (levels []Level) {
	for _, o := range n[side] {
		if len(levels) == 0 || levels[len(levels)-1].Price != o.price {
			levels = append(levels, Level{Price: o.price})
		}
		levels[len(levels)-1].Shown += o.shown
		levels[len(levels)-1].Orders++
	}
	return levels
}

// twoBooks does everything to a book and to a naive one, and compares them.
type twoBooks struct {
	*testing.T
	book  *Book
	naive naiveBook
}

func (b *twoBooks) enter(o *Order) {
	var available Qty
	var own, gotOwn Price
	for _, r := range b.naive.reached(o.Side, o.Price) {
		available += r.open
		if r.owner == o.Owner {
			own = cmp.Or(own, r.price)
		}
	}
	if r := b.book.OwnMatch(o.Owner, o.Side, o.Price); r != nil {
		gotOwn = r.Price
	}
	if gotOwn != own || b.book.CanFill(o) != (available >= o.Open) {
		b.Fatalf("%+v reaches its own at %s, want %s, and %d lots in all", *o, gotOwn, own, available)
	}
	for open := o.Open; ; {
		want, wantQty := b.naive.match(o.Side, o.Price, open)
		got, qty := b.book.Match(o)
		open -= wantQty
		if got != want || qty != wantQty || o.Open != open {
			b.Fatalf("%+v traded %d with %+v, want %d with %+v", *o, qty, got, wantQty, want)
		}
		if got == nil {
			break
		}
	}
	if o.Open > 0 {
		b.book.Rest(o)
		b.naive.rest(o.Side, naiveOrder{real: o, owner: o.Owner, price: o.Price, open: o.Open, slice: o.Slice})
	}
}

func (b *twoBooks) remove(side Side, i int) {
	o := b.naive[side][i].real
	without := b.book.Best(side, o)
	b.book.Remove(o)
	b.naive[side] = slices.Delete(b.naive[side], i, i+1)
	var want Price
	if len(b.naive[side]) > 0 {
		want = b.naive[side][0].price
	}
	if got := b.book.Best(side, nil); got != want || without != want {
		b.Fatalf("the best %s is %s, and was to be %s, want %s", side, got, without, want)
	}
}

func (b *twoBooks) halve(o *naiveOrder) {
	o.open = (o.open + 1) / 2
	o.shown = min(o.shown, o.open)
	o.real.Reduce(o.open)
}

func (b *twoBooks) compare(side Side) {
	if got, want := slices.Collect(b.book.Levels(side)), b.naive.levels(side); !slices.Equal(got, want) {
		b.Fatalf("the %s levels are\n%v, want\n%v", side, got, want)
	}
	if !slices.EqualFunc(slices.Collect(b.book.Orders(side)), b.naive[side], func(o *Order, n naiveOrder) bool {
		return o == n.real && o.Open == n.open && o.Shown() == n.shown
	}) {
		b.Fatalf("the %s orders differ", side)
	}
	open := map[Price]Qty{}
	for _, o := range b.naive[side] {
		open[o.price] += o.open
	}
	for price, qty := range b.book.Liquidity(side) {
		if qty != open[price] {
			b.Fatalf("%d rests at %s, want %d", qty, price, open[price])
		}
	}
}

func TestTheBookAgreesWithANaiveOne(t *testing.T) {
	const tick, middle = 5, 100_000_000
	// Each shape gives how many ticks from the middle an order is, at a step of the test.
	shapes := map[string]func(r *rand.Rand, step int) int{
		"dense":      func(r *rand.Rand, _ int) int { return r.IntN(12) - 2 },
		"word edges": func(r *rand.Rand, _ int) int { return 64*r.IntN(40) + r.IntN(3) - 1 },
		"window edges": func(r *rand.Rand, _ int) int {
			return window/2*(r.IntN(5)-1) + r.IntN(5) - 2
		},
		"sparse":    func(r *rand.Rand, _ int) int { return r.IntN(5*window) - window/2 },
		"very wide": func(r *rand.Rand, _ int) int { return r.IntN(middle) - middle/50 },
		"jumping":   func(r *rand.Rand, step int) int { return (6-step/3000)*window + r.IntN(3*window) },
	}
	steps := 30_000
	if testing.Short() {
		steps = 3000
	}
	for name, away := range shapes {
		for seed := range uint64(2) {
			t.Run(fmt.Sprint(name, "/seed=", seed), func(t *testing.T) {
				r, b := rand.New(rand.NewPCG(seed, 1)), &twoBooks{T: t, book: NewBook(tick)}
				for step := range steps {
					side := Side(r.IntN(2))
					switch n, resting := r.IntN(400), b.naive[side]; {
					case n < len(resting):
						b.remove(side, r.IntN(1+r.IntN(len(resting))))
					case n > 380 && len(resting) > 0:
						b.halve(&resting[r.IntN(len(resting))])
					default:
						price := Price(middle+away(r, step)*(2*int(side)-1)) * tick
						b.enter(&Order{
							Side: side, Price: price, Open: Qty(1 + r.IntN(20)), Slice: Qty(max(r.IntN(12)-8, 0)), Owner: Owner(r.IntN(3)),
						})
					}
					if step%50 == 0 {
						b.compare(side)
					}
				}
			})
		}
	}
}

func TestTheWindowFollowsTheBestPrice(t *testing.T) {
	b := &twoBooks{T: t, book: NewBook(1)}
	for price := Price(1); price < 3*window; price++ {
		b.enter(&Order{Side: Buy, Price: price, Open: 1})
	}
	if bids := &b.book.sides[Buy]; bids.base-bids.best.key > window {
		t.Errorf("the window starts at %d, and the best price is at %d", bids.base, bids.best.key)
	}
	b.compare(Buy)
	b.enter(&Order{Side: Sell, Price: window, Open: 3 * window, Owner: 1})
	b.compare(Buy)
	b.compare(Sell)
}
