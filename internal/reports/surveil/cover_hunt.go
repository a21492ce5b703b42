package surveil

import (
	"slices"

	"github.com/luma-fx/luma/session"
)

// A dealer's stop-outs and stop-losses follow its quote, which orders alone can move. So a hunt for them may leave no
// trace in the trades before it.

// A slide is how one side of a dealer's quote went against its clients before a cover was forced.
type slide struct {
	hunter      *member // who took the cover
	start, end  *quote
	total, part session.Price // the first leaves out the steps that other forced orders made
	pushes      []*quote      // the hunter's steps
	taken       []*trade
}

// coverHunts takes the trades of forced covers that no hunt by trades explains.
func (v *view) coverHunts(trades []*trade) (alerts []Alert) {
	var slides []*slide
	byPush := map[*quote]*slide{}
	for _, t := range trades {
		s := slideInto(t)
		if s == nil {
			continue
		}
		push := last(s.pushes)
		if byPush[push] == nil {
			byPush[push], slides = s, append(slides, s)
		}
		byPush[push].taken = append(byPush[push].taken, t)
	}
	for _, s := range slides {
		alerts = append(alerts, v.slideAlert(s))
	}
	return alerts
}

// slideInto returns the slide that forced a trade, if it was mostly the doing of the member that then took the cover.
func slideInto(t *trade) *slide {
	side, span := t.resting().side, minutes(t.limits.HuntMinutes)
	quotes, seen := t.taker().member.feed.quotes, t.compelled.quotes
	for _, span := range [...]session.Time{span, span / lastPart} {
		s := slideBefore(t, quotes[max(seen-longestMove, 0):seen], span)
		if s.part == 0 || 2*s.part < s.total {
			continue
		}
		if from := s.start.prices[side]; far(from+s.part, from, t.limits.Hunt) && !s.followed(t, quotes[seen-1:]) {
			return s
		}
	}
	return nil
}

// slideBefore follows the price at which a cover dealt from its best for the clients to its worst.
func slideBefore(t *trade, quotes []quote, span session.Time) *slide {
	first := len(quotes)
	for first > 0 { // The one before the span still stood in it.
		first--
		if q := &quotes[first]; q.holds && !q.within(t.compelled.due, span, huntTrades) {
			break
		}
	}
	s, side := &slide{hunter: t.resting().member}, t.resting().side
	for n := first; n < len(quotes); n++ {
		switch q := &quotes[n]; {
		case !q.holds, s.start != nil && s.start == s.end && q.prices[side] == s.start.prices[side]:
		case s.start == nil || !beyond(t.incoming, q.prices[side], s.start.prices[side]):
			*s = slide{hunter: s.hunter, start: q, end: q}
		case beyond(t.incoming, q.prices[side], s.end.prices[side]):
			s.step(q, distance(q.prices[side], s.end.prices[side]))
		}
	}
	return s
}

func (s *slide) step(q *quote, size session.Price) {
	if s.end = q; q.chosen {
		s.total += size
	}
	if q.chosen && q.mover.member == s.hunter && !q.mover.cover {
		s.part, s.pushes = s.part+size, append(s.pushes, q)
	}
}

// Where the clock stands still, the other side has so many changes of the quote in which to follow.
const followingQuotes = 10

// followed reports whether the book's other side came half of the way too, so that it is the market that has moved. A
// maker must lower its bid before its ask, so that may come a little after the cover. The hunter's own must also stay.
func (s *slide) followed(t *trade, since []quote) (stayed bool) {
	side, other := t.resting().side, t.incoming
	from, way := s.start.prices[other], distance(s.start.prices[side], s.end.prices[side])
	left := followingQuotes
	for _, q := range since[:min(len(since), longestMove)] {
		if q.chosen && q.time == t.time {
			left--
		}
		if left < 0 || q.time > t.time+minutes(t.limits.HuntMinutes)/lastPart {
			break
		}
		if q.prices[other] == 0 {
			continue
		}
		stayed = beyond(other, q.prices[other], from) && 2*distance(q.prices[other], from) >= way
		if stayed && q.owners[other] != s.hunter {
			break
		}
	}
	return stayed
}

func (v *view) slideAlert(s *slide) Alert {
	first, push := s.taken[0], last(s.pushes)
	side := first.resting().side
	before := s.start.prices[side]
	a := v.alert(CloseOutHunt, uint64(first.number), first.moment, s.hunter)
	for _, q := range s.pushes {
		a.addOrders(q.mover)
	}
	cleared := slices.DeleteFunc(slices.Clone(v.trading[from(v.trading, s.start.moment):from(v.trading, push.moment)]), func(t *trade) bool {
		return t.incoming == side || !slices.ContainsFunc(s.pushes, func(q *quote) bool { return q.mover == t.taker() })
	})
	a.addTrades(cleared...)
	a.addTrades(s.taken...)
	a.Affected = coveredBy(s.taken)
	a.Gain = drams(advantage(side, before, s.taken...).Add(advantage(side.Opposite(), before, cleared...)))
	_, pushed := sum(cleared)
	tally, taken := sum(s.taken)
	a.Figures = map[string]session.Figure{
		"price_before": v.figure(before), "moved_to": v.figure(push.prices[side]), "moved_percent": share(s.part, before),
		"moving_qty": count(pushed), "taken_qty": count(taken), "taken_price": v.figure(tally.VWAP(1)),
		"seconds_after_move": push.secondsTo(first.moment),
	}
	a.Text = sentence("%s moved the best %s from %v to %v, which the %s did not follow, and then %s %v at %v in close-outs of %v's clients. "+
		"It gained %v AMD against the price before.", s.hunter.id, quoteName[side], v.figure(before), a.Figures["moved_to"],
		quoteName[side.Opposite()], dealt[side], taken, a.Figures["taken_price"], a.Affected, a.Gain)
	return a
}
