package margin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	st "github.com/luma-fx/luma/internal/tests/sessiontest"
	"github.com/luma-fx/luma/session"
)

// market lists the dollar with r+ = 10% and r− = 12% over two days: standard rates of 19% long and 25.44% short.
func market() session.Market {
	m := st.Market()
	m.Margin = &session.MarginRules{Currency: money.AMD, Cutoff: margin.DefaultCutoff, Liquid: []session.LiquidAsset{
		{Asset: "USD", Fall: st.Percent("10"), Rise: st.Percent("12"), Horizon: 2, Multiple: 1},
		{Asset: "BOND", Fall: st.Percent("20"), Rise: st.Percent("20"), Horizon: 2, Multiple: 10},
	}}
	return m
}

// A broker is GAMMA on an exchange that is trading.
type broker struct {
	*st.Rig
	t *testing.T
}

func newBroker(t *testing.T, m session.Market) broker {
	b := broker{st.New(t, m), t}
	b.Open(2026_12_21)
	return b
}

func setup(s margin.Setup) *session.SetPortfolio {
	return &session.SetPortfolio{Member: "GAMMA", PortfolioSetup: s}
}

func entry(id session.PortfolioID, account margin.Account, asset session.Asset, amount session.Figure) *session.BookClient {
	return &session.BookClient{
		Member: "GAMMA", PortfolioEntry: margin.Entry{Portfolio: id, Account: account, Asset: asset, Amount: amount},
	}
}

func (b broker) client(id session.PortfolioID, c margin.Category, drams session.Figure) {
	b.t.Helper()
	b.Do(setup(margin.Setup{Portfolio: id, Category: &c}), entry(id, margin.Balance, "AMD", drams))
}

func (b broker) order(id session.PortfolioID, side session.Side, qty session.Qty, price string) *session.Order {
	o := b.Order("GAMMA", side, qty, price)
	o.Account = string(id)
	return o
}

func (b broker) trade(id session.PortfolioID, side session.Side, qty session.Qty, price string) {
	b.t.Helper()
	b.Do(b.Order("BETA", side.Opposite(), qty, price), b.order(id, side, qty, price))
}

// wantRisk takes S, M0, Mx, PRR1 and PRR2.
func (b broker) wantRisk(id session.PortfolioID, want string) {
	b.t.Helper()
	r := st.Of[session.Risk](b.Do(&session.ShowRisk{Member: "GAMMA", Portfolio: id}))[0]
	if got := string(r.Value + " " + r.InitialMargin + " " + r.MinimumMargin + " " + r.PRR1 + " " + r.PRR2); got != want {
		b.t.Errorf("%s has %s, want %s", id, got, want)
	}
}

func TestTheWorkedExample(t *testing.T) {
	b := newBroker(t, market())
	b.client("c1", margin.Standard, "2000000")
	b.trade("c1", session.Buy, 10_000, "400")
	b.wantRisk("c1", "2000000.00 760000.00 380000.00 1240000.00 1620000.00")
	want := "the PRR1 of c1 is 1,240,000.00 AMD, and the order would make it -52,000.00"
	if got := b.Refuse(session.ReasonMargin, b.order("c1", session.Buy, 17_000, "400")); got != want {
		t.Errorf("got %q", got)
	}
	open := b.order("c1", session.Buy, 16_000, "400")
	b.Do(open)
	// The open order leaves 24,000, and 1,000 dollars more need 76,000. A sale only helps.
	b.Refuse(session.ReasonMargin, b.order("c1", session.Buy, 1000, "400"))
	b.Refuse(session.ReasonMargin, &session.Amend{Member: "GAMMA", ID: open.ID, Qty: 17_000})
	b.Refuse(session.ReasonMargin, entry("c1", margin.Balance, "AMD", "-24000.01"))
	b.Do(entry("c1", margin.Balance, "AMD", "-24000"), b.order("c1", session.Sell, 10_000, "401"))
	b.Do(&session.Amend{Member: "GAMMA", ID: open.ID, Price: st.Price("399")})
}

func TestEachCategoryLongAndShort(t *testing.T) {
	b := newBroker(t, market())
	for i, c := range []struct {
		category margin.Category
		side     session.Side
		want     string // of 4,000,000 AMD in dollars
	}{
		{margin.Standard, session.Sell, "2000000.00 1017600.00 508800.00 982400.00 1491200.00"},  // 25.44%
		{margin.Increased, session.Buy, "2000000.00 400000.00 200000.00 1600000.00 1800000.00"},  // 10%
		{margin.Increased, session.Sell, "2000000.00 480000.00 240000.00 1520000.00 1760000.00"}, // 12%
	} {
		id := session.PortfolioID(rune('a' + i))
		b.client(id, c.category, "2000000")
		b.trade(id, c.side, 10_000, "400")
		b.wantRisk(id, c.want)
	}
	b.client("special", margin.Special, "1")
	b.trade("special", session.Buy, 1_000_000, "400")
	b.Print("399")
	b.Settle()
	if alerts := st.Of[session.MarginAlert](b.Events); alerts != nil {
		t.Errorf("the special category is exempt, and got %v", alerts[0])
	}
}

