package margin

import (
	"math"
	"math/bits"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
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
	CloseOnly  bool         // only orders that reduce a position are taken
	Manual     bool         // close-out waits for the broker's word
	Sets       bool         // it is margined by the market's sets
	Target     money.Figure // what close-out brings PRR1 or PRR2 up to, if more than zero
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
	history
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
	sets      bool
	target    money.Figure
	promoted  bool // it is an individual's, and became increased today
	holdings  []holding

	notified bool // PRR1 is negative, and the client has been told
	negative bool // PRR2 is
	deficit  bool // its value is, and the alarm has been raised
	paidIn   bool // a deposit has made PRR2 positive since it was last judged
	due      *due

	// The rest follows from the above and from the exchange's state, and no event depends on how fresh it is.
	oldest, newest *Order
	stale, suspect bool
	cushion        money.Amount // see [Ledger.watch]; negative for none
	watches        []*watch
}

// ID returns the portfolio's name.
func (p *Portfolio) ID() PortfolioID { return p.id }

// Member returns the portfolio's broker.
func (p *Portfolio) Member() participants.MemberID { return p.broker.id }

// Individual reports whether the portfolio's client is a natural person.
func (p *Portfolio) Individual() bool { return p.client.individual }

func (p *Portfolio) settings() Settings {
	return Settings{p.client.id, p.client.individual, p.client.since, p.category, p.closeOnly, p.manual, p.sets, p.target}
}

// A holding is a portfolio's position in one asset, in ten-thousandths of a unit.
type holding struct {
	asset                           *asset
	balance, unsettled, fees, loans money.Total
	raised                          Rates
	cost                            money.Price // of a currency: the mean price at which the position was built
	variation                       money.Total // of a currency: the unpaid variation margin of the futures that are priced in it
	unpaid                          money.Total // of a future, whose balance is its contracts: its own part of that
}

const (
	quantityScale = 4
	perUnit       = 10_000
	perLuma       = 100
)

// planned returns the planned position: the balance, plus what is due, less what is owed.
func (h *holding) planned() money.Total {
	return h.balance.Plus(h.unsettled).Plus(h.variation).Minus(h.fees).Minus(h.loans)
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

func negated(t money.Total) money.Total { return money.Total{}.Minus(t) }

func units(t money.Total) decimal.Decimal { return decimal.NewFromBigInt(t.Big(), -quantityScale) }

func drams(p money.Price) decimal.Decimal { return decimal.New(int64(p), -money.PriceScale) }

// exact returns a figure that is valid, or zero for none.
func exact(f money.Figure) decimal.Decimal {
	if f == "" {
		return decimal.Zero
	}
	return decimal.RequireFromString(string(f))
}

func lots(q money.Qty) decimal.Decimal { return decimal.NewFromInt(int64(q)) }

// whole returns d, which is not negative, rounded down and kept far from overflow.
func whole(d decimal.Decimal) int64 {
	return decimal.Min(d, decimal.NewFromInt(math.MaxInt64/4)).IntPart()
}
