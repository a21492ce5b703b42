package margin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// A Ledger holds every broker's portfolios.
type Ledger struct {
	edition     edition.Edition
	rules       Rules
	assets      map[Asset]*asset
	currencies  []*asset // the dram first
	dram, base  *asset
	leanings    leaning     // in how many ways the sets can lean
	repricings  uint64      // changes with any currency's price
	closingRate money.Price // the base's price when the last day ended

	brokers    []*broker
	byMember   map[participants.MemberID]*broker
	portfolios []*Portfolio
	due        []*Portfolio // by number
	revision   uint64       // changes with any portfolio that is due

	date       money.Date
	pastCutoff bool // and so it stays until the next day opens

	stale    []*Portfolio
	suspects []*Portfolio // whose orders or value need a look when the command ends
	deficits int          // how many portfolios have one
	alerts   []Alert
	spare    *Order
}

// An asset is what the ledger knows of an Asset, whoever holds it.
type asset struct {
	name     Asset
	place    int // in the liquid list, from 1; zero if it is not there
	rank     int
	rates    [Special + 1]Rates
	multiple money.Qty
	collar   money.Percent
	sets     []membership

	// Of a currency alone:
	currency         bool
	price            money.Price
	lot              money.Qty // its instrument's multiple
	floors, ceilings limits
}

type broker struct {
	id         participants.MemberID
	portfolios map[PortfolioID]*Portfolio
	clients    map[ClientID]*client
	prices     map[*asset]quotation
	notices    NoticeNumber
	terms
}

// NewLedger returns a ledger with no portfolios, and no currency but the dram. The rules have been checked.
func NewLedger(rules *Rules, e edition.Edition) *Ledger {
	l := &Ledger{edition: e, assets: map[Asset]*asset{}, byMember: map[participants.MemberID]*broker{}, pastCutoff: true}
	l.SetPrice(money.AMD, money.Dram)
	l.dram = l.currencies[0]
	l.SetRules(rules)
	return l
}

// SetRules replaces the rules with others that have been checked.
func (l *Ledger) SetRules(rules *Rules) {
	for _, old := range l.rules.Liquid {
		a := l.asset(old.Asset)
		a.place, a.multiple, a.sets = 0, 0, nil
	}
	if rules.Currency != l.rules.Currency {
		l.closingRate = 0
	}
	l.rules, l.base = *rules.Clone(), l.asset(Asset(rules.Currency))
	for i, entry := range rules.Liquid {
		a, increased := l.asset(entry.Asset), entry.Rates(Increased)
		a.place, a.rank, a.multiple, a.collar = i+1, cmp.Or(entry.Rank, i+1), entry.Multiple, entry.Collar
		a.rates = [...]Rates{Standard: entry.Rates(Standard), Increased: increased, Special: increased}
	}
	l.adoptSets(rules.Sets)
	l.touchAll()
}

// upgrade brings an idle ledger to a later edition, and gives it what the earlier one did not keep.
func (l *Ledger) upgrade(to edition.Edition) {
	was := l.edition
	l.edition = to
	if !edition.GuardedCloseOut.In(was) {
		l.assumeCosts()
	}
	if !edition.SeasonedIndividuals.In(was) {
		l.assumeDaysTraded()
		l.noteAssets()
	}
}

// asset returns the ledger's record of an asset, making one if need be. Having one changes no figure.
func (l *Ledger) asset(name Asset) *asset {
	a := l.assets[name]
	if a == nil {
		a = &asset{name: Asset(strings.Clone(string(name)))}
		l.assets[a.name] = a
	}
	return a
}

// currency returns one of the market's currencies, or nil.
func (l *Ledger) currency(c money.Currency) *asset {
	for _, a := range l.currencies {
		if a.name == Asset(c) {
			return a
		}
	}
	return nil
}

// SetPrice gives a currency's price in drams, or zero while it has none. The first call makes it a currency.
func (l *Ledger) SetPrice(c money.Currency, price money.Price) {
	a := l.currency(c)
	if a == nil {
		a = l.asset(Asset(c))
		a.currency, l.currencies = true, append(l.currencies, a)
		l.touchAll()
	}
	if a.price != price {
		a.price = price
		l.repricings++
	}
	l.wake(&a.floors, -price)
	l.wake(&a.ceilings, price)
}

// Portfolio returns a member's portfolio, or nil. It also reports whether the member has any.
func (l *Ledger) Portfolio(member participants.MemberID, id PortfolioID) (p *Portfolio, broker bool) {
	b := l.byMember[member]
	if b == nil {
		return nil, false
	}
	return b.portfolios[id], len(b.portfolios) > 0
}

func (l *Ledger) broker(member participants.MemberID) *broker {
	b := l.byMember[member]
	if b == nil {
		b = &broker{
			id:         member,
			portfolios: map[PortfolioID]*Portfolio{}, clients: map[ClientID]*client{}, prices: map[*asset]quotation{},
		}
		l.brokers, l.byMember[member] = append(l.brokers, b), b
	}
	return b
}

// touch has a portfolio valued again by the next review.
func (l *Ledger) touch(p *Portfolio) {
	if !p.stale {
		p.stale, p.cushion, l.stale = true, -1, append(l.stale, p)
	}
}

func (l *Ledger) touchAll() {
	for _, p := range l.portfolios {
		l.touch(p)
	}
}

// Review values the portfolios whose standing may have changed, and returns all that there is to announce.
// The slice is valid until the ledger is next changed.
func (l *Ledger) Review() []Alert {
	if len(l.stale) > 0 {
		slices.SortFunc(l.stale, byNumber)
		for _, p := range l.stale {
			v := l.value(p, nil)
			l.judge(p, v)
			l.watch(p, v)
			p.stale = false
		}
		l.stale = l.stale[:0]
	}
	alerts := l.alerts
	l.alerts = alerts[:0]
	return alerts
}

func byNumber(a, b *Portfolio) int { return a.number - b.number }

// Brokers returns the members that have a portfolio or a price in the ledger.
func (l *Ledger) Brokers() (members []participants.MemberID) {
	for _, b := range l.brokers {
		members = append(members, b.id)
	}
	return members
}
