package main

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/admin"
	"github.com/luma-fx/luma/session"
)

// A gap is a fall of 0.85% in one order, which stops out every account of a dealer. Its workload first fills the
// book, then has that order, and then members' orders and cancels that trade with nothing.
type gap struct {
	*workload
	accounts int
}

func newGap(accounts int) gap {
	const fallen, bids, flow = 349, 200, 100_000
	held := session.Qty(accounts) * lot
	w := &workload{ops: []op{
		{member: 1, side: session.Sell, price: priceAt(session.Sell, 0), qty: held + lot}, // for the accounts to buy
		{member: 0, side: session.Buy, price: priceAt(session.Buy, 0), qty: lot},
	}}
	for n := range bids {
		qty := session.Qty(accounts/bids+10) * lot
		w.ops = append(w.ops, op{member: uint8(2 * n % members), side: session.Buy, price: priceAt(session.Buy, fallen+n%40), qty: qty})
	}
	w.warm = len(w.ops)
	w.ops = append(w.ops, op{member: 1, side: session.Sell, price: priceAt(session.Buy, fallen-10), qty: 2 * lot})
	for n := range flow / 2 {
		o := op{member: uint8(n % members), side: session.Buy, price: priceAt(session.Buy, fallen+45), qty: lot}
		w.ops = append(w.ops, o, op{action: cancel, member: o.member, side: o.side, target: int32(len(w.ops))})
	}
	w.name()
	return gap{w, accounts}
}

// setUp returns the commands that open the accounts, and the deals in which each buys a lot with little to spare.
func (g gap) setUp() (opening, deals []session.Command) {
	accounts := &session.ImportAccounts{Member: dealerID}
	for n := range g.accounts {
		accounts.Accounts, deals = append(accounts.Accounts, newAccount(n, money.AMD, "5000")), append(deals, dealFor(n, session.Buy))
	}
	return []session.Command{fundDealer(), accounts}, deals
}

// A recovery is how a gap was worked off.
type recovery struct{ took, longestWait time.Duration }

// inMemory has a tick before each member's order, which is taken to have come just as the tick began.
func (g gap) inMemory() (r recovery, err error) {
	d, err := newDriver(g.workload, withDealer(market()))
	if err != nil {
		return r, err
	}
	for n := range g.warm {
		d.apply(n)
	}
	if err := d.prepare(slices.Concat(g.setUp())...); err != nil {
		return r, err
	}
	var stopped, refused int
	count := func(events []session.Event) {
		for _, event := range events {
			switch e := event.(type) {
			case *session.AccountEntry:
				if e.Kind == dealing.Deal && e.Cause == dealing.ByStopOut && e.Covered == lot {
					stopped++
				}
			case *session.Rejected:
				refused++
			}
		}
	}
	runtime.GC()
	start := time.Now()
	count(d.apply(g.warm))
	for n := g.warm + 1; n < len(g.ops) && d.TickDue(session.Time(n)); n++ {
		came := time.Now()
		count(d.Apply(session.Time(n), &session.Tick{}))
		count(d.apply(n))
		r.longestWait = max(r.longestWait, time.Since(came))
	}
	r.took = time.Since(start)
	if stopped != g.accounts || refused > 0 {
		return r, fmt.Errorf("%d accounts of %d were stopped out, and %d commands were refused", stopped, g.accounts, refused)
	}
	return r, nil
}

// onNode lasts until the members have heard of every cover over FIX. If they are busy, each of their orders is sent as
// soon as the one before is answered. If not, the node's own ticks do all the work.
func (g gap) onNode(b *bench, busy bool) (r recovery, err error) {
	node, err := b.startLoaded(1, withDealer(market()), g.workload)
	defer node.stop()
	if err != nil {
		return r, err
	}
	l, held := node.load, int64(g.accounts)*lot
	opening, deals := g.setUp()
	if err := cmp.Or(node.command(opening...), node.commandAtOnce(deals)); err != nil {
		return r, err
	}
	if err := b.await("the accounts' purchases", func() bool { return l.filled.Load() == held }); err != nil {
		return r, err
	}
	// The dealer is not logged on, so only the gap's own trade is heard of twice.
	over := func() bool { return l.filled.Load() >= 2*held+2*lot }
	start := time.Now()
	for l.next == g.warm || busy && !over() && l.next < len(g.ops) {
		sent := time.Now()
		l.queue(sent.UnixMicro())
		if err := cmp.Or(l.flush(), l.await(0)); err != nil {
			return r, err
		}
		r.longestWait = max(r.longestWait, time.Since(sent))
	}
	if err := b.await("the gap to be worked off", over); err != nil {
		return r, err
	}
	r.took = time.Since(start)
	dealers, err := admin.Get[[]admin.Dealer](b.ctx, node.operator, "dealing")
	if err == nil && (dealers[0].Exposures[0].Long != 0 || l.refused.Load() > 0) {
		err = fmt.Errorf("the accounts still hold %d lots, and %d commands were refused", dealers[0].Exposures[0].Long, l.refused.Load())
	}
	return r, err
}

// commandAtOnce gives commands side by side, so that they share their writes to the disk.
func (c *cluster) commandAtOnce(commands []session.Command) error {
	var all sync.WaitGroup
	faults := make([]error, 8)
	for i := range faults {
		all.Go(func() {
			faults[i] = c.command(commands[i*len(commands)/len(faults) : (i+1)*len(commands)/len(faults)]...)
		})
	}
	all.Wait()
	return cmp.Or(faults...)
}

func (b *bench) gap() error {
	g := newGap(10_000)
	var inMemory, waits, onNode, nodeWaits, quiet samples
	seconds := func(waits *samples, workOff func() (recovery, error)) func() (float64, error) {
		return func() (float64, error) {
			r, err := workOff()
			waits.add(1000 * r.longestWait.Seconds())
			return r.took.Seconds(), err
		}
	}
	err := interleave(b.pick(1, 5), []contender{
		{&inMemory, seconds(&waits, g.inMemory)},
		{&onNode, seconds(&nodeWaits, func() (recovery, error) { return g.onNode(b, true) })},
		{&quiet, seconds(new(samples), func() (recovery, error) { return g.onNode(b, false) })},
	})
	if err != nil {
		return err
	}
	b.add("gap_s", inMemory.median(), "< 2", "to stop out 10,000 covered accounts, in memory")
	b.add("gap_wait_ms", slices.Max(waits), "", "the longest that a member's order waited meanwhile")
	b.add("gap_node_s", onNode.median(), "< 2", "the same on one node, until the members have heard of every cover")
	b.add("gap_node_wait_ms", slices.Max(nodeWaits), "", "the longest round trip of a member's order meanwhile")
	b.add("gap_node_quiet_s", quiet.median(), "< 2", "gap_node_s when no member sends anything")
	return nil
}
