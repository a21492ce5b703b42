// Package brokerage keeps what brokers, dealers and their clients look at: every portfolio's figures, where each one's
// notices are, its orders, trades and close-outs, and a dealing account's history. It works only when it is asked, and away from an order's path.
package brokerage

import (
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/session"
)

const (
	// leastLife is how long a ranking is shown while trading goes on. A slow one lasts lifeTimes as long as it took.
	leastLife = 2 * time.Second
	lifeTimes = 20
	// restTimes is how many times as long as a ranking took the next one waits, whoever's it is.
	restTimes = 2
	// keptFor frees the ranking of a broker who has left.
	keptFor = time.Minute
)

// A Source is the exchange that portfolios are read from.
type Source interface {
	Read(func(*session.Exchange)) error
	Progress() venue.Progress
	Now() session.Time
}

// A Ranking is portfolios at one moment, lowest PRR2 first. All who ask share it, so none may change it.
type Ranking[R any] struct {
	Rows []R
	At   session.Time

	progress venue.Progress
	began    time.Time
	took     time.Duration
	expires  time.Time
}

// Rankings values all of a broker's portfolios, one broker at a time. It is safe for concurrent use.
type Rankings[R any] struct {
	source Source
	take   Taking[R]
	latest sync.Map // *Ranking[R], by member

	turn   sync.Mutex
	rested time.Time
}

// A Taking copies what it needs of the exchange, which holds up trading. The function that it returns does the rest.
type Taking[R any] func(_ *session.Exchange, _ session.MemberID, now session.Time) func() []R

// NewRankingsOf returns rankings of something else than portfolios.
func NewRankingsOf[R any](s Source, take Taking[R]) *Rankings[R] {
	return &Rankings[R]{source: s, take: take}
}

// NewRankings returns rankings that keep what rowOf makes of each portfolio.
func NewRankings[R any](s Source, rowOf func(*session.PortfolioStatement) R) *Rankings[R] {
	return NewRankingsOf(s, func(x *session.Exchange, member session.MemberID, _ session.Time) func() []R {
		value := x.Portfolios(member)
		return func() []R {
			statements := value()
			rows := make([]R, len(statements))
			for i := range statements {
				rows[i] = rowOf(&statements[i])
			}
			return rows
		}
	})
}

// Lately is [Rankings.Of] for what is asked all the time. It may lack the latest actions too, for as long as keeps its
// cost to a twentieth of the time.
func (r *Rankings[R]) Lately(member session.MemberID) (*Ranking[R], error) {
	if k := r.known(member); k != nil && time.Since(k.began) < lifeTimes*k.took {
		return k, nil
	}
	return r.Of(member)
}

// Of returns a broker's ranking, or everyone's for "". It has all that any login has done, and may lack the last
// moments of trading.
func (r *Rankings[R]) Of(member session.MemberID) (*Ranking[R], error) {
	asked, progress := time.Now(), r.source.Progress()
	if known := r.usable(member, asked, progress); known != nil {
		return known, nil
	}
	r.turn.Lock()
	defer r.turn.Unlock()
	if known := r.usable(member, asked, progress); known != nil {
		return known, nil
	}
	time.Sleep(time.Until(r.rested))
	ranking := &Ranking[R]{began: time.Now(), progress: r.source.Progress(), At: r.source.Now()}
	var value func() []R
	if err := r.source.Read(func(x *session.Exchange) { value = r.take(x, member, ranking.At) }); err != nil {
		return nil, err
	}
	ranking.Rows = value()
	took := time.Since(ranking.began)
	ranking.took = took
	r.rested, ranking.expires = time.Now().Add(restTimes*took), time.Now().Add(max(leastLife, lifeTimes*took))
	r.latest.Store(member, ranking)
	r.forgetLater(member, ranking.began)
	return ranking, nil
}

func (r *Rankings[R]) known(member session.MemberID) *Ranking[R] {
	kept, _ := r.latest.Load(member)
	ranking, _ := kept.(*Ranking[R])
	return ranking
}

func (r *Rankings[R]) usable(member session.MemberID, asked time.Time, now venue.Progress) *Ranking[R] {
	k := r.known(member)
	if k != nil && (k.progress == now || k.began.After(asked) || k.progress.Actions == now.Actions && asked.Before(k.expires)) {
		return k
	}
	return nil
}

// forgetLater knows a ranking by its time, so that the timer does not keep one that has been replaced.
func (r *Rankings[R]) forgetLater(member session.MemberID, began time.Time) {
	time.AfterFunc(keptFor, func() {
		if k := r.known(member); k != nil && k.began.Equal(began) {
			r.latest.CompareAndDelete(member, k)
		}
	})
}
