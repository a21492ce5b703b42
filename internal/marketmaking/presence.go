package marketmaking

import (
	"math/big"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/participants"
)

// A Presence is one maker's result in one window of one day, with the terms that held then.
type Presence struct {
	Date      money.Date
	Programme ProgrammeID
	Member    participants.MemberID
	Window    Window
	Present   calendar.Time // for how long
	Fees      money.Total   // on the window's book trades in which its order was the incoming one
	Volatile  bool
	Misses    int // of this window in the month so far
	Terms

	Group      GroupID
	Capped     bool        // its rebate is under the cap, which edition 1 did not have
	SharedFees money.Total // the part of Fees that an earlier programme counts too
}

func (p *Presence) post() post { return post{p.Programme, p.Member, p.Window} }

func (p *Presence) tooManyMisses() bool { return p.Misses > p.AllowedMisses }

func fraction(p money.Percent) *big.Rat { return big.NewRat(int64(p), int64(money.Whole)) }

func (p *Presence) share() *big.Rat {
	return big.NewRat(int64(p.Present), int64(max(p.Window.Length(), 1)))
}

// Miss reports whether the presence is below the minimum.
func (p *Presence) Miss() bool { return p.share().Cmp(fraction(p.MinPresence)) < 0 }

func (p *Presence) index() *big.Rat {
	share := p.share()
	switch {
	case share.Cmp(fraction(p.FullPresence)) >= 0:
		return big.NewRat(1, 1)
	case p.Miss():
		return big.NewRat(-1, 1)
	}
	share.Quo(share.Sub(share, fraction(p.MinPresence)), fraction(p.FullPresence-p.MinPresence))
	fifth := big.NewInt(5)
	return share.SetFrac(new(big.Int).Exp(share.Num(), fifth, nil), new(big.Int).Exp(share.Denom(), fifth, nil))
}

// Percent returns the share of the window for which the maker was present, to two decimals.
func (p *Presence) Percent() money.Figure {
	share := p.share()
	return money.Figure(share.Mul(share, big.NewRat(100, 1)).FloatString(2))
}

// Index returns the index, from −1 to 1, to four decimals.
func (p *Presence) Index() money.Figure { return money.Figure(p.index().FloatString(4)) }

// Code writes or reads the result.
func (p *Presence) Code(c *wire.Coder) {
	wire.Int(c, &p.Date)
	wire.String(c, &p.Programme)
	wire.String(c, &p.Member)
	codeWindow(c, &p.Window)
	wire.Int(c, &p.Present)
	wire.Wide(c, &p.Fees)
	wire.Bool(c, &p.Volatile)
	wire.Int(c, &p.Misses)
	codeTerms(c, &p.Terms)
	if c.Added(edition.Second, p.Group != "" || p.Capped || !p.SharedFees.IsZero()) {
		wire.String(c, &p.Group)
		wire.Bool(c, &p.Capped)
		wire.Wide(c, &p.SharedFees)
	}
}
