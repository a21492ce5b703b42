package margin_test

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

// The model is written from the rules and shares no code with the ledger. It values everyone after every trade, and
// tries every subset of a portfolio's open orders.

type prices map[session.Symbol]session.Price

type modelClient struct {
	id        session.PortfolioID
	increased bool
	luma      int64
	lots      map[session.Symbol]int64

	notified, negative, due, started bool
}

// figures returns PRR1 and PRR2, in 10^-8 luma.
func (c modelClient) figures(at prices) (prr1, prr2 *big.Int) {
	value, initial := new(big.Int).Mul(big.NewInt(c.luma), big.NewInt(1e8)), new(big.Int)
	for symbol, lots := range c.lots {
		rate := map[[2]bool]int64{{true, true}: 10e6, {true, false}: -12e6, {false, true}: 19e6, {false, false}: -2544e4}
		worth := big.NewInt(lots * int64(at[symbol]) / 100)
		value.Add(value, new(big.Int).Mul(worth, big.NewInt(1e8)))
		initial.Add(initial, worth.Mul(worth, big.NewInt(rate[[2]bool{c.increased, lots > 0}])))
	}
	return new(big.Int).Sub(value, initial), value.Sub(value, initial.Rsh(initial, 1))
}

func (c modelClient) after(symbol session.Symbol, side session.Side, qty session.Qty, price session.Price) modelClient {
	lots := int64(qty) * (1 - 2*int64(side))
	c.lots = maps.Clone(c.lots)
	c.lots[symbol] += lots
	c.luma -= lots * int64(price) / 100
	return c
}

func (c modelClient) worst(open []session.OrderState, at prices) *big.Int {
	if len(open) == 0 {
		prr1, _ := c.figures(at)
		return prr1
	}
	o, price := open[0], max(open[0].Price, at[open[0].Instrument])
	if o.Side == session.Sell {
		price = min(o.Price, at[o.Instrument])
	}
	return slices.MinFunc([]*big.Int{c.worst(open[1:], at), c.after(o.Instrument, o.Side, o.Left(), price).worst(open[1:], at)}, (*big.Int).Cmp)
}

func (c modelClient) restored(at prices) bool {
	prr1, prr2 := c.figures(at)
	return c.increased && prr2.Sign() > 0 || !c.increased && prr1.Sign() >= 0
}

type model struct {
	t       *testing.T
	clients []*modelClient
	at      prices
	alerts  []string
	seen    map[string]int
}

func (m *model) client(id string) *modelClient {
	if i := slices.IndexFunc(m.clients, func(c *modelClient) bool { return string(c.id) == id }); i >= 0 {
		return m.clients[i]
	}
	return nil
}

func (m *model) revalue() {
	for _, c := range m.clients {
		prr1, prr2 := c.figures(m.at)
		say := func(when bool, kind margin.Kind) {
			if when {
				m.alerts = append(m.alerts, fmt.Sprint(c.id, " ", kind))
				m.seen[kind.String()]++
			}
		}
		due := prr1.Cmp(prr2) != 0 && (prr2.Sign() < 0 || c.started && !c.restored(m.at))
		say(prr1.Sign() < 0 && !c.notified, margin.Notice)
		say(prr2.Sign() >= 0 && c.negative, margin.Recovered)
		say(due && !c.due, margin.Due)
		say(!due && c.due && c.started, margin.Closed)
		say(!due && c.due && !c.started, margin.Lifted)
		c.notified, c.negative, c.due, c.started = prr1.Sign() < 0, prr2.Sign() < 0, due, due && c.started
	}
}

func (m *model) read(events []session.Event) {
	var alerts []string
	for _, event := range events {
		switch e := event.(type) {
		case *session.Accepted:
			if c := m.client(e.Order.Account); e.Order.CloseOut {
				left := c.after(e.Order.Instrument, e.Order.Side, e.Order.Qty, 0).lots[e.Order.Instrument]
				c.started = true
				if !c.due || left*(1-2*int64(e.Order.Side)) > 0 {
					m.t.Fatalf("%+v closes out %+v", e.Order, c)
				}
			}
		case *session.Trade:
			m.trade(e)
		case *session.ClientBooked:
			luma, _ := e.Amount.In(money.AMD)
			m.client(string(e.Portfolio)).luma += int64(luma)
			m.revalue()
		case *session.Cancelled:
			if e.Order.CloseOut {
				m.t.Fatalf("%+v was larger than the book", e.Order)
			}
		case *session.MarginAlert:
			if e.Kind != margin.Blocked {
				alerts = append(alerts, fmt.Sprint(e.Portfolio, " ", e.Kind))
			}
		}
	}
	if !slices.Equal(alerts, m.alerts) {
		m.t.Fatalf("the alerts are %q, want %q", alerts, m.alerts)
	}
	m.alerts = nil
}

