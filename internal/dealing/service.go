// Package dealing keeps currency dealers' accounts: their clients' leveraged positions, settled in cash, at quotes that
// follow from the exchange's book.
//
// It is a service, and so part of the replicated state. A method that returns a refusal has changed nothing.
package dealing

import (
	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A Service keeps every dealer's accounts.
type Service struct {
	exchange service.Exchange
	listener Listener

	sources  []*source  // in the market's sequence
	dealers  []*dealer  // in the market's sequence of members
	accounts []*Account // oldest first
	swaps    swaps
	behind   bool // the last command left actions for the next

	// None of these is stored.
	awake, unjudged queue // by age
	deadlines       queue
	opening         lane    // for the trading session
	lanes           []*lane // those in which somebody may be waiting
	turn            uint64  // counts actions and commands
	corridors       corridors
	noteOrder       func(service.OrderRef)
}

type dealer struct {
	id       participants.MemberID
	seat     service.Seat
	groups   []*group // in the market's sequence
	feeds    []*feed  // in the market's sequence
	accounts map[AccountID]*Account

	covers              uint64
	requests, uncovered int // its accounts', added up
}

// New returns a service with no groups yet.
func New(exchange service.Exchange, listener Listener) *Service {
	s := &Service{exchange: exchange, listener: listener}
	s.opening.serves = func(wanted) bool { return exchange.Phase() == service.Trading }
	s.noteOrder = func(o service.OrderRef) { s.source(o.Instrument).stale = true }
	return s
}

func (s *Service) dealer(id participants.MemberID) *dealer {
	if s == nil {
		return nil
	}
	return find(s.dealers, func(d *dealer) bool { return d.id == id })
}

// Active implements [service.Service].
func (s *Service) Active() bool { return true }

// InstrumentChanged implements [service.Service].
func (s *Service) InstrumentChanged(i service.Instrument) { s.source(i.Symbol()).stale = true }

// Traded implements [service.Service].
func (s *Service) Traded(t service.Trade) { s.count(t, t.Qty) }

// Busted implements [service.Service]. The client's deal stands, and is the dealer's to annul.
func (s *Service) Busted(t service.Trade, _ calendar.Time) { s.count(t, -t.Qty) }

func (s *Service) count(t service.Trade, qty money.Qty) {
	src := s.source(t.Instrument.Symbol())
	if src.stale = true; t.Cover {
		f := s.dealer(t.Taker).feed(src)
		f.covered = f.covered.Plus(money.TotalOf(signed(t.Side, qty)))
	}
}

// Reopened implements [service.Service].
func (s *Service) Reopened() { s.allStale() }

// CodeToday implements [service.Service]. All of the service's state is in [Service.Code].
func (s *Service) CodeToday(*wire.Coder) {}

// CommandDone implements [service.Service].
func (s *Service) CommandDone() {
	s.exchange.ChangedOrders(s.noteOrder)
	if s.deadlines.reaches(int64(s.exchange.Now())) {
		s.expire()
	}
	s.behind = s.work()
}

// Due implements [service.Service].
func (s *Service) Due(now calendar.Time) bool { return s.behind || s.deadlines.reaches(int64(now)) }

// Restored implements [service.Service].
func (s *Service) Restored() {
	s.allStale()
	s.takeQuotes()
	for _, a := range s.accounts {
		s.retune(a)
		s.look(a)
	}
}
