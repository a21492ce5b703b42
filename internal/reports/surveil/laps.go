package surveil

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/session"
)

// A leg is what one member took of another's order, where that was at least half of it, or an addressed deal.
type leg struct {
	seller, buyer *member
	qty           session.Qty
	trades        []*trade
	spent         bool // on a lap
}

func (l *leg) first() *trade { return l.trades[0] }

func inSequence(a, b *leg) int { return cmp.Compare(a.first().number, b.first().number) }

// matched reports whether two orders of about one size met.
func (l *leg) matched() bool {
	t := l.first()
	return alike(l.qty, t.resting().qty, t.limits.Flat) && alike(l.qty, t.taker().qty, t.limits.Flat)
}

func (v *view) legs() (legs []*leg) {
	type taking struct {
		resting *order
		taker   *member
	}
	open := map[taking]*leg{}
	for _, t := range v.standing {
		resting := t.resting()
		if 2*resting.filled < resting.qty || t.taker().forced != nil || t.taker().cover {
			continue
		}
		key := taking{resting, t.taker().member}
		l := open[key]
		if l == nil {
			l = &leg{seller: t.member(session.Sell), buyer: t.member(session.Buy)}
			legs = append(legs, l)
		}
		l.qty, l.trades = l.qty+t.qty, append(l.trades, t)
		if l.qty < resting.filled {
			open[key] = l
		} else {
			delete(open, key)
		}
	}
	return slices.DeleteFunc(legs, func(l *leg) bool { return 2*l.qty < l.first().resting().qty })
}

// A lap is legs that take one amount round two or three members, oldest first.
type lap []*leg

// Each member's latest legs are searched, and so many trades may come within a lap where the clock stands still.
const latestLegs, lapTrades = 12, 12

// lapsIn finds laps among legs, and spends their legs.
func lapsIn(legs []*leg) (laps []lap) {
	latest := map[*member][]*leg{}
	for _, l := range legs {
		for _, m := range [...]*member{l.seller, l.buyer} {
			latest[m] = append(latest[m][max(len(latest[m])+1-latestLegs, 0):], l)
		}
		found := lapEndingIn(l, latest[l.seller], latest[l.buyer])
		for _, part := range found {
			part.spent = true
		}
		if found != nil {
			laps = append(laps, found)
		}
	}
	return laps
}

// lapEndingIn looks for the way back from a leg's buyer to its seller. The amount may have been split on any stretch.
func lapEndingIn(l *leg, sellers, buyers []*leg) lap {
	flat := l.first().limits.Flat
	var out lap
	var qty session.Qty
	for _, part := range slices.Backward(sellers) {
		if part.spent || part.seller != l.seller || part.buyer != l.buyer {
			continue
		}
		out, qty = append(out, part), qty+part.qty
		if found := joined(out, stretch(buyers, l.buyer, l.seller, qty, flat)); found != nil {
			return found
		}
		for _, onward := range slices.Backward(buyers) {
			if onward.spent || onward.seller != l.buyer || onward.buyer == l.seller {
				continue
			}
			if home := stretch(sellers, onward.buyer, l.seller, qty, flat); home != nil {
				if found := joined(out, stretch(buyers, l.buyer, onward.buyer, qty, flat), home); found != nil {
					return found
				}
			}
		}
	}
	return nil
}

// stretch returns the latest leg from one member to another that is about qty, or else the latest that add up to it.
func stretch(legs []*leg, seller, buyer *member, qty session.Qty, flat session.Percent) lap {
	fits := func(l *leg) bool { return !l.spent && l.seller == seller && l.buyer == buyer }
	var total session.Qty
	split := -1
	for n, l := range slices.Backward(legs) {
		if !fits(l) {
			continue
		}
		if alike(l.qty, qty, flat) {
			return lap{l}
		}
		total += l.qty
		if split < 0 && alike(total, qty, flat) {
			split = n
		}
	}
	if split < 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(legs[split:]), func(l *leg) bool { return !fits(l) })
}

// joined returns the lap that some stretches make, or nil if one is missing or they are ordinary trading.
func joined(stretches ...lap) lap {
	if slices.ContainsFunc(stretches, func(s lap) bool { return s == nil }) {
		return nil
	}
	found := slices.Concat(stretches...)
	slices.SortFunc(found, inSequence)
	start, end := found[0].first(), last(found).first()
	quick := start.within(end.moment, minutes(end.limits.RoundTripMinutes), lapTrades)
	if !quick && (!found.onePrice() || !found.oneSize()) || found.madeMarket() {
		return nil
	}
	return found
}

func (p lap) onePrice() bool {
	return !slices.ContainsFunc(p, func(l *leg) bool { return l.first().price != p[0].first().price })
}

func (p lap) oneSize() bool {
	return !slices.ContainsFunc(p, func(l *leg) bool { return l.qty != p[0].qty })
}

func (p lap) even(flat session.Percent) bool {
	return !slices.ContainsFunc(p, func(l *leg) bool { return !alike(l.qty, p[0].qty, flat) })
}

// madeMarket reports whether a member's whole part was that others took its two-sided quotes, at different prices.
func (p lap) madeMarket() bool {
	for _, l := range p {
		maker := l.first().resting().member
		own := slices.DeleteFunc(slices.Clone(p), func(l *leg) bool { return !l.first().has(maker) })
		if !own.onePrice() && !slices.ContainsFunc(own, func(l *leg) bool {
			t := l.first()
			return !t.onBook() || t.resting().member != maker || !t.quoted[t.resting().side]
		}) {
			return true
		}
	}
	return false
}

func (p lap) trades() (trades []*trade) {
	for _, l := range p {
		trades = append(trades, l.trades...)
	}
	slices.SortFunc(trades, func(a, b *trade) int { return cmp.Compare(a.number, b.number) })
	return trades
}

func (p lap) members() (members []*member) {
	for _, l := range p {
		if !slices.Contains(members, l.seller) {
			members = append(members, l.seller)
		}
	}
	slices.SortFunc(members, func(a, b *member) int { return cmp.Compare(a.id, b.id) })
	return members
}
