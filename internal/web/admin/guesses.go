package admin

import (
	"context"
	"hash/maphash"
	"log/slog"
	"sync"
	"time"
)

// Guessing is slowed by making the guesser wait for its refusal. A right password never waits for that, so nobody can
// lock another out.
const (
	firstDelay = 500 * time.Millisecond
	delayStep  = 250 * time.Millisecond
	// longestDelay is within what a client waits for an answer.
	longestDelay = 4 * time.Second
	// mostDelayed keeps those who wait from taking all of the node's connections.
	mostDelayed = 128

	// guessMinutes is how long a wrong password is remembered.
	guessMinutes = 15
	// suspiciousGuesses are more than a slip of the fingers.
	suspiciousGuesses = 5
)

// guesses counts wrong passwords, in a fixed amount of memory.
type guesses struct {
	log     *slog.Logger
	seed    maphash.Seed
	delayed chan struct{}

	mu        sync.Mutex
	total     uint64
	addresses runTable
	names     runTable
	minutes   [guessMinutes]run
}

// A runTable holds runs by the hash of a key. Two keys that share one only wait longer.
type runTable [4096]run

// A run is a number of wrong passwords, and when the last came.
type run struct {
	count int
	last  time.Time
}

func (r *run) at(now time.Time) int {
	if now.Sub(r.last) >= guessMinutes*time.Minute {
		return 0
	}
	return r.count
}

func (r *run) add(now time.Time) int {
	*r = run{r.at(now) + 1, now}
	return r.count
}

func newGuesses(log *slog.Logger) *guesses {
	return &guesses{log: log, seed: maphash.MakeSeed(), delayed: make(chan struct{}, mostDelayed)}
}

func (g *guesses) runOf(table *runTable, key string) *run {
	return &table[maphash.String(g.seed, key)%uint64(len(table))]
}

// suspect reports whether an address has been guessing.
func (g *guesses) suspect(address string, now time.Time) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.runOf(&g.addresses, address).at(now) >= suspiciousGuesses
}

// add notes a wrong password, and returns how long its refusal should take. A name that is no login's is treated like
// one, so that the delay does not tell them apart. But it is not logged, since it may be a password in the wrong place.
func (g *guesses) add(address, name string, known bool, now time.Time) time.Duration {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.total++
	minute := &g.minutes[now.Unix()/60%guessMinutes]
	if now.Sub(minute.last) >= time.Minute {
		minute.count = 0
	}
	minute.add(now)
	byAddress, byName := g.runOf(&g.addresses, address).add(now), g.runOf(&g.names, name).add(now)
	if !known {
		name = "(unknown)"
	}
	if byAddress <= 100 || byAddress%100 == 0 { // A flood must not fill the disk.
		g.log.Warn("wrong password over HTTP", "login", name, "remote", address, "count", byAddress)
	}
	return min(firstDelay+delayStep*time.Duration(max(byAddress, byName)-1), longestDelay)
}

func (g *guesses) wait(ctx context.Context, delay time.Duration) {
	select {
	case g.delayed <- struct{}{}:
		defer func() { <-g.delayed }()
	default:
		return
	}
	select {
	case <-time.After(delay):
	case <-ctx.Done():
	}
}

// alarming returns how many wrong passwords came lately, or zero if they are few.
func (g *guesses) alarming(now time.Time) (count int) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for i := range g.minutes {
		count += g.minutes[i].at(now)
	}
	if count < suspiciousGuesses {
		return 0
	}
	return count
}

// WrongPasswords returns how many this node has been given over HTTP.
func (s *Server) WrongPasswords() uint64 {
	g := s.authenticator.guesses
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.total
}
