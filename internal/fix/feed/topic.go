package feed

import (
	"slices"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/refdata"
	"github.com/luma-fx/luma/session"
)

// A topic is an instrument that somebody has subscribed to.
type topic struct {
	symbol     session.Symbol
	audiences  []*audience
	told, next view // what the subscribers know, and what they are about to
	notes
}

// An audience is the subscriptions that have the same terms. Their messages are worked out and rendered once.
type audience struct {
	terms
	subscriptions []*subscription
}

// depth is as far into the book as any subscriber sees, and so as far as a batch pays to look.
func (t *topic) depth() (deepest int) {
	for _, a := range t.audiences {
		deepest = max(deepest, a.depth)
	}
	return deepest
}

func (f *Feed) topic(symbol session.Symbol) *topic {
	if i := slices.IndexFunc(f.topics, func(t *topic) bool { return t.symbol == symbol }); i >= 0 {
		return f.topics[i]
	}
	return nil
}

// tell publishes what is on the desk.
func (f *Feed) tell() {
	f.desk.take(f.topic)
	for _, t := range f.topics {
		if !t.touched {
			continue
		}
		for _, a := range t.audiences {
			f.entries = t.told.appendChanges(append(f.entries[:0], t.trades...), &t.next, a.depth)
			if changes := a.wanted(f.entries); a.incremental {
				f.sendIncrements(a, &t.next, changes)
			} else if len(changes) > 0 {
				f.sendSnapshot(a, &t.next)
			}
		}
		t.told, t.next, t.touched = t.next, t.told, false
	}
}

// retract follows the deletion of a trade with a snapshot, since no increment can say which trade is now the last.
func (f *Feed) retract(symbol session.Symbol) {
	if t := f.topic(symbol); t != nil {
		for _, a := range t.audiences {
			if a.incremental && a.kinds[trade] {
				f.sendSnapshot(a, &t.told)
			}
		}
	}
}

// startOver tells every session the phase, and every subscription all that there is.
func (f *Feed) startOver(x *session.Exchange) {
	for _, s := range f.sessions {
		refdata.SessionStatus(f.begin(), x, "")
		f.send(s.sink, fix.TradingSessionStatus)
	}
	for _, t := range f.topics {
		t.told.look(x, t.symbol, t.depth())
		for _, a := range t.audiences {
			f.sendSnapshot(a, &t.told)
		}
	}
}

// add must come when there is no news.
func (f *Feed) add(x *session.Exchange, s *subscription) {
	for _, symbol := range s.symbols {
		t := f.topic(symbol)
		if t == nil {
			t = &topic{symbol: symbol}
			f.topics = append(f.topics, t)
		}
		i := slices.IndexFunc(t.audiences, func(a *audience) bool { return a.terms == s.terms })
		if i < 0 {
			i, t.audiences = len(t.audiences), append(t.audiences, &audience{terms: s.terms})
		}
		t.audiences[i].subscriptions = append(t.audiences[i].subscriptions, s)
		t.told.look(x, symbol, t.depth())
		f.desk.follow(symbol, t.depth())
	}
}

func (f *Feed) drop(s *subscription) {
	f.topics = slices.DeleteFunc(f.topics, func(t *topic) bool {
		t.audiences = slices.DeleteFunc(t.audiences, func(a *audience) bool {
			a.subscriptions = slices.DeleteFunc(a.subscriptions, func(other *subscription) bool { return other == s })
			return len(a.subscriptions) == 0
		})
		f.desk.follow(t.symbol, t.depth())
		return len(t.audiences) == 0
	})
}
