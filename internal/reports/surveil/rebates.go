package surveil

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/calendar"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/session"
)

// notePresence keeps a maker's result. One that follows a cancelled trade replaces the first.
func (d *Day) notePresence(p session.WindowResult) {
	d.presences = append(slices.DeleteFunc(d.presences, func(old session.WindowResult) bool {
		return old.Programme == p.Programme && old.Member == p.Member && old.Window == p.Window
	}), p)
}

// rebateOn returns the rebates that some trades earn their takers, in drams and before the month's cap.
// Until the day closes no maker's index is known, so it returns the most that they can earn, and says so.
func (v *view) rebateOn(trades []*trade) (rebate decimal.Decimal, atMost bool) {
	d := v.day
	for _, p := range d.programmes {
		if p.Instrument != v.Symbol {
			continue
		}
		results := slices.DeleteFunc(slices.Clone(d.presences), func(r session.WindowResult) bool { return r.Programme != p.ID })
		if len(d.presences) == 0 {
			results, atMost = fullPresence(&p), true
		}
		for _, result := range results {
			fees := v.takersFees(trades, &p, result.Member, result.Window)
			if atMost || fees.Big().Cmp(result.Fees.Big()) < 0 {
				result.Fees = fees
			}
			earned := marketmaking.Rewards([]session.WindowResult{result})[0].Rebate
			rebate = rebate.Add(decimal.NewFromBigInt(earned.Big(), -int32(money.AMD.Decimals())))
		}
	}
	return rebate, atMost
}

func fullPresence(p *session.Programme) (results []session.WindowResult) {
	for _, maker := range p.Makers {
		for _, w := range p.Windows {
			results = append(results, session.WindowResult{
				Programme: p.ID, Member: maker, Window: w, Present: calendar.Second * session.Time(w.To-w.From), Terms: p.Terms,
			})
		}
	}
	return results
}

func (v *view) takersFees(trades []*trade, p *session.Programme, maker session.MemberID, w session.Window) (fees money.Total) {
	zone, date := v.day.market.Zone, v.day.date
	for _, t := range trades {
		own := t.taker().member.id == maker && (len(p.Traders) == 0 || slices.Contains(p.Traders, t.taker().trader))
		if t.onBook() && own && zone.At(date, w.From) <= t.time && t.time < zone.At(date, w.To) {
			fees.Add(t.fee)
		}
	}
	return fees
}
