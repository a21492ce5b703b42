package admin

import (
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// A Programme is a market-maker programme as the next day will have it, under the market file's keys.
type Programme struct {
	ID            session.ProgrammeID    `json:"id"`
	Instrument    session.Symbol         `json:"instrument"`
	Group         session.ProgrammeGroup `json:"group,omitempty"`
	Makers        []session.MemberID     `json:"makers"`
	Traders       []session.TraderID     `json:"traders,omitempty"`
	Windows       []WindowTerms          `json:"windows"`
	AllowedMisses int                    `json:"allowed_misses"`
	RebateShare   session.Figure         `json:"rebate_share"`
	BasePay       session.Figure         `json:"base_pay"`
	FullPay       session.Figure         `json:"full_pay"`
}

// WindowTerms are what a window asks outside a volatile period, whether they are its own or its programme's.
type WindowTerms struct {
	Window    string         `json:"window"`
	Weekdays  []string       `json:"weekdays,omitempty"`
	Spread    session.Figure `json:"spread_percent"`
	MinSpread session.Figure `json:"min_spread"`
	MinQty    session.Qty    `json:"min_qty"`
	Minimum   session.Figure `json:"min_presence_percent"`
	Full      session.Figure `json:"full_presence_percent"`
}

// programmes returns those of the chosen members, with no other member's name or traders.
func (c *call) programmes() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	market, programmes := c.standingData(), []Programme{}
	for _, p := range market.Programmes {
		shown := Programme{
			ID: p.ID, Instrument: p.Instrument, Group: p.Group,
			AllowedMisses: p.AllowedMisses, RebateShare: session.Figure(p.RebateShare.String()),
			BasePay: session.Figure(p.BasePay.Format(money.AMD)), FullPay: session.Figure(p.FullPay.Format(money.AMD)),
		}
		for _, m := range chosen {
			if slices.Contains(p.Makers, m.ID) {
				named := slices.DeleteFunc(slices.Clone(m.Traders), func(id session.TraderID) bool { return !slices.Contains(p.Traders, id) })
				shown.Makers, shown.Traders = append(shown.Makers, m.ID), append(shown.Traders, named...)
			}
		}
		for i, w := range p.Windows {
			t := p.TermsOf(i)
			shown.Windows = append(shown.Windows, WindowTerms{
				w.String(), t.Weekdays.Names(), percentOf(t.Spread), session.Figure(t.MinSpread.Format(market.Decimals(p.Instrument))),
				t.MinQty, percentOf(t.MinPresence), percentOf(t.FullPresence),
			})
		}
		if shown.Makers != nil {
			programmes = append(programmes, shown)
		}
	}
	return programmes, nil
}