// The figures are from 40-digit decimal arithmetic outside this module.
func TestOtherHorizons(t *testing.T) {
	for horizon, want := range map[int][4]money.Percent{
		1:  {13843284, 17382889, 25770203, 37787426},
		5:  {6446418, 7430652, 12477273, 15413450},
		10: {4602580, 5198844, 8993323, 10667968},
	} {
		usd := market().Margin.Liquid[0]
		usd.Horizon = horizon
		a, b := usd.Rates(margin.Increased), usd.Rates(margin.Standard)
		if got := [4]money.Percent{a.Long, a.Short, b.Long, b.Short}; got != want {
			t.Errorf("over %d days the rates are %v, want %v", horizon, got, want)
		}
	}
}

func TestASecurityPricedInDollars(t *testing.T) {
	b := newBroker(t, market())
	b.client("c1", margin.Increased, "1000")
	b.Do(entry("c1", margin.Balance, "BOND", "109"), entry("c1", margin.Balance, "EUR", "5000"), entry("c1", margin.Fees, "AMD", "1000"))
	b.wantRisk("c1", "0.00 0.00 0.00 0.00 0.00") // The bond has no price, and the euro is off the list.
	b.Do(&session.PriceCollateral{Member: "GAMMA", CollateralPrice: margin.Quotation{Asset: "BOND", Price: st.Price("50"), Currency: "USD"}})
	// 100 bonds count: 5,000 USD with 1,000 of margin, and 10% on the other 4,000.
	b.wantRisk("c1", "2000000.00 560000.00 280000.00 1440000.00 1720000.00")
	// Owing 6,000 dollars leaves an exposure of 2,000 short, at 12%.
	b.Do(entry("c1", margin.Loans, "USD", "6000"))
	b.wantRisk("c1", "-400000.00 496000.00 248000.00 -896000.00 -648000.00")
	b.Refuse(session.ReasonAmount, entry("c1", margin.Loans, "USD", "-6000.01"))
	// Buying back more than the 2,000 would add risk.
	if trades := st.Of[session.Trade](b.Do(b.Order("BETA", session.Sell, 9000, "400"))); len(trades) != 1 || trades[0].Qty != 2000 {
		t.Errorf("the close-out traded %+v", trades)
	}
}

func TestTheChecksComeInOrder(t *testing.T) {
	b := newBroker(t, market())
	own := b.order("anything", session.Buy, 1000, "400")
	own.ForClient = true
	b.Refuse(session.ReasonUnknownClient, own)
	own.ForClient = false
	b.Do(own) // Without portfolios, the account is only echoed.

	b.client("c1", margin.Standard, "2000000")
	b.Refuse(session.ReasonSelfMatch, b.order("c2", session.Sell, 1000, "400"))
	b.Do(&session.CancelAll{Member: "GAMMA"})
	b.Refuse(session.ReasonUnknownClient, b.order("c2", session.Buy, 1000, "400"))
	b.trade("c1", session.Buy, 5000, "400")

	euros := b.order("c1", session.Sell, 100_000_000, "440")
	euros.Instrument = st.EUR
	b.Refuse(session.ReasonIlliquid, euros)
	b.Refuse(session.ReasonIlliquid, entry("c1", margin.Balance, "EUR", "-1"))
	b.Do(setup(margin.Setup{Portfolio: "c1", CloseOnly: new(true)}))
	b.Refuse(session.ReasonCloseOnly, euros)
	b.Refuse(session.ReasonCloseOnly, b.order("c1", session.Buy, 1000, "400"))
	b.Do(b.order("c1", session.Sell, 3000, "401"))
	b.Refuse(session.ReasonCloseOnly, b.order("c1", session.Sell, 3000, "401"))

	// The member's own deposit still covers every order, and is checked last.
	b.client("rich", margin.Standard, "90000000000000")
	b.Do(&session.Withdraw{Member: "GAMMA", Currency: money.AMD, Amount: "99990000000"})
	b.Refuse(session.ReasonFunds, b.order("rich", session.Buy, 1_000_000, "400"))
	b.Do(setup(margin.Setup{Portfolio: "c1", CloseOnly: new(false)}))
	b.Refuse(session.ReasonMargin, b.order("c1", session.Buy, 1_000_000, "400"))
}

func TestRatesAreOnlyRaised(t *testing.T) {
	b := newBroker(t, market())
	b.client("c1", margin.Standard, "2000000")
	b.trade("c1", session.Buy, 10_000, "400")
	raise := &session.RaiseRates{Member: "GAMMA", Portfolio: "c1", Asset: "USD", Rates: margin.Rates{Long: st.Percent("18")}}
	b.Refuse(session.ReasonNotAllowed, raise)
	raise.Rates.Long = st.Percent("30")
	b.Do(raise)
	b.wantRisk("c1", "2000000.00 1200000.00 600000.00 800000.00 1400000.00")
}

