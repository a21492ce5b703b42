package surveil

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/matching"
	"github.com/luma-fx/luma/session"
)

// A trip is the laps that the same members made, one soon after another.
type trip struct {
	members []*member
	legs    lap
	laps    int
	split   bool // a lap had more legs than members
}

// roundTrips looks among the large and the addressed legs first, so that the day's other trades cannot hide their laps.
// It ends with the addressed alone, whose laps a chance one of the same members may have joined.
func (v *view) roundTrips() (alerts []Alert) {
	all := v.legs()
	matched := matchesAmong(all)
	plain := slices.DeleteFunc(slices.Clone(all), func(l *leg) bool {
		t := l.first()
		return !t.addressed && (!l.matched() || !v.large(2*l.qty, t.limits))
	})
	addressed := slices.DeleteFunc(slices.Clone(plain), func(l *leg) bool { return !l.first().addressed })
	for _, legs := range [][]*leg{plain, all, addressed} {
		legs = slices.DeleteFunc(slices.Clone(legs), func(l *leg) bool { return l.spent })
		for _, tr := range tripsOf(lapsIn(legs)) {
			if v.noAccident(tr, matched) {
				alerts = append(alerts, v.tripAlert(tr))
				continue
			}
			for _, l := range tr.legs {
				l.spent = false
			}
		}
	}
	return alerts
}

func tripsOf(laps []lap) (trips []*trip) {
	latest := map[[3]*member]*trip{}
	for _, p := range laps {
		var key [3]*member
		members := p.members()
		copy(key[:], members)
		tr, start := latest[key], p[0].first()
		if tr == nil || !last(tr.legs).first().within(start.moment, minutes(start.limits.RoundTripMinutes), lapTrades) {
			tr = &trip{members: members}
			trips, latest[key] = append(trips, tr), tr
		}
		tr.legs, tr.laps, tr.split = append(tr.legs, p...), tr.laps+1, tr.split || len(p) > len(members)
	}
	for _, tr := range trips {
		slices.SortFunc(tr.legs, inSequence)
	}
	return trips
}

func (v *view) tripAlert(tr *trip) Alert {
	trades := tr.legs.trades()
	a := v.alert(RoundTrip, uint64(trades[0].number), last(trades).moment, tr.members...)
	a.addTrades(trades...)
	var fees money.Total
	var largestNet session.Qty
	net := map[*member]session.Qty{}
	for _, t := range trades {
		fees.Add(t.fee)
		fees.Add(t.fee)
		net[t.member(session.Buy)] += t.qty
		net[t.member(session.Sell)] -= t.qty
	}
	for _, qty := range net {
		largestNet = max(largestNet, qty, -qty)
	}
	_, volume := sum(trades)
	rebate, atMost := v.rebateOn(trades)
	a.Figures = map[string]session.Figure{
		"volume": count(volume), "volume_percent": share(volume, v.volume), "laps": count(tr.laps), "largest_net": count(largestNet),
		"seconds": trades[0].secondsTo(last(trades).moment), "fees": session.Figure(fees.Format(money.AMD)), "rebates": drams(rebate),
	}
	flat := "flat"
	if largestNet > 0 {
		flat = sentence("within %v of flat", largestNet)
	}
	a.Text = sentence("%v passed %v round in %s, %v%% of the day's volume, and ended %s. ",
		a.Members, volume/session.Qty(len(tr.members)), counted(len(trades), "trade"), a.Figures["volume_percent"], flat)
	a.Gain = drams(rebate.Add(v.tellVWAP(&a, tr, trades)))
	switch {
	case rebate.IsZero():
		a.Text += sentence(" It earned no rebate, and cost %v AMD in fees.", a.Figures["fees"])
	case atMost:
		a.Text += sentence(" It earns up to %v AMD in makers' rebates, for %v AMD in fees.", a.Figures["rebates"], a.Figures["fees"])
	default:
		a.Text += sentence(" It earned %v AMD in makers' rebates, for %v AMD in fees.", a.Figures["rebates"], a.Figures["fees"])
	}
	return a
}

// tellVWAP says what the trades did to the VWAP, and returns what the members gained by that in post-trading.
func (v *view) tellVWAP(a *Alert, tr *trip, trades []*trade) (gain decimal.Decimal) {
	own, _ := sum(slices.DeleteFunc(slices.Clone(trades), func(t *trade) bool { return t.post }))
	rest := matching.Tally{Volume: v.tally.Volume.Minus(own.Volume), Turnover: v.tally.Turnover.Minus(own.Turnover)}
	with, without := v.tally.VWAP(v.Tick), rest.VWAP(v.Tick)
	a.Figures["vwap"] = v.figure(with)
	if without == 0 {
		a.Text += sentence("It alone made the VWAP, %v.", v.figure(with))
		return gain
	}
	a.Figures["vwap_without"] = v.figure(without)
	if with == without {
		a.Text += sentence("It left the VWAP at %v.", v.figure(with))
		return gain
	}
	a.Text += sentence("It moved the VWAP from %v to %v", v.figure(without), v.figure(with))
	for _, t := range v.standing[len(v.trading):] {
		for _, o := range t.orders {
			if slices.Contains(tr.members, o.member) {
				gain = gain.Add(worth(sign(o.side)*t.qty, without-with))
			}
		}
	}
	if !gain.IsZero() {
		a.Figures["post_trading_gain"] = drams(gain)
		a.Text += sentence(", by which they gained %v AMD in post-trading", drams(gain))
	}
	a.Text += "."
	return gain
}
