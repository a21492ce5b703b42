// Package margin keeps brokers' client portfolios: their planned positions, what those are worth and what margin
// they need, whether an order may be added, and what must be closed when a price moves against one.
//
// A [Ledger] is the arithmetic and the books. A [Supervisor] keeps it up with the exchange, and sends the orders of
// close-outs. Every figure is an exact decimal, and there is no clock or I/O.
package margin

import (
	"errors"
	"regexp"
	"slices"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
)

// An Asset is one of the market's currencies, or collateral that the broker prices, such as a security.
type Asset string

var plainAsset = regexp.MustCompile(`^[A-Z0-9][A-Z0-9_.-]{0,31}$`)

const plainAssetRule = "1 to 32 capital letters, digits, dots, hyphens or underscores"

// Rules are the parameters that all brokers share.
type Rules struct {
	Currency    money.Currency // in which portfolios are valued
	Cutoff      calendar.Clock
	Liquid      []Liquid // most liquid first
	Individuals Thresholds
	Sets        []Set
}

// DefaultCutoff is the cutoff where the market names none.
const DefaultCutoff calendar.Clock = 16 * 60 * 60

// A Liquid is an entry in the liquid list.
type Liquid struct {
	Asset      Asset
	Fall, Rise money.Percent // how far its price may move within the horizon
	Horizon    int           // in trading days
	Multiple   money.Qty     // to which a long position is rounded down; zero for none
	Rank       int           // close-out takes the lowest first; zero for its place in the list
	Collar     money.Percent // how far from the mark a close-out may trade; zero for a quarter of the increased rate
}

// Thresholds say when an individual may have the increased category: with Assets, or with LesserAssets and enough
// days. They are in the rules' currency, and a zero amount closes that way in.
type Thresholds struct {
	Assets, LesserAssets     money.Amount
	DaysAsClient, DaysTraded int
}

// Check returns what is wrong with the rules, if anything, naming the market file's key.
func (r *Rules) Check() error {
	if !r.Cutoff.Valid() {
		return errors.New("cutoff must be from 00:00 to 24:00")
	}
	if t := r.Individuals; t.Assets < 0 || t.LesserAssets < 0 || t.DaysAsClient < 0 || t.DaysTraded < 0 {
		return errors.New("individuals: a threshold must not be negative")
	}
	for i, l := range r.Liquid {
		err := l.check()
		if l.Asset == Asset(r.Currency) {
			err = errors.New("portfolios are valued in it, so it is liquid already and has no risk rates")
		} else if slices.ContainsFunc(r.Liquid[:i], func(other Liquid) bool { return other.Asset == l.Asset }) {
			err = errors.New("it is listed twice")
		}
		if err != nil {
			return letters.Errorf("asset %q: %w", l.Asset, err)
		}
	}
	return r.checkSets()
}

func (l *Liquid) check() error {
	switch {
	case !plainAsset.MatchString(string(l.Asset)):
		return errors.New("asset must be " + plainAssetRule)
	case l.Fall <= 0 || l.Fall >= money.Whole:
		return errors.New("fall_percent must be above 0 and below 100")
	case l.Rise <= 0 || l.Rise > money.Whole:
		return errors.New("rise_percent must be above 0 and at most 100")
	case l.Horizon < 1 || l.Horizon > 365:
		return errors.New("horizon_days must be from 1 to 365")
	case l.Multiple < 0 || l.Multiple > money.MaxQty:
		return errors.New("multiple must be from 1 to 10^14")
	case l.Rank < 0 || l.Rank > maxPrices:
		return errors.New("rank must be from 1 to 100,000")
	case l.Collar < 0 || l.Collar > money.Whole:
		return errors.New("collar_percent must be above 0 and at most 100")
	}
	return nil
}

// Clone returns a copy that shares nothing, or nil for nil.
func (r *Rules) Clone() *Rules {
	if r == nil {
		return nil
	}
	clone := *r
	clone.Liquid, clone.Sets = slices.Clone(r.Liquid), slices.Clone(r.Sets)
	for i := range clone.Sets {
		clone.Sets[i].Members = slices.Clone(r.Sets[i].Members)
	}
	return &clone
}

// Code writes or reads the rules.
func (r *Rules) Code(c *wire.Coder) {
	wire.String(c, &r.Currency)
	wire.Int(c, &r.Cutoff)
	wire.Slice(c, &r.Liquid, func(c *wire.Coder, l *Liquid) {
		f := c.Begin()
		wire.String(c, &l.Asset)
		wire.Int(c, &l.Fall)
		wire.Int(c, &l.Rise)
		wire.Int(c, &l.Horizon)
		wire.Int(c, &l.Multiple)
		if c.Added(edition.Second, l.Rank != 0 || l.Collar != 0) {
			wire.Int(c, &l.Rank)
			wire.Int(c, &l.Collar)
		}
		c.End(f)
	})
	wire.Int(c, &r.Individuals.Assets)
	wire.Int(c, &r.Individuals.LesserAssets)
	wire.Int(c, &r.Individuals.DaysAsClient)
	wire.Int(c, &r.Individuals.DaysTraded)
	if c.Added(edition.Second, len(r.Sets) > 0) {
		wire.Slice(c, &r.Sets, codeSet)
	}
}
