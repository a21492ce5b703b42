package session

import (
	"errors"
	"fmt"
	"slices"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// snapshotFormat is the version of the encoding in this file.
const snapshotFormat = 1

// A Snapshot is the whole state of an exchange, queue order included. Equal states give equal snapshots.
type Snapshot struct {
	// State is standing data, balances and open orders. Its size does not grow with the day's orders.
	State []byte
	// Pages are the day's used ids, finished orders and trades; there are none while idle. Until the day is settled only the
	// last page changes, by growing, so whoever stores snapshots need write each full page only once.
	Pages []string
}

// Snapshot returns the state. Later commands do not change it.
func (x *Exchange) Snapshot() Snapshot {
	c := wire.Writer(nil)
	format := snapshotFormat
	wire.Int(&c, &format)
	x.market.code(&c)
	x.codeState(&c)
	x.codeServices(&c)
	x.codeOrders(&c)
	return Snapshot{State: c.Buffer(), Pages: slices.Clone(x.orders.log.pages)}
}

// FullPages returns the first of a snapshot's Pages: those that have stopped changing. It copies nothing, so whoever
// stores snapshots can ask after every command, and write each page as it fills. The slice must not be changed.
func (x *Exchange) FullPages() []string {
	pages := x.orders.log.pages
	return slices.Clip(pages[:max(len(pages)-1, 0)])
}

// Restore returns the exchange of which s is a snapshot. It refuses a state that contradicts itself.
func Restore(s Snapshot) (*Exchange, error) {
	c := wire.Reader(s.State)
	var format int
	wire.Int(&c, &format)
	if format > snapshotFormat {
		return nil, fmt.Errorf("the snapshot has format %d, and this release reads up to %d", format, snapshotFormat)
	}
	var market Market
	market.code(&c)
	if err := errors.Join(c.Err(), market.Check()); err != nil {
		return nil, fmt.Errorf("snapshot: %w", err)
	}
	x := newExchange(market, edition.First) // The state has the true one.
	x.codeState(&c)
	x.codeServices(&c)
	if c.Err() == nil {
		x.restoreLog(&c, s.Pages)
	}
	x.codeOrders(&c)
	if err := c.Finish(); err != nil {
		return nil, fmt.Errorf("snapshot: %w", err)
	}
	if err := x.checkRestored(); err != nil {
		return nil, fmt.Errorf("snapshot: %w: %w", wire.ErrMalformed, err)
	}
	x.orders.relist()
	x.services.restored()
	return x, nil
}

// codeServices codes the state of the schedule and of the services.
func (x *Exchange) codeServices(c *wire.Coder) {
	f := c.Begin()
	defer c.End(f)
	wire.Bool(c, &x.timetable.held)
	wire.Bool(c, &x.timetable.byHand)
	wire.Int(c, &x.timetable.extended)
	x.services.code(c)
	x.codeToday(c)
}

// codeState codes everything but the market and the orders.
func (x *Exchange) codeState(c *wire.Coder) {
	f := c.Begin()
	defer c.End(f)
	wire.Edition(c, &x.edition)
	wire.Int(c, &x.now)
	wire.Int(c, &x.date)
	wire.Enum(c, &x.phase, Closed)
	wire.Bool(c, &x.addressedOn)
	wire.Bool(c, &x.unreconciled)
	wire.Uint(c, &x.lastTrade)
	x.codeTraders(c)
	for _, m := range x.register.Members() {
		wire.Bool(c, &m.Suspended)
		for _, p := range x.register.Pools() {
			codeAccount(c, m.Account(p))
		}
	}
	for _, i := range x.instruments {
		i.code(c, x.edition)
	}
	wire.Slice(c, (*[]clearing.Ledger)(&x.cleared), func(c *wire.Coder, l *clearing.Ledger) {
		wire.Slice(c, &l.Obligations, codeObligation)
		wire.Wide(c, &l.Fees)
	})
	issued, owed := x.payments.Issued(), x.payments.Owed()
	wire.Uint(c, &issued)
	wire.Slice(c, &owed, codePayment)
	before := x.orders.before
	wire.Uint(c, &before)
	if c.Reading() {
		x.payments = settlement.NewPayments(issued, owed)
		x.orders.reset(before, &x.register)
	}
	x.codeBackOffice(c)
	if c.Added(edition.Second, x.public) {
		wire.Bool(c, &x.public)
	}
}

// codeTraders codes the member of each trader in the register's sequence, by which the day's log names traders.
func (x *Exchange) codeTraders(c *wire.Coder) {
	members := x.register.Members()
	var owners []uint32
	for _, t := range x.register.Traders() {
		owners = append(owners, uint32(t.Member.Index))
	}
	wire.Slice(c, &owners, wire.Uint)
	if !c.Reading() {
		return
	}
	for _, index := range owners {
		if int(index) >= len(members) || len(members[index].Traders) == len(x.market.Members[index].Traders) {
			c.Fail(wire.ErrMalformed)
			return
		}
		m := members[index]
		x.register.AddTrader(m, x.market.Members[index].Traders[len(m.Traders)])
	}
	x.enrolTraders()
}

func codeAccount(c *wire.Coder, a *participants.Account) {
	p := a.Position
	wire.Int(c, &p.Free)
	wire.Int(c, &p.Held)
	wire.Wide(c, &p.Deposited)
	wire.Wide(c, &p.Withdrawn)
	wire.Wide(c, &p.Transferred)
	if c.Reading() {
		a.Set(p)
	}
}

func (i *instrument) code(c *wire.Coder, e Edition) {
	f := c.Begin()
	defer c.End(f)
	wire.Bool(c, &i.halted)
	codeTally(c, &i.trading)
	codeTally(c, &i.postTrading)
	wire.Int(c, &i.lastOnBook)
	wire.Int(c, &i.vwap)
	wire.Int(c, &i.previousVWAP)
	last := i.stops.Last()
	wire.Int(c, &last)
	if c.Reading() {
		i.clearBook()
		i.stops.Trade(last)
	}
	// Only after a trade, so that an idle state, which audits compare from day to day, is the same in every release.
	if i.trading.Trades+i.postTrading.Trades > 0 && c.More() {
		wire.Int(c, &i.trading.LastQty)
		wire.Int(c, &i.postTrading.LastQty)
	}
	if c.Added(edition.Second, edition.Marks.In(e)) {
		i.marks.code(c)
	}
}

func codeTally(c *wire.Coder, t *matching.Tally) {
	wire.Uint(c, &t.Trades)
	for _, price := range []*Price{&t.Open, &t.High, &t.Low, &t.Last} {
		wire.Int(c, price)
	}
	wire.Wide(c, &t.Volume)
	wire.Wide(c, &t.Turnover)
}
