package marketfile

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

type programme struct {
	ID, Instrument  text
	Makers, Windows []text
	Spread          text `toml:"spread_percent"`
	MinSpread       text `toml:"min_spread"`
	MinQty          text `toml:"min_qty"`
	MinPresence     text `toml:"min_presence_percent"`
	FullPresence    text `toml:"full_presence_percent"`
	AllowedMisses   text `toml:"allowed_misses"`
	RebateShare     text `toml:"rebate_share"`
	BasePay         text `toml:"base_pay"`
	FullPay         text `toml:"full_pay"`
	Volatility      *struct {
		Threshold    text `toml:"threshold_percent"`
		Days         text
		SpreadFactor text `toml:"spread_factor"`
		QtyFactor    text `toml:"qty_factor"`
	}
}

func (p *programme) read(r *reader) session.Programme {
	r.within = fmt.Sprintf("programme %q", p.ID)
	r.need("id", p.ID)
	r.need("instrument", p.Instrument)
	read := session.Programme{
		ID:         session.ProgrammeID(p.ID),
		Instrument: session.Symbol(p.Instrument.upper()),
		Makers:     convertAll(r, "makers", p.Makers, func(id string) (session.MemberID, error) { return session.MemberID(id), nil }),
		Windows:    convertAll(r, "windows", p.Windows, marketmaking.ParseWindow),
		Spread:     r.percent(r.need("spread_percent", p.Spread)),
		MinSpread:  r.price("min_spread", p.MinSpread),
		MinQty:     r.qty(r.need("min_qty", p.MinQty)),
		Terms: session.ProgrammeTerms{
			MinPresence:   r.percent(r.need("min_presence_percent", p.MinPresence)),
			FullPresence:  r.percent(r.need("full_presence_percent", p.FullPresence)),
			AllowedMisses: r.count(r.need("allowed_misses", p.AllowedMisses)),
			RebateShare:   r.factor("rebate_share", p.RebateShare),
			BasePay:       r.amount("base_pay", p.BasePay, money.AMD),
			FullPay:       r.amount("full_pay", p.FullPay, money.AMD),
		},
	}
	if v := p.Volatility; v != nil {
		read.Volatility = &session.Volatility{
			Threshold:    r.percent(r.need("volatility.threshold_percent", v.Threshold)),
			Days:         r.count(r.need("volatility.days", v.Days)),
			SpreadFactor: r.factor("volatility.spread_factor", cmp.Or(v.SpreadFactor, "1")),
			QtyFactor:    r.factor("volatility.qty_factor", cmp.Or(v.QtyFactor, "1")),
		}
	}
	return read
}
