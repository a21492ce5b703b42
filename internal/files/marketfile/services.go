package marketfile

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/files/textfile"
	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

type schedule struct {
	Open, Trading text
	PostTrading   text `toml:"post_trading"`
	Close, Settle text
	Holidays      []text
	WorkingDays   []text `toml:"working_days"`
}

func (s *schedule) read(r *reader) *session.Schedule {
	if s == nil {
		return nil
	}
	r.within = "schedule"
	return &session.Schedule{
		Open:        r.clock(r.need("open", s.Open)),
		Trading:     r.clock(r.need("trading", s.Trading)),
		PostTrading: r.clock(r.need("post_trading", s.PostTrading)),
		Close:       r.clock(r.need("close", s.Close)),
		Settle:      r.clock(r.need("settle", s.Settle)),
		Holidays:    convertAll(r, "holidays", s.Holidays, holiday),
		WorkingDays: convertAll(r, "working_days", s.WorkingDays, textfile.Date),
	}
}

func holiday(written string) (session.Holiday, error) {
	if date, err := textfile.Date(written); err == nil {
		return session.Holiday(date), nil
	}
	return calendar.ParseHoliday(written)
}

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

type marginRules struct {
	Currency, Cutoff text
	Asset            []struct {
		Asset    text
		Fall     text `toml:"fall_percent"`
		Rise     text `toml:"rise_percent"`
		Horizon  text `toml:"horizon_days"`
		Multiple text
	}
	Individuals struct {
		Assets       text
		LesserAssets text `toml:"lesser_assets"`
		DaysAsClient text `toml:"days_as_client"`
		DaysTraded   text `toml:"days_traded"`
	}
}

func (m *marginRules) read(r *reader) *session.MarginRules {
	if m == nil {
		return nil
	}
	r.within = "margin"
	currency := cmp.Or(session.Currency(m.Currency.upper()), money.AMD)
	rules := &session.MarginRules{
		Currency: currency,
		Cutoff:   r.clock("cutoff", cmp.Or(m.Cutoff, text(margin.DefaultCutoff.String()))),
		Individuals: margin.Thresholds{
			Assets:       r.amount("individuals.assets", m.Individuals.Assets, currency),
			LesserAssets: r.amount("individuals.lesser_assets", m.Individuals.LesserAssets, currency),
			DaysAsClient: r.count("individuals.days_as_client", m.Individuals.DaysAsClient),
			DaysTraded:   r.count("individuals.days_traded", m.Individuals.DaysTraded),
		},
	}
	for _, a := range m.Asset {
		r.within = fmt.Sprintf("margin: asset %q", a.Asset)
		rules.Liquid = append(rules.Liquid, session.LiquidAsset{
			Asset:    session.Asset(a.Asset.upper()),
			Fall:     r.percent(r.need("fall_percent", a.Fall)),
			Rise:     r.percent(r.need("rise_percent", a.Rise)),
			Horizon:  r.count("horizon_days", cmp.Or(a.Horizon, "2")),
			Multiple: r.qty("multiple", a.Multiple),
		})
	}
	return rules
}