func TestAnIndividualsCategory(t *testing.T) {
	m := market()
	m.Margin.Individuals = margin.Thresholds{Assets: 15_000_000_00, LesserAssets: 3_000_000_00, DaysAsClient: 180, DaysTraded: 2}
	b := newBroker(t, m)
	increase := func(id session.PortfolioID) session.Command {
		return setup(margin.Setup{Portfolio: id, Category: new(margin.Increased)})
	}
	b.Do(setup(margin.Setup{Portfolio: "a", Individual: new(true)}), setup(margin.Setup{Portfolio: "a2", Client: "a"}))
	b.Refuse(session.ReasonNotAllowed, setup(margin.Setup{Portfolio: "a2", Category: new(margin.Special)}))
	b.Do(entry("a", margin.Balance, "AMD", "14999999.99"))
	b.Settle()
	b.Open(2026_12_22)
	if got := b.Refuse(session.ReasonNotAllowed, increase("a")); !strings.Contains(got, "14,999,999.99") {
		t.Errorf("got %q", got)
	}
	b.Do(entry("a2", margin.Balance, "AMD", "0.01"))

	b.Do(setup(margin.Setup{Portfolio: "b", Individual: new(true), Since: 2026_01_01}), entry("b", margin.Balance, "AMD", "3000000"))
	b.trade("b", session.Buy, 1000, "400")
	b.trade("b", session.Buy, 1000, "400")
	b.Settle()
	b.Open(2026_12_23)
	b.Do(increase("a"))
	b.Refuse(session.ReasonNotAllowed, increase("b"))
	b.trade("b", session.Buy, 1000, "400")
	b.Do(increase("b"))
}

func TestAnImportIsAllOrNothing(t *testing.T) {
	b := newBroker(t, market())
	all := &session.ImportClients{Member: "GAMMA", Portfolios: []margin.Setup{{Portfolio: "c1"}}, Entries: []margin.Entry{
		{Portfolio: "c1", Asset: "AMD", Amount: "500"}, {Portfolio: "c1", Asset: "AMD", Amount: "0.001"},
	}}
	b.Refuse(session.ReasonAmount, all)
	all.Entries[1] = margin.Entry{Portfolio: "c2", Asset: "AMD", Amount: "1"}
	b.Refuse(session.ReasonUnknownClient, all)
	all.Entries[1].Portfolio = "c1"
	crowded := *all
	for n := range 1000 {
		crowded.Entries = append(crowded.Entries, margin.Entry{Portfolio: "c1", Asset: margin.Asset(fmt.Sprint("S", n)), Amount: "1"})
	}
	b.Refuse(session.ReasonNotAllowed, &crowded)
	b.Do(all)
	b.wantRisk("c1", "501.00 0.00 0.00 501.00 501.00")
	b.Refuse(session.ReasonUnknownClient, &session.ShowRisk{Member: "BETA", Portfolio: "c1"})
	if mine, others := b.Portfolios("GAMMA")(), b.Portfolios("BETA")(); len(mine) != 1 || len(others) != 0 {
		t.Errorf("GAMMA sees %v, and BETA %v", mine, others)
	}
}

func TestPortfoliosValuedInDollars(t *testing.T) {
	m := market()
	m.Margin.Currency, m.Margin.Liquid[0].Asset = "USD", "AMD"
	b := newBroker(t, m)
	b.client("c1", margin.Increased, "4000000")
	b.wantRisk("c1", "10000.00 1000.00 500.00 9000.00 9500.00")
	// With 9,600 dollars owed, PRR2 is −100. Buying 2,000 leaves 8,000 in drams, and PRR2 at zero; 3,000 is needed.
	b.Do(b.Order("BETA", session.Sell, 9000, "400"), entry("c1", margin.Loans, "USD", "9600"))
	b.wantRisk("c1", "400.00 700.00 350.00 -300.00 50.00")
}

func TestADebtNeedsAPrice(t *testing.T) {
	m := market()
	m.Instruments = append(m.Instruments, m.Instruments[0])
	unpriced := &m.Instruments[len(m.Instruments)-1]
	unpriced.Symbol, unpriced.Reference, unpriced.Band = "CHF/AMD", 0, 0
	b, loan := newBroker(t, m), entry("c1", margin.Loans, "BOND", "10")
	b.client("c1", margin.Standard, "2000000")
	b.Refuse(session.ReasonIlliquid, entry("c1", margin.Loans, "CHF", "10"))
	b.Refuse(session.ReasonIlliquid, loan)
	sheet := &session.ImportClients{
		Member: "GAMMA", Entries: []session.PortfolioEntry{loan.PortfolioEntry},
		Prices: []session.CollateralPrice{{Asset: "BOND", Price: st.Price("1000"), Currency: "CHF"}},
	}
	b.Refuse(session.ReasonIlliquid, sheet)
	sheet.Prices[0].Currency = money.AMD
	b.Do(sheet)
	b.wantRisk("c1", "1990000.00 4400.00 2200.00 1985600.00 1987800.00") // 44% of 10,000
}