func (m *model) trade(e *session.Trade) {
	m.at[e.Instrument()] = e.Price
	for _, o := range []session.OrderState{e.Buy, e.Sell} {
		if c := m.client(o.Account); c != nil {
			if o.CloseOut && e.Qty > 1000 && c.after(o.Instrument, o.Side, e.Qty-1000, e.Price).restored(m.at) || o.CloseOut && !c.due {
				m.t.Fatalf("%+v closed more of %+v than was needed", o, c)
			}
			*c = c.after(o.Instrument, o.Side, e.Qty, e.Price)
		}
	}
	m.revalue()
}

// order sends a client's order, and checks the verdict.
func (m *model) order(b broker, o *session.Order) {
	open := slices.DeleteFunc(slices.Collect(b.OpenOrders("GAMMA")), func(s session.OrderState) bool { return s.Account != o.Account })
	if len(open) > 4 {
		m.read(b.Do(&session.Cancel{Member: "GAMMA", ID: open[0].ID}))
		return
	}
	c := m.client(o.Account)
	after := c.worst(append(open, session.OrderState{Instrument: o.Instrument, Side: o.Side, Qty: o.Qty, Price: o.Price}), m.at)
	refuse := after.Sign() < 0 && after.Cmp(c.worst(open, m.at)) < 0
	events := b.Try(o)
	refusals := st.Of[session.Rejected](events)
	if refused := refusals != nil; (!refused || refusals[0].Reason == session.ReasonMargin) && refused != refuse {
		m.t.Fatalf("%+v for %+v with %+v: got %v, want a refusal: %t", o, c, open, refusals, refuse)
	}
	m.seen[fmt.Sprint("refuse ", refuse)]++
	m.read(events)
}

func TestTheLedgerEqualsASlowModel(t *testing.T) {
	seen, seeds := map[string]int{}, uint64(25)
	if testing.Short() {
		seeds = 5
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { randomDay(t, rand.New(rand.NewPCG(seed, 0)), seen) })
	}
	for _, what := range []string{"notice", "recovered", "due", "closed", "refuse true", "refuse false"} {
		if seen[what] < int(seeds) {
			t.Errorf("the days test too little: %v", seen)
		}
	}
}

func randomDay(t *testing.T, random *rand.Rand, seen map[string]int) {
	rules := market()
	rules.Margin.Liquid[1] = rules.Margin.Liquid[0]
	rules.Margin.Liquid[1].Asset = "EUR"
	for i := range rules.Instruments {
		rules.Instruments[i].Spread = st.Percent("30")
	}
	b := newBroker(t, rules)
	m := &model{t: t, at: prices{st.USD: st.Price("400"), st.EUR: st.Price("440")}, seen: seen}
	for n := range 8 {
		c := &modelClient{id: session.PortfolioID(fmt.Sprint("c", n)), increased: n%2 == 1, lots: map[session.Symbol]int64{}}
		m.clients = append(m.clients, c)
		b.Do(setup(margin.Setup{Portfolio: c.id, Category: new(margin.Category(n % 2))}))
		m.read(b.Do(entry(c.id, margin.Balance, "AMD", session.Figure(fmt.Sprint(1_000_000<<(n*n*n/60))))))
	}
	mid, trend := maps.Clone(m.at), session.Price(0)
	for step := range 500 {
		if step%50 == 0 {
			trend = session.Price(random.IntN(5) - 2)
		}
		c, symbol := m.clients[random.IntN(len(m.clients))], []session.Symbol{st.USD, st.EUR}[random.IntN(2)]
		mid[symbol] += mid[symbol] * trend / 200
		price := mid[symbol] / 100 * session.Price(97+random.IntN(7)) / 100 * 100
		o := b.order(c.id, session.Side(random.IntN(2)), session.Qty(1+random.IntN(9))*1000, price.String())
		o.Instrument = symbol
		switch n := random.IntN(20); {
		case n == 0:
			m.read(b.Try(entry(c.id, margin.Balance, "AMD", session.Figure(fmt.Sprint(random.IntN(1_000_000)-500_000)))))
		case n == 1:
			o.Stop, o.Price = price, price/100*session.Price(75+random.IntN(50))/100*100
			fallthrough
		case n < 4:
			m.order(b, o)
		case n < 9:
			o.TimeInForce = session.IOC
			m.order(b, o)
		case n < 11:
			m.read(b.Do(&session.CancelAll{Member: rules.Members[random.IntN(4)].ID}))
		default:
			o.Member, o.Account = []session.MemberID{"ALPHA", "BETA", "DELTA"}[random.IntN(3)], ""
			m.read(b.Try(o))
		}
		m.read(b.At("11:00"))
		for _, s := range b.Portfolios("GAMMA")() {
			if due := m.client(string(s.Portfolio)).due; due != (s.Obstacle != "") {
				t.Fatalf("%+v is due (%t), and nothing is in its way", s, due)
			}
		}
	}
}
