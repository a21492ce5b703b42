package margin_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	s "github.com/luma-fx/luma/session"
)

// The model is written from the rules and shares no code with the ledger. It follows an exchange's events, values
// everyone in exact fractions after each, tries every subset of open orders and every size of a close-out, and fails the
// test where the exchange has done something else.
type model struct {
	t   *testing.T
	rig *st.Rig
	met map[string]int // how often each outcome came up

	rules       s.MarginRules
	instruments []*modelInstrument
	brokers     map[s.MemberID]*modelBroker
	portfolios  []*modelPortfolio
	orders      []*modelOrder // the open ones, oldest first
	accounts    map[s.OrderNumber]string
	places      int
	phase       s.Phase
	date        s.Date
	clock       s.Clock
	short       []s.CloseOutShortfall

	// Of the command at hand:
	command s.Command
	events  []s.Event
	doomed  []*modelOrder // still to be cancelled for margin
	cleared []modelCleared
	closing bool // a close-out has been sent
}

type modelBroker struct {
	id         s.MemberID
	clients    map[s.ClientID]*modelClient
	prices     map[s.Asset]s.CollateralPrice
	deposit    map[s.Asset]exact
	excluded   []s.Asset
	cutoff     s.Clock
	pastCutoff bool
	notices    s.NoticeNumber
}

type modelClient struct {
	since     s.Date
	assets    exact          // when the last day was settled
	traded    map[s.Date]int // how many trades stand
	elsewhere []s.Date
}

type modelPortfolio struct {
	s.PortfolioSettings
	modelStanding
	id     s.PortfolioID
	broker *modelBroker
	client *modelClient
	held   map[s.Asset]exact   // planned positions, without variation margin
	dealt  map[s.Asset]exact   // for each future, the sum of contracts × the price last cleared or dealt
	cost   map[s.Asset]s.Price // zero where the rules leave it open, as they do after a bust
	raised map[s.Asset]s.RiskRates
}

func newModel(t *testing.T, market s.Market, met map[string]int, brokers ...s.MemberID) *model {
	m := &model{
		t: t, rig: st.New(t, market), met: met, rules: *market.Margin,
		brokers: map[s.MemberID]*modelBroker{}, accounts: map[s.OrderNumber]string{},
	}
	for _, in := range market.Instruments {
		m.instruments = append(m.instruments, &modelInstrument{Instrument: in})
		m.instruments[len(m.instruments)-1].restart(in.Reference, in.Reference)
	}
	for _, id := range brokers {
		m.brokers[id] = &modelBroker{
			id: id, clients: map[s.ClientID]*modelClient{}, prices: map[s.Asset]s.CollateralPrice{}, deposit: map[s.Asset]exact{},
		}
	}
	return m
}

func (m *model) portfolio(member s.MemberID, id string) *modelPortfolio {
	for _, p := range m.portfolios {
		if p.broker.id == member && string(p.id) == id {
			return p
		}
	}
	return nil
}

// apply gives the exchange a command, and the ticks that it leaves due, and checks all that follows.
func (m *model) apply(c s.Command) {
	m.command, m.events, m.closing = c, nil, false
	kind, want := m.verdict(c)
	m.events = m.rig.Try(c)
	for m.rig.TickDue(m.rig.Time) {
		m.events = slices.Concat(m.events, m.rig.Try(&s.Tick{}))
	}
	var got s.Reason
	if refusals := st.Of[s.Rejected](m.events); refusals != nil {
		got = refusals[0].Reason
	} else {
		m.obey(c)
	}
	if kind != "" {
		m.checkVerdict(kind, want, got)
	}
	for _, e := range m.events {
		m.follow(e)
	}
	if len(m.doomed)+len(m.cleared) > 0 {
		m.failf("%d orders were not cancelled for margin, and %d made way for nothing", len(m.doomed), len(m.cleared))
	}
	for _, p := range m.portfolios {
		m.compare(p)
	}
	m.checkShortfalls(c, m.events)
}

