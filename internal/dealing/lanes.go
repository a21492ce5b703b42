package dealing

import (
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/matching"
)

// A lane holds accounts, oldest first, whose action waits for something other than a price: a quote, or a cover. While
// that is missing they cost a command one look together, however many they are.
type lane struct {
	waiting queue
	serves  func(wanted) bool
	side    matching.Side
	easiest wanted // if this is not served, nothing in the lane is
}

// wanted is what a cover is needed for.
type wanted struct {
	qty   money.Qty
	limit money.Price // the client's, or zero for none
}

// lanes are a listing's.
type lanes struct {
	quote, noQuote            lane
	forced, profit, remainder [2]lane // by side
}

func (s *Service) openLanes(l *listing) {
	l.lanes.quote.serves = func(wanted) bool { return l.quoted }
	l.lanes.noQuote.serves = func(wanted) bool { return !l.quoted }
	for _, side := range []matching.Side{matching.Buy, matching.Sell} {
		l.lanes.remainder[side].side = side // The others have no limits to compare.
		covers := func(cause Cause) func(wanted) bool {
			return func(w wanted) bool { return l.quoted && s.plan(l, side, w, cause).qty > 0 }
		}
		l.lanes.forced[side].serves, l.lanes.profit[side].serves = covers(ByStopOut), covers(ByTakeProfit)
		pending := covers(ByPending)
		l.lanes.remainder[side].serves = func(w wanted) bool { return pending(w) || l.quoted && s.barred(l) != "" }
	}
}

func (s *Service) barred(l *listing) service.Reason {
	return s.exchange.MayTrade(l.group.Dealer, l.feed.source.Instrument)
}

// A wait is a lane that an account is to join.
type wait struct {
	lane   *lane
	wanted wanted
	// least is a quantity that is covered whenever the wanted one is.
	least money.Qty
}

// eased returns the easiest need of a lane that has this wait too. No quantity stands for an empty lane.
func (w wait) eased(was wanted) wanted {
	easier := wanted{w.least, w.wanted.limit}
	if was.qty == 0 {
		return easier
	}
	easier.qty = min(easier.qty, was.qty)
	if was.limit == 0 || easier.limit != 0 && gain(w.lane.side, easier.limit, was.limit) > 0 {
		easier.limit = was.limit
	}
	return easier
}

func (s *Service) join(a *Account, w wait) {
	l, t := w.lane, a.newTicket()
	if len(l.waiting) == 0 {
		l.easiest = wanted{}
	}
	l.easiest, t.wait = w.eased(l.easiest), w
	l.waiting.put(t, a.age)
	if !slices.Contains(s.lanes, l) {
		s.lanes = append(s.lanes, l)
	}
}

// callLanes wakes the oldest account that each lane can now serve. The others may find nothing left.
func (s *Service) callLanes() {
	s.lanes = slices.DeleteFunc(s.lanes, func(l *lane) bool { return len(l.waiting) == 0 })
	for _, l := range s.lanes {
		if t := l.next(s.turn); t != nil {
			s.wake(t.account)
		}
	}
}

// emptyLanes wakes all who wait in one.
func (s *Service) emptyLanes() {
	for _, l := range s.lanes {
		for len(l.waiting) > 0 {
			s.wake(l.waiting[0].account)
		}
	}
}

// next passes over an account that has been looked at since the last action, so that no command can go on for ever.
func (l *lane) next(turn uint64) (oldest *ticket) {
	if len(l.waiting) == 0 || !l.serves(l.easiest) {
		return nil
	}
	easiest, unserved := wanted{}, map[wanted]bool{}
	for _, t := range l.waiting {
		easiest = t.wait.eased(easiest)
		switch w := t.wait.wanted; {
		case oldest != nil && t.key >= oldest.key || t.account.seen == turn || unserved[w]:
		case !l.serves(w):
			unserved[w] = true
		case t.index == 0:
			return t
		default:
			oldest = t
		}
	}
	l.easiest = easiest // Those who have left may have made it easier than it need be.
	return oldest
}
