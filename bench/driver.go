package main

import (
	"fmt"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// market has one instrument, with every rule on: the band, the spread guard and a fee.
func market() session.Market {
	i := session.DefaultInstrument()
	i.Symbol, i.Tick, i.Reference, i.Band, i.Fee = symbol, tick, middle, 5*money.OnePercent, money.OnePercent/200
	m := session.Market{Name: "Benchmark", MaxOpenOrders: 1_000_000, Instruments: []session.Instrument{i}}
	for n := range members {
		m.Members = append(m.Members, session.Member{ID: memberID(n), Traders: []session.TraderID{session.TraderID(memberID(n))}})
	}
	return m
}

// withMakers obliges five members all day, on terms that their orders meet about half of the time.
func withMakers(m session.Market) session.Market {
	p := session.Programme{
		ID: "usd", Instrument: symbol, Windows: []session.Window{{To: calendar.Midnight}},
		Spread: money.OnePercent * 4 / 10, MinQty: 15 * lot,
		Terms: session.ProgrammeTerms{MinPresence: 75 * money.OnePercent, FullPresence: 90 * money.OnePercent, RebateShare: marketmaking.One / 4},
	}
	for n := range 5 {
		p.Makers = append(p.Makers, memberID(n))
	}
	m.Programmes = []session.Programme{p}
	return m
}

// ampleDeposits are those that no workload exhausts.
func ampleDeposits(id session.MemberID, instruments ...session.Instrument) []session.Deposit {
	deposits := []session.Deposit{{Member: id, Currency: money.AMD, Amount: "1000000000000"}}
	for _, i := range instruments {
		deposits = append(deposits, session.Deposit{Member: id, Currency: i.Symbol.Currency(), Amount: "10000000000"})
	}
	return deposits
}

// opening returns the commands that take an idle exchange into trading.
func opening(date session.Date, m session.Market) []session.Command {
	var deposits session.Import
	for n := range members {
		deposits.Deposits = append(deposits.Deposits, ampleDeposits(memberID(n), m.Instruments...)...)
	}
	return []session.Command{&session.Open{Date: date}, &deposits, &session.Advance{To: session.Trading}}
}

// A driver gives a workload to an exchange in memory, as the venue does.
type driver struct {
	*session.Exchange
	workload *workload
	names    [members]session.MemberID
	accounts []string // if every order is for a portfolio

	order  session.Order
	cancel session.Cancel
	amend  session.Amend
}

func newDriver(w *workload, m session.Market) (*driver, error) {
	x, err := session.NewAt(m, session.NewestEdition())
	if err != nil {
		return nil, err
	}
	d := &driver{Exchange: x, workload: w, order: session.Order{Instrument: symbol}}
	for n := range members {
		d.names[n] = m.Members[n].ID
	}
	return d, d.prepare(opening(2026_12_21, m)...)
}

func (d *driver) prepare(commands ...session.Command) error {
	for _, c := range commands {
		if refusal, refused := d.Apply(0, c)[0].(*session.Rejected); refused {
			return fmt.Errorf("preparing the exchange: %w", refusal)
		}
	}
	return nil
}

func (d *driver) apply(n int) []session.Event {
	w, o, now := d.workload, &d.workload.ops[n], session.Time(n)
	member := d.names[o.member]
	switch o.action {
	case cancel:
		c := &d.cancel
		c.Member, c.Trader, c.ID = member, session.TraderID(member), w.id(int(o.target))
		return d.Apply(now, c)
	case amend:
		c := &d.amend
		c.Member, c.Trader, c.ID, c.Price = member, session.TraderID(member), w.id(int(o.target)), o.price
		return d.Apply(now, c)
	}
	c := &d.order
	c.Member, c.Trader, c.ID, c.Side, c.TimeInForce = member, session.TraderID(member), w.id(n), o.side, o.tif
	c.Qty, c.Visible, c.Price, c.Stop = o.qty, o.visible, o.price, o.stop
	if d.accounts != nil {
		c.Account = d.accounts[n%len(d.accounts)]
	}
	return d.Apply(now, c)
}

// withPortfolios returns a driver whose members have 10,000 portfolios in all, each long of dollars and far from
// its limits. If trading is set, every order is for one of them.
func withPortfolios(w *workload, trading bool) (*driver, error) {
	m := market()
	m.Margin = &session.MarginRules{Currency: money.AMD, Cutoff: calendar.Midnight, Liquid: []session.LiquidAsset{
		{Asset: "USD", Fall: 10 * money.OnePercent, Rise: 12 * money.OnePercent, Horizon: 2},
	}}
	d, err := newDriver(w, m)
	if err != nil {
		return nil, err
	}
	var clients session.ImportClients
	for n := range 10_000 / members {
		id := session.PortfolioID(fmt.Sprint("c", n))
		clients.Portfolios = append(clients.Portfolios, session.PortfolioSetup{Portfolio: id})
		clients.Entries = append(clients.Entries,
			session.PortfolioEntry{Portfolio: id, Asset: "AMD", Amount: "1000000000"},
			session.PortfolioEntry{Portfolio: id, Asset: "USD", Amount: "1000000"})
		if trading {
			d.accounts = append(d.accounts, string(id))
		}
	}
	for _, clients.Member = range d.names {
		if err := d.prepare(&clients); err != nil {
			return nil, err
		}
	}
	return d, nil
}