// obey takes from a command what its events do not tell.
func (m *model) obey(command s.Command) {
	switch c := command.(type) {
	case *s.Tick:
		m.takeCutoffs()
	case *s.StartCloseOut:
		p := m.portfolio(c.Member, string(c.Portfolio))
		p.ordered, p.first, p.limit = true, c.Instrument, c.Price
		for _, position := range m.positions(p, m.state(p)) {
			if position.in.Symbol == c.Instrument {
				p.firstSide = position.side
			}
		}
	case *s.SetBand:
		if c.Reference != 0 {
			m.instrument(s.Asset(c.Instrument.Currency())).restart(c.Reference, c.Reference)
			m.judgeAll()
		}
	case *s.Withdraw:
		b := m.brokers[c.Member]
		b.deposit[s.Asset(c.Currency)] = b.deposit[s.Asset(c.Currency)].minus(ofFigure(c.Amount))
	case *s.BookClient:
		m.book(m.portfolio(c.Member, string(c.Portfolio)), c.PortfolioEntry)
	case *s.ClearFuture:
		m.clearFuture(m.brokers[c.Member], c.Asset)
	}
}

func (m *model) follow(event s.Event) {
	switch e := event.(type) {
	case *s.Accepted:
		if e.Order.CloseOut {
			m.checkCloseOut(&modelOrder{OrderState: e.Order})
		}
		m.accounts[e.Order.Number] = e.Order.Account
		m.show(m.update(e.Order))
	case *s.Amended:
		if o := m.update(e.Order); e.KeptPlace {
			o.shown = min(o.shown, o.Left())
		} else {
			m.show(o)
		}
	case *s.Repriced:
		m.update(e.Order)
	case *s.Activated:
		if p := m.portfolio(e.Order.Member, e.Order.Account); p != nil {
			m.checkVerdict("stop", m.orderVerdict(p, e.Order), "")
		}
		m.show(m.update(e.Order))
	case *s.Cancelled:
		m.cancelled(e)
	case *s.Trade:
		m.trade(e)
		m.judgeAll()
	case *s.Busted:
		m.bust(&e.Trade)
		m.judgeAll()
	case *s.MarginAlert:
		m.alert(e)
	case *s.Reopened:
		m.reopen()
	case *s.PhaseChanged:
		m.enterPhase(e)
		for i, in := range m.rig.Instruments() {
			m.instruments[i].Reference = in.Reference
		}
	case *s.InstrumentChanged:
		in := m.instrument(s.Asset(e.Instrument.Currency()))
		in.halted, in.Band, in.Reference = e.Halted, e.Band, e.Reference
	case *s.Deposited:
		if b := m.brokers[e.Member]; b != nil {
			b.deposit[s.Asset(e.Currency)] = b.deposit[s.Asset(e.Currency)].plus(ratio(e.Amount, 100))
		}
	default:
		m.followBroker(event)
	}
}

func (m *model) failf(format string, args ...any) {
	m.t.Helper()
	var b strings.Builder
	fmt.Fprintf(&b, "at %s on %s, in %s, after %T %+v\n", m.clock, m.date, m.phase, m.command, reflect.ValueOf(m.command).Elem())
	for _, e := range m.events {
		fmt.Fprintf(&b, "  %T %+v\n", e, reflect.ValueOf(e).Elem())
	}
	fmt.Fprintf(&b, "the rules are %+v\n", m.rules)
	for _, in := range m.instruments {
		fmt.Fprintf(&b, "%s: mark %s, anchor %s, halted %t, %+v\n", in.Symbol, in.mark, in.anchor, in.halted, in.Instrument)
	}
	for _, broker := range m.brokers {
		fmt.Fprintf(&b, "%s: deposit %v, excluded %v, prices %v\n", broker.id, broker.deposit, broker.excluded, broker.prices)
	}
	for _, p := range m.portfolios {
		fmt.Fprintf(&b, "%s of %s: %v %v, cost %v, raised %v, %+v, %+v\n",
			p.id, p.broker.id, m.state(p).planned, m.now(p).shown(), p.cost, p.raised, p.PortfolioSettings, p.modelStanding)
	}
	for _, o := range m.orders {
		fmt.Fprintf(&b, "%s of %s %s: %s %d %s at %s, %d shown, %s\n",
			o.ID, o.Member, o.Account, o.Side, o.Left(), o.Instrument, o.Price, o.shown, o.Status)
	}
	m.t.Fatalf("%s\n%s", fmt.Sprintf(format, args...), b.String())
}
