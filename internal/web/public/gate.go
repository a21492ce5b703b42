package public

import (
	"context"
	"errors"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

const (
	// MostPerSecond is how many requests without a login a node takes up, whatever they ask.
	MostPerSecond = 300
	// Patience is how long a reader waits at the gate, or for an answer that another's request is building.
	Patience = 2 * time.Second
)

// The errors after which a reader should ask again.
var (
	ErrCrowded = errors.New("too many are reading at once: ask again in a moment")
	ErrBusy    = errors.New("the answer is not ready: ask again in a moment")
)

// A Gate lets readers in at a steady rate. The zero value is ready.
type Gate struct {
	first   sync.Once
	limiter *rate.Limiter
}

// Enter waits for a reader's turn. One who is turned away waits too: a refusal costs about as much as an answer, so
// prompt ones would let a crowd that asks in a loop take a whole processor.
func (g *Gate) Enter(ctx context.Context) error {
	g.first.Do(func() { g.limiter = rate.NewLimiter(MostPerSecond, MostPerSecond/10) })
	ctx, cancel := context.WithTimeout(ctx, Patience)
	defer cancel()
	if g.limiter.Wait(ctx) != nil {
		<-ctx.Done()
		return ErrCrowded
	}
	return nil
}

// A turn lets one request work at a time.
type turn chan struct{}

func (t turn) take(ctx context.Context) error {
	select {
	case t <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ErrBusy
	}
}

func (t turn) end() { <-t }
