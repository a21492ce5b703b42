package margin

import (
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A Supervisor is client margin as a service of the exchange. It keeps its ledger up with the day, announces what
// changes, and closes out the portfolios that are due.
type Supervisor struct {
	*Ledger
	exchange service.Exchange
	tell     Listener

	cutoffAt       calendar.Time
	earliestCutoff calendar.Time // the market's, or a broker's that is still to come
	closeOuts      uint64        // numbers close-out orders
	closingOut     bool          // some had to wait for the next command
	ready          []*Portfolio
	blockage       blockage
	needs          needs
}

// A Listener is told what the supervisor finds, and what it decides by itself.
type Listener struct {
	Alert     func(Alert)
	Shortfall func(Shortfall)
	Demote    func(*Portfolio, Settings) // sets and announces a lower category
}

// NewSupervisor starts client margin on an exchange, in whatever phase that is. The rules have been checked.
func NewSupervisor(x service.Exchange, rules *Rules, tell Listener) *Supervisor {
	s := &Supervisor{Ledger: NewLedger(rules, x.Edition()), exchange: x, tell: tell}
	if x.Phase() == service.PreTrading || x.Phase() == service.Trading {
		s.Open(x.Date())
	}
	s.planCutoffs()
	s.reprice()
	return s
}

// Adopt takes on the rules, the instruments and the edition of a market that has just changed.
func (s *Supervisor) Adopt(rules *Rules) {
	s.SetRules(rules)
	s.planCutoffs()
	s.reprice()
	if e := s.exchange.Edition(); e != s.edition {
		s.upgrade(e)
	}
}

// Account returns a broker's portfolio.
func (s *Supervisor) Account(member participants.MemberID, name string) (service.Account, bool) {
	p, broker := s.Portfolio(member, PortfolioID(name))
	if p == nil {
		return nil, broker
	}
	return p, broker
}

// PhaseBegan takes the ledger into a phase.
func (s *Supervisor) PhaseBegan(phase service.Phase) {
	s.reprice()
	s.review()
	switch phase {
	case service.PreTrading:
		s.Open(s.exchange.Date())
	case service.Trading:
		s.planCutoffs()
		s.warnOfShortfalls(nil)
	case service.PostTrading:
		for _, p := range s.due {
			p.due.inTrading = p.due.deadline
		}
		if !s.pastCutoff {
			s.takeMarketCutoff()
		}
		s.callTime(Today, everyone, s.halted)
	case service.Closed:
		s.record(AtDayEnd, everyone)
	case service.Idle:
		s.Settle()
	}
	s.review()
}

// Restored values the portfolios again. Whatever that shows was announced before the snapshot.
func (s *Supervisor) Restored() {
	s.edition = s.exchange.Edition()
	s.findEarliestCutoff()
	s.reprice()
	s.Review()
	s.updateNeeds()
}

// Active is always true: a market without client margin has no supervisor.
func (*Supervisor) Active() bool { return true }

// InstrumentChanged follows a new reference price.
func (s *Supervisor) InstrumentChanged(i service.Instrument) { s.SetPrice(i.Currency(), i.Mark()) }

// Traded values the portfolios at the trade's price, before the order moves it further.
func (s *Supervisor) Traded(t service.Trade) {
	s.InstrumentChanged(t.Instrument)
	s.review()
	if t.Cover { // It may come after this command's close-outs.
		s.closingOut = true
	}
}

// CommandDone takes a cutoff that has come, closes out what is due, and raises the alarms for what is left.
func (s *Supervisor) CommandDone() {
	s.review()
	if now := s.exchange.Now(); s.cutoffDue(now) {
		s.takeDueCutoffs(now)
	}
	s.closeOut()
	s.review()
	s.cancelRiskyOrders()
	s.settleSuspects()
	if before, changed := s.updateNeeds(); changed {
		s.warnOfShortfalls(before)
	}
}

// Due reports whether the cutoff has come, or close-outs are waiting their turn.
func (s *Supervisor) Due(now calendar.Time) bool { return s.closingOut || s.cutoffDue(now) }

// Code writes or reads the supervisor and its ledger.
func (s *Supervisor) Code(c *wire.Coder) {
	wire.Int(c, &s.cutoffAt)
	wire.Uint(c, &s.closeOuts)
	wire.Bool(c, &s.closingOut)
	wire.Framed(c, s.Ledger)
}

func (s *Supervisor) reprice() {
	for _, i := range s.exchange.Instruments() {
		s.InstrumentChanged(i)
		s.currency(i.Currency()).lot = i.LotMultiple()
	}
}

// review announces what has changed in any portfolio's standing.
func (s *Supervisor) review() {
	for _, alert := range s.Review() {
		s.tell.Alert(alert)
	}
}

func (s *Supervisor) halted(c money.Currency) bool { return s.instrumentIn(c).Halted() }

func (s *Supervisor) instrumentIn(c money.Currency) service.Instrument {
	all := s.exchange.Instruments()
	return all[slices.IndexFunc(all, func(i service.Instrument) bool { return i.Currency() == c })]
}
