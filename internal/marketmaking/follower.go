package marketmaking

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
)

// A Follower is market making as a service of the exchange. It keeps its monitor up with the day.
type Follower struct {
	Monitor
	exchange   service.Exchange
	programmes func() []Programme
	announce   func(Presence)
	follow     func(service.OrderRef) // followOrder, bound once so that a command allocates nothing
}

// NewFollower starts market making on an exchange. Each day is under the copy of the programmes that it gets on opening.
func NewFollower(x service.Exchange, programmes func() []Programme, announce func(Presence)) *Follower {
	f := &Follower{exchange: x, programmes: programmes, announce: announce}
	f.follow = f.followOrder
	return f
}

// PhaseBegan takes the monitor into a phase.
func (f *Follower) PhaseBegan(phase service.Phase) {
	x := f.exchange
	switch phase {
	case service.PreTrading:
		f.Open(x.Date(), x.Edition(), f.programmes())
		f.giveReferences(f.Reference)
	case service.Trading:
		f.StartTrading(x.Now(), x.Zone())
		f.giveReferences(f.Opening)
	case service.Closed:
		f.giveReferences(f.Closing)
		f.close()
	}
}

func (f *Follower) close() {
	for _, result := range f.Close() {
		f.announce(result)
	}
}

func (f *Follower) giveReferences(take func(money.Symbol, money.Price)) {
	for _, i := range f.exchange.Instruments() {
		take(i.Symbol(), i.Reference())
	}
}

// Restored builds the makers' quotes again.
func (f *Follower) Restored() {
	if f.Active() {
		f.exchange.OpenOrders(f.follow)
	}
}

// InstrumentChanged follows a new reference price.
func (f *Follower) InstrumentChanged(i service.Instrument) { f.Reference(i.Symbol(), i.Reference()) }

// Traded counts a maker's fee, where its own order took from the book.
func (f *Follower) Traded(t service.Trade) {
	if f.counts(t) {
		f.Took(f.exchange.Now(), t, t.Fee)
	}
}

func (f *Follower) counts(t service.Trade) bool { return t.OnBook && f.own(t.ForAccount) }

// own reports whether an order counts as its member's own. In edition 1 a portfolio's did too.
func (f *Follower) own(forAccount bool) bool {
	return !forAccount || !edition.OwnQuotes.In(f.exchange.Edition())
}

// CommandDone judges the quotes as the command has left them.
func (f *Follower) CommandDone() {
	f.exchange.ChangedOrders(f.follow)
	f.Judge(f.exchange.Now())
}

// Due is always false: presence is worked out from the times of commands.
func (*Follower) Due(calendar.Time) bool { return false }

func (f *Follower) followOrder(o service.OrderRef) {
	if !f.Obliged(o.Member, o.Instrument) {
		return
	}
	if now := f.exchange.Shown(o); f.own(now.ForAccount) {
		f.Order(o, now)
	}
}
