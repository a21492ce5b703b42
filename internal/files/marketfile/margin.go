package marketfile

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/luma-fx/luma/internal/margin"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

type marginRules struct {
	Currency, Cutoff text
	Asset            []struct {
		Asset          text
		Fall           text `toml:"fall_percent"`
		Rise           text `toml:"rise_percent"`
		Horizon        text `toml:"horizon_days"`
		Multiple, Rank text
		Collar         text `toml:"collar_percent"`
	}
	Set []struct {
		Indicator text
		Members   []struct {
			Asset, Against text
			Basis          text `toml:"basis_percent"`
			Share          text `toml:"share_percent"`
		}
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
		liquid := session.LiquidAsset{
			Asset:    session.Asset(a.Asset.upper()),
			Fall:     r.percent(r.need("fall_percent", a.Fall)),
			Rise:     r.percent(r.need("rise_percent", a.Rise)),
			Horizon:  r.count("horizon_days", cmp.Or(a.Horizon, "2")),
			Multiple: r.qty("multiple", a.Multiple),
			Rank:     r.count("rank", a.Rank),
			Collar:   r.percent("collar_percent", a.Collar),
		}
		// A zero would be taken for the default, which is not what its writer meant.
		if a.Rank != "" && liquid.Rank == 0 {
			r.fail("rank", errors.New("it counts from 1"))
		}
		if a.Collar != "" && liquid.Collar == 0 {
			r.fail("collar_percent", errors.New("it must be above 0"))
		}
		rules.Liquid = append(rules.Liquid, liquid)
	}
	for _, s := range m.Set {
		r.within = fmt.Sprintf("margin: set %q", s.Indicator)
		r.need("indicator", s.Indicator)
		set := session.DependentSet{Indicator: session.Asset(s.Indicator.upper())}
		for _, a := range s.Members {
			r.need("members.asset", a.Asset)
			set.Members = append(set.Members, session.DependentAsset{
				Asset:   session.Asset(a.Asset.upper()),
				Basis:   r.percent("basis_percent", a.Basis),
				Share:   r.percent("share_percent", cmp.Or(a.Share, "100")),
				Against: r.yes("against", a.Against),
			})
		}
		rules.Sets = append(rules.Sets, set)
	}
	return rules
}
