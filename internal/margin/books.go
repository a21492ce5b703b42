package margin

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// This file is what a broker does to its books. Each step checks first, so that a refusal changes nothing.

// A Setup opens a portfolio or changes it. What is nil or zero stays as it is, or starts at its default.
type Setup struct {
	Portfolio  PortfolioID
	Client     ClientID // the default is the portfolio's own id
	Individual *bool
	Since      money.Date // the default is the day that the first portfolio is opened
	Category   *Category
	CloseOnly  *bool
	Manual     *bool
}

var plainID = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_./-]{0,63}$`)

func or[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}

// Plan returns the settings that a setup would give a member's portfolio, or why it may not.
func (l *Ledger) Plan(member participants.MemberID, s *Setup) (Settings, *service.Refusal) {
	b := cmp.Or(l.byMember[member], &broker{})
	p, old := b.portfolios[s.Portfolio], Settings{Client: cmp.Or(s.Client, ClientID(s.Portfolio)), Since: l.date}
	if p != nil {
		old = p.settings()
	}
	c := cmp.Or(b.clients[old.Client], &client{since: old.Since})
	next := Settings{
		Client: old.Client, Individual: or(s.Individual, c.individual), Since: cmp.Or(s.Since, c.since),
		Category: or(s.Category, old.Category), CloseOnly: or(s.CloseOnly, old.CloseOnly), Manual: or(s.Manual, old.Manual),
	}
	switch {
	case !plainID.MatchString(string(s.Portfolio)) || !plainID.MatchString(string(next.Client)):
		return next, refuse(NotAllowed, "an id has 1 to 64 Latin letters, digits, dots, slashes, hyphens or underscores")
	case p == nil && len(b.portfolios) >= maxPortfolios:
		return next, refuse(NotAllowed, "%s has 1,000,000 portfolios, the most for one member", member)
	case s.Client != "" && s.Client != old.Client:
		return next, refuse(NotAllowed, "%s belongs to the client %s, and cannot pass to another", s.Portfolio, old.Client)
	case len(c.portfolios) > 0 && next.Individual != c.individual:
		return next, refuse(NotAllowed, "whether the client %s is an individual cannot change", c.id)
	case s.Since != 0 && !s.Since.Valid() || next.Category > Special:
		return next, refuse(NotAllowed, "the date or the category is not valid")
	case next.Category == Special && next.Individual:
		return next, refuse(NotAllowed, "the special category is not open to individuals")
	case next.Category == Special && next.CloseOnly:
		return next, refuse(NotAllowed, "the special category is exempt from checks, so it cannot be close-only")
	case next.Category == Increased && old.Category != Increased && next.Individual:
		return next, l.qualify(c, next.Since)
	}
	return next, nil
}

// qualify returns why an individual may not have the increased category, or nil.
func (l *Ledger) qualify(c *client, since money.Date) *service.Refusal {
	var value decimal.Decimal
	for _, p := range c.portfolios {
		value = value.Add(l.value(p, nil).value)
	}
	t, currency, days := l.rules.Individuals, l.rules.Currency, 0
	if since != 0 && l.date > since {
		days = int((l.date.In(time.UTC).Unix() - since.In(time.UTC).Unix()) / (24 * 60 * 60))
	}
	has := func(a money.Amount) bool {
		return a > 0 && value.GreaterThanOrEqual(decimal.New(int64(a), -int32(currency.Decimals())).Mul(drams(l.base.price)))
	}
	if has(t.Assets) || has(t.LesserAssets) && days >= t.DaysAsClient && c.daysTraded >= t.DaysTraded {
		return nil
	}
	var ways []string
	if t.Assets > 0 {
		ways = append(ways, money.Grouped(t.Assets.Format(currency))+" "+string(currency))
	}
	if t.LesserAssets > 0 {
		ways = append(ways, fmt.Sprintf("%s %s with %d days as a client and %d traded",
			money.Grouped(t.LesserAssets.Format(currency)), currency, t.DaysAsClient, t.DaysTraded))
	}
	if ways == nil {
		return refuse(NotAllowed, "the market sets no thresholds above which an individual may be increased")
	}
	return refuse(NotAllowed, "to be increased an individual needs %s; this one has %s, %d days as a client and %d traded",
		strings.Join(ways, ", or "), money.Grouped(string(l.figure(value))), days, c.daysTraded)
}

// Set gives a portfolio, which may be new, settings that Plan returned.
func (l *Ledger) Set(member participants.MemberID, id PortfolioID, s Settings) *Portfolio {
	b := l.broker(member)
	p := b.portfolios[id]
	if p == nil {
		c := cmp.Or(b.clients[s.Client], &client{id: ClientID(strings.Clone(string(s.Client)))})
		p = &Portfolio{id: PortfolioID(strings.Clone(string(id))), number: len(l.portfolios), ledger: l, broker: b, client: c}
		b.portfolios[p.id], b.clients[c.id] = p, c
		l.portfolios, c.portfolios = append(l.portfolios, p), append(c.portfolios, p)
	}
	p.client.individual, p.client.since = s.Individual, s.Since
	p.promoted = s.Individual && s.Category == Increased && (p.promoted || p.category != Increased)
	p.category, p.closeOnly, p.manual = s.Category, s.CloseOnly, s.Manual
	l.touch(p)
	return p
}

// An Account is one of the figures that make up a planned position.
type Account uint8

// The accounts.
const (
	Balance Account = iota
	Fees            // owed to the broker
	Loans           // owed to third parties
)

func (a Account) String() string { return [...]string{"balance", "fees", "loans"}[a] }

// An Entry adds to one account of a portfolio, or takes from it if negative.
type Entry struct {
	Portfolio PortfolioID
	Account   Account
	Asset     Asset
	Amount    money.Figure
	Reference string // the bank's or the depository's, if any
}

// amount returns the entry's amount, in ten-thousandths.
func (l *Ledger) amount(e *Entry) (money.Amount, *service.Refusal) {
	step := money.Price(1)
	if l.currency(money.Currency(e.Asset)) != nil {
		step = perUnit / money.Price(money.Currency(e.Asset).Unit())
	}
	n, err := money.ParsePrice(string(e.Amount))
	switch limit := money.Price(money.MaxQty) * perUnit; {
	case !plainAsset.MatchString(string(e.Asset)) || e.Account > Loans:
		return 0, refuse(NotAllowed, "an asset's name is "+plainAssetRule)
	case err != nil || n == 0 || n%step != 0 || n > limit || n < -limit:
		return 0, refuse(BadAmount, `"%.80s" must be a multiple of %s, not zero, and at most 10^14`, e.Amount, step.Format(0))
	}
	return money.Amount(n), nil
}

// Admit returns why an entry may not be made, or nil. The portfolio is nil if it is still to be opened, and
// coming has the prices that are set along with the entry.
func (l *Ledger) Admit(p *Portfolio, e *Entry, coming map[Asset]Quotation) *service.Refusal {
	n, refusal := l.amount(e)
	if refusal != nil {
		return refusal
	}
	p = cmp.Or(p, &Portfolio{id: e.Portfolio, broker: &broker{}})
	a, amount := cmp.Or(l.assets[e.Asset], &asset{name: e.Asset}), units(money.TotalOf(n))
	h := cmp.Or(p.find(a), &holding{})
	switch {
	case h.asset == nil && len(p.holdings) >= maxHoldings:
		return refuse(NotAllowed, "%s has 1,000 assets, the most for one portfolio", p.id)
	case n > 0 && e.Account != Balance && !l.priced(p, a, coming):
		return refuse(Illiquid, "%s has no price, so a debt in it could not be valued", a.name)
	case n > 0:
		return nil
	case e.Account == Balance && p.category != Special:
		return l.allow(p, "withdrawal", a, p.pending(nil), scenario{changes: []change{{a, amount}}})
	case e.Account != Balance && h.account(e.Account).Plus(money.TotalOf(n)).Hi < 0:
		return refuse(BadAmount, "%s owes %s %s in %s, which is less than %s",
			p.id, grouped(units(*h.account(e.Account))), a.name, e.Account, grouped(amount.Neg()))
	}
	return nil
}

// priced reports whether an asset has a worth in drams.
func (l *Ledger) priced(p *Portfolio, a *asset, coming map[Asset]Quotation) bool {
	if !a.currency {
		a = cmp.Or(l.currency(coming[a.name].Currency), p.broker.prices[a].currency)
	}
	return a != nil && a.price > 0
}

func (h *holding) account(a Account) *money.Total {
	return [...]*money.Total{Balance: &h.balance, Fees: &h.fees, Loans: &h.loans}[a]
}

// Book makes an entry that has been admitted, and returns it with its amount as the ledger writes it.
func (l *Ledger) Book(p *Portfolio, e *Entry) Entry {
	n, _ := l.amount(e)
	a := l.asset(e.Asset)
	p.hold(a).account(e.Account).Add(n)
	l.touch(p)
	return Entry{p.id, e.Account, a.name, a.format(money.TotalOf(n)), strings.Clone(e.Reference)}
}

func (a *asset) format(t money.Total) money.Figure {
	if a.currency {
		return money.Figure(units(t).StringFixed(int32(money.Currency(a.name).Decimals())))
	}
	return money.Figure(units(t).String())
}

// Raise sets a portfolio's own rates for an asset. Zero puts one back to its category's.
func (l *Ledger) Raise(p *Portfolio, name Asset, r Rates) *service.Refusal {
	a := l.assets[name]
	if a == nil || a.rank == 0 {
		return refuse(NotAllowed, `"%.80s" has no risk rates to raise: it is not on the liquid list`, name)
	}
	floor := l.floorRates(a, p.category)
	if r.Long != 0 && (r.Long < floor.Long || r.Long > money.Whole) || r.Short != 0 && (r.Short < floor.Short || r.Short > maxRate) {
		return refuse(NotAllowed, "rates may be raised, never lowered: for %s, long from %s%% to 100%% and short from %s%% to 1,000%%",
			a.name, floor.Long, floor.Short)
	}
	p.hold(a).raised = r
	l.touch(p)
	return nil
}

// A Quotation is a broker's price for one unit of collateral.
type Quotation struct {
	Asset    Asset
	Price    money.Price // in Currency
	Currency money.Currency
}

// AdmitPrice returns why a member may not give a price, or nil.
func (l *Ledger) AdmitPrice(member participants.MemberID, q Quotation) *service.Refusal {
	prices := cmp.Or(l.byMember[member], &broker{}).prices
	switch {
	case !plainAsset.MatchString(string(q.Asset)):
		return refuse(NotAllowed, "an asset's name is "+plainAssetRule)
	case l.currency(money.Currency(q.Asset)) != nil:
		return refuse(NotAllowed, "%s is a currency of this market, which sets its price", q.Asset)
	case l.currency(q.Currency) == nil:
		return refuse(NotAllowed, `"%.80s" is not a currency of this market`, q.Currency)
	case q.Price <= 0:
		return refuse(BadAmount, "a price is positive, with at most four decimals")
	case len(prices) >= maxPrices && prices[l.assets[q.Asset]].currency == nil:
		return refuse(NotAllowed, "%s has 100,000 prices, the most for one member", member)
	}
	return nil
}

// Quote sets prices that have been admitted.
func (l *Ledger) Quote(member participants.MemberID, prices ...Quotation) {
	b, moved := l.broker(member), map[*asset]bool{}
	for _, q := range prices {
		a := l.asset(q.Asset)
		b.prices[a], moved[a] = quotation{q.Price, l.currency(q.Currency)}, true
	}
	for _, p := range l.portfolios {
		if p.broker == b && slices.ContainsFunc(p.holdings, func(h holding) bool { return moved[h.asset] }) {
			l.touch(p)
		}
	}
}
