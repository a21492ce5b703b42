package marketfile

import (
	"cmp"
	"fmt"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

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
