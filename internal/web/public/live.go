package public

import (
	"context"
	"sync/atomic"
	"time"
)

// Life is how long an answer about the present is served, from when it was built.
const Life = time.Second

// A Live is an answer about the present. It is built only when it is asked for, and by one request at a time.
type Live[D Document] struct {
	build  func() (D, error)
	turn   turn
	latest atomic.Pointer[attempt[D]]
}

// An attempt that failed is kept like any other, or every reader would try again.
type attempt[D Document] struct {
	answer *Answer[D]
	err    error
	ended  time.Time
}

// NewLive returns an answer that has not been built yet.
func NewLive[D Document](build func() (D, error)) *Live[D] {
	return &Live[D]{build: build, turn: make(turn, 1)}
}

// Get returns the answer, or [ErrBusy] if another request takes too long to build it.
func (l *Live[D]) Get(ctx context.Context) (*Answer[D], error) {
	if a := l.fresh(); a != nil {
		return a.answer, a.err
	}
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	if err := l.turn.take(ctx); err != nil {
		return nil, err
	}
	defer l.turn.end()
	a := l.fresh()
	if a == nil {
		a = l.rebuild()
		l.latest.Store(a)
	}
	return a.answer, a.err
}

func (l *Live[D]) fresh() *attempt[D] {
	if a := l.latest.Load(); a != nil && time.Since(a.ended) < Life {
		return a
	}
	return nil
}

func (l *Live[D]) rebuild() *attempt[D] {
	began := time.Now()
	document, err := l.build()
	if err != nil {
		return &attempt[D]{err: err, ended: time.Now()}
	}
	answer, err := render(document, began)
	return &attempt[D]{answer, err, time.Now()}
}
