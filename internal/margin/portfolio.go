package margin

import (
	"math"
	"math/bits"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/participants"
)

// A PortfolioID is a broker's name for a portfolio. Over FIX it is the Account.
type PortfolioID string

// A ClientID is a broker's name for a client, who has one or more portfolios.
type ClientID string

// A Category is a client's level of risk.
type Category uint8

// The categories.
const (
	Standard Category = iota
	Increased
	Special // exempt from checks, notices and close-out
)

func (c Category) String() string { return [...]string{"standard", "increased", "special"}[c] }

// Settings are what a broker chooses for a portfolio.
type Settings struct {
	Client     ClientID
	Individual bool       // the client is a natural person
	Since      money.Date // when the client came to the broker
	Category   Category
	CloseOnly  bool // only orders that reduce a position are taken
	Manual     bool // close-out waits for the broker's word
}

// A client is what its portfolios share.
type client struct {
	id         ClientID
	individual bool
	since      money.Date
	daysTraded int
	lastTraded money.Date
	fills      int // today
	portfolios []*Portfolio
}

// A Portfolio is one client's positions with one broker.
type Portfolio struct {
	id        PortfolioID
	number    int // its place in the ledger
	ledger    *Ledger
	broker    *broker
	client    *client
	category  Category
	closeOnly bool
	manual    bool
	promoted  bool // it is an individual's, and became increased today
	holdings  []holding

	notified bool // PRR1 is negative, and the client has been told
	negative bool // PRR2 is
	due      *due

	// The rest follows from the above and from the exchange's state, and no event depends on how fresh it is.
	oldest, newest *Order
	stale          bool
	cushion        money.Amount // see [Ledger.watch]; negative for none
	watches        []*watch
}

// ID returns the portfolio's name.
func (p *Portfolio) ID() PortfolioID { return p.id }

// Member returns the portfolio's broker.
func (p *Portfolio) Member() participants.MemberID { return p.broker.id }

func (p *Portfolio) settings() Settings {
	return Settings{p.client.id, p.client.individual, p.client.since, p.category, p.closeOnly, p.manual}
}

// A holding is a portfolio's position in one asset, in ten-thousandths of a unit.
type holding struct {
	asset                           *asset
	balance, unsettled, fees, loans money.Total
	raised                          Rates
}

const (
	quantityScale = 4
	perUnit       = 10_000
	perLuma       = 100
)

// planned returns the planned position: the balance, plus what is due, less what is owed.
func (h *holding) planned() money.Total {
	return h.balance.Plus(h.unsettled).Minus(h.fees).Minus(h.loans)
}

// find returns the portfolio's holding of an asset, or nil. It is valid until another is added.
func (p *Portfolio) find(a *asset) *holding {
	for i := range p.holdings {
		if p.holdings[i].asset == a {
			return &p.holdings[i]
		}
	}
	return nil
}

// hold is find, adding an empty holding where there is none.
func (p *Portfolio) hold(a *asset) *holding {
	if h := p.find(a); h != nil {
		return h
	}
	p.holdings = append(p.holdings, holding{asset: a})
	return &p.holdings[len(p.holdings)-1]
}

func (p *Portfolio) planned(a *asset) decimal.Decimal {
	if h := p.find(a); h != nil {
		return units(h.planned())
	}
	return decimal.Zero
}

// scaled returns n × factor, for an n that is not negative.
func scaled[T money.Qty | money.Amount](n T, factor uint64) money.Total {
	hi, lo := bits.Mul64(uint64(n), factor)
	return money.Total{Hi: int64(hi), Lo: lo}
}

func units(t money.Total) decimal.Decimal { return decimal.NewFromBigInt(t.Big(), -quantityScale) }

func drams(p money.Price) decimal.Decimal { return decimal.New(int64(p), -money.PriceScale) }

func lots(q money.Qty) decimal.Decimal { return decimal.NewFromInt(int64(q)) }

// whole returns d, which is not negative, rounded down and kept far from overflow.
func whole(d decimal.Decimal) int64 {
	return decimal.Min(d, decimal.NewFromInt(math.MaxInt64/4)).IntPart()
}

// An Order is a portfolio's open order. Its price and open quantity are the book's own.
type Order struct {
	*matching.Order
	portfolio    *Portfolio
	asset        *asset
	older, newer *Order
}

// Account returns whose order it is.
func (o *Order) Account() service.Account { return o.portfolio }

// Enter adds an open order in a currency to the portfolio.
func (p *Portfolio) Enter(c money.Currency, order *matching.Order) service.AccountOrder {
	l := p.ledger
	o := l.spare
	if o == nil {
		o = new(Order)
	}
	l.spare = o.newer
	*o = Order{Order: order, portfolio: p, asset: l.currency(c), older: p.newest}
	if p.newest == nil {
		p.oldest = o
	} else {
		p.newest.newer = o
	}
	p.newest = o
	return o
}

// Leave takes out an order that has finished.
func (o *Order) Leave() {
	l := o.portfolio.ledger
	if o.older == nil {
		o.portfolio.oldest = o.newer
	} else {
		o.older.newer = o.newer
	}
	if o.newer == nil {
		o.portfolio.newest = o.older
	} else {
		o.newer.older = o.older
	}
	o.newer, l.spare = l.spare, o
}

// Fill books a trade of the order, as unsettled.
func (o *Order) Fill(qty money.Qty, paid money.Amount) {
	p := o.portfolio
	p.book(o.asset, o.Side, qty, paid)
	c, l := p.client, p.ledger
	c.fills++
	if c.lastTraded != l.date {
		c.lastTraded, c.daysTraded = l.date, c.daysTraded+1
	}
	if p.cushion < 0 {
		l.touch(p)
	}
}

func (p *Portfolio) book(currency *asset, side matching.Side, qty money.Qty, paid money.Amount) {
	gets, gives := currency, p.ledger.dram
	got, given := scaled(qty, perUnit), scaled(paid, perLuma)
	if side == matching.Sell {
		gets, gives, got, given = gives, gets, given, got
	}
	h := p.hold(gets)
	h.unsettled = h.unsettled.Plus(got)
	h = p.hold(gives)
	h.unsettled = h.unsettled.Minus(given)
}
