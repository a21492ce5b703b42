package venue

import (
	"errors"
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Genesis founds the exchange. It enters through the log, so replicas cannot differ in configuration.
// Every node may propose one: the first counts.
type Genesis struct {
	CompID    string
	Market    session.Market
	Access    []link.Access // a trader of the market that has none here cannot log on
	Logins    []Login
	Edition   edition.Edition
	Approvals bool // They are on from the start, which takes two operators among the logins.
}

// Command returns the genesis as a command for the log.
func (g *Genesis) Command() ([]byte, error) {
	if g.CompID == "" {
		return nil, errors.New("the exchange needs a CompID")
	}
	if _, err := session.NewAt(g.Market, g.Edition); err != nil {
		return nil, err
	}
	for _, l := range g.Logins {
		if !loginName.MatchString(l.Name) {
			return nil, fmt.Errorf("%.80q: %s", l.Name, loginNameRule)
		}
	}
	if g.Approvals && g.Edition < edition.Second {
		return nil, catalog.TooNew("a second operator's approval", edition.Second, g.Edition)
	}
	c := wire.Writer([]byte{genesisCommand})
	g.code(&c)
	if c.Needs() > g.Edition {
		return nil, catalog.TooNew("a trader's weekly_reset or custom_tags", c.Needs(), g.Edition)
	}
	return c.Buffer(), c.Err()
}

func (g *Genesis) code(c *wire.Coder) {
	wire.String(c, &g.CompID)
	market, err := g.Market.AppendBinary(nil)
	wire.Bytes(c, &market)
	if c.Reading() {
		err = g.Market.UnmarshalBinary(market)
	}
	if err != nil {
		c.Fail(err)
	}
	wire.Slice(c, &g.Access, codeAccess)
	wire.Slice(c, &g.Logins, wire.Framed)
	codeEdition(c, &g.Edition)
	if c.Added(edition.Second, g.Approvals) {
		wire.Bool(c, &g.Approvals)
	}
}

func codeAccess(c *wire.Coder, a *link.Access) {
	f := c.Begin()
	wire.String(c, &a.Trader)
	wire.String(c, &a.PasswordHash)
	wire.Int(c, &a.RateLimit)
	wire.Bool(c, &a.DropCopy)
	wire.Bool(c, &a.CancelOnDisconnect)
	wire.Int(c, &a.Grace)
	wire.Bool(c, &a.DailyReset)
	wire.Int(c, &a.ResetAt)
	if c.Added(edition.Second, a.Weekly || a.CustomTags || a.CertificatesFrom != 0) {
		wire.Bool(c, &a.Weekly)
		wire.Int(c, &a.ResetDay)
		wire.Bool(c, &a.CustomTags)
		wire.Int(c, &a.CertificatesFrom)
	}
	c.End(f)
}

func (v *Venue) found(data []byte) error {
	if v.exchange != nil {
		return nil
	}
	var g Genesis
	c := wire.Reader(data)
	g.code(&c)
	if c.Finish() != nil {
		return unreadable(c.Err())
	}
	x, err := session.NewAt(g.Market, g.Edition)
	if err != nil {
		return fmt.Errorf("founding the exchange: %w", err)
	}
	v.exchange, v.compID, v.logins = x, g.CompID, g.Logins
	v.indexLogins()
	v.enrolAll(&g.Market)
	for _, access := range g.Access {
		if t := v.byID[access.Trader]; t != nil {
			v.setAccess(t, access)
		}
	}
	v.journal.begin(journal.Header{Day: 1, Opening: x.Snapshot().State})
	if g.Approvals {
		v.setApprovals(byItself, &session.SetApprovals{On: true})
	}
	return v.startTally()
}
