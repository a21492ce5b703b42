package main

import (
	"fmt"
	"runtime"
	"time"

	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// A cost is what one command took, on average.
type cost struct{ ns, allocs float64 }

func nanoseconds(c cost, err error) (float64, error) { return c.ns, err }

// timed runs a workload's first ops untimed, and the rest timed, and checks the trades.
func timed(w *workload, run func(from, to int, got *tally)) (cost, error) {
	var got tally
	var before, after runtime.MemStats
	run(0, w.warm, &got)
	runtime.GC()
	runtime.ReadMemStats(&before)
	start := time.Now()
	run(w.warm, len(w.ops), &got)
	took, commands := time.Since(start), float64(len(w.ops)-w.warm)
	runtime.ReadMemStats(&after)
	if got != w.want {
		return cost{}, fmt.Errorf("the trades came to %+v, and should have come to %+v", got, w.want)
	}
	return cost{float64(took) / commands, float64(after.Mallocs-before.Mallocs) / commands}, nil
}

// bookCost times the book alone. Its caller owns the orders, so this has a pool, and a table from ids to orders.
func bookCost(w *workload) (cost, error) {
	book, byID := matching.NewBook(tick), make([]uint32, len(w.ops))
	pool, free := make([]matching.Order, 4*w.warm), make([]uint32, 4*w.warm)
	for i := range free {
		free[i] = uint32(len(free) - 1 - i)
	}
	clear(byID) // The pages are mapped now, and not while the clock runs.
	return timed(w, func(from, to int, got *tally) {
		for n := from; n < to; n++ {
			c := &w.ops[n]
			if c.action == cancel {
				book.Remove(&pool[byID[c.target]])
				free = append(free, byID[c.target])
				continue
			}
			slot := free[len(free)-1]
			o := &pool[slot]
			o.Price, o.Open, o.Side, o.Owner, o.Ref = c.price, c.qty, c.side, matching.Owner(c.member), slot
			if c.tif == session.Day {
				free, byID[n] = free[:len(free)-1], slot
			}
			for resting, qty := book.Match(o); resting != nil; resting, qty = book.Match(o) {
				got.add(resting.Price, qty)
				if resting.Open == 0 {
					free = append(free, resting.Ref)
				}
			}
			if c.tif == session.Day {
				book.Rest(o)
			}
		}
	})
}

func applyCost(d *driver, err error) (cost, error) {
	if err != nil {
		return cost{}, err
	}
	refused := 0
	c, err := timed(d.workload, func(from, to int, got *tally) {
		for n := from; n < to; n++ {
			for _, event := range d.apply(n) {
				switch e := event.(type) {
				case *session.Trade:
					got.add(e.Price, e.Qty)
				case *session.Rejected:
					refused++
				}
			}
		}
	})
	if err == nil && refused > 0 {
		err = fmt.Errorf("%d commands were refused, and none should be", refused)
	}
	return c, err
}

func (b *bench) core() error {
	commands := b.pick(500_000, 2_000_000)
	plain, deep := plainWorkload(b.seed, commands, 1000), plainWorkload(b.seed, commands, 100_000)
	mixed, err := mixedWorkload(b.seed, commands/4)
	if err != nil {
		return err
	}
	random := plain.withUUIDs(b.seed)
	var uuids, serial, book, apply, allocs, inDepth, mix, idle, trading samples
	err = interleave(b.pick(5, 11), []contender{
		{&book, func() (float64, error) { return nanoseconds(bookCost(plain)) }},
		{&inDepth, func() (float64, error) { return nanoseconds(applyCost(newDriver(deep, market()))) }},
		{&apply, func() (float64, error) {
			c, err := applyCost(newDriver(plain, market()))
			allocs.add(c.allocs)
			return c.ns, err
		}},
		{&uuids, func() (float64, error) { return nanoseconds(applyCost(newDriver(random, market()))) }},
		{&serial, func() (float64, error) { return b.serialCost(plain) }},
		{&idle, func() (float64, error) { return nanoseconds(applyCost(withPortfolios(plain, false))) }},
		{&trading, func() (float64, error) { return nanoseconds(applyCost(withPortfolios(plain, true))) }},
		{&mix, func() (float64, error) { return nanoseconds(applyCost(newDriver(mixed, market()))) }},
	})
	if err != nil {
		return err
	}
	resting, err := restingBytes(deep)
	b.add("workload_levels", float64(plain.levels), "", "prices with an order")
	b.add("book_ns", book.median(), "", "matching alone, per command")
	b.add("apply_ns", apply.median(), "", "Apply with every rule, hold and event")
	b.add("apply_vs_book", apply.over(book), "<= 4", "the second over the first")
	b.add("apply_uuid_vs_rising", uuids.over(apply), "<= 1.25", "Apply with UUIDs as ids, over rising ids")
	b.add("serial_ns", serial.median(), "", "all the work of the goroutine that applies the log")
	b.add("serial_vs_apply", serial.over(apply), "<= 2.5", "that over Apply alone")
	b.add("apply_mixed_ns", mix.median(), "", "Apply with icebergs, stops, amendments and sweeps")
	b.add("apply_allocs", allocs.median(), "<= 0.01", "allocations per command")
	b.add("depth_growth", inDepth.over(apply), "<= 3", "Apply with 100,000 resting orders, over 1,000")
	b.add("resting_order_bytes", resting, "<= 256", "memory per resting order")
	b.add("portfolios_cost", idle.over(apply), "< 2", "Apply beside 10,000 portfolios, over none")
	b.add("portfolio_orders_cost", trading.over(apply), "", "the same with every order checked against one of them")
	return err
}

func restingBytes(w *workload) (float64, error) {
	d, err := newDriver(w, market())
	if err != nil {
		return 0, err
	}
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before := heap()
	for n := range w.warm {
		d.apply(n)
	}
	defer runtime.KeepAlive(d)
	return (heap() - before) / float64(w.warm), nil
}
