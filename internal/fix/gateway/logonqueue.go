package gateway

import (
	"context"
	"crypto/sha256"
	"errors"
	"net/netip"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
)

// failureDelay is how long a wrong password waits for its refusal. It delays no other connection, so nobody can
// use it to lock a trader out.
const failureDelay = time.Second

// unguessable is the length of a generated password, which no rate of guessing would find. Those of the first release
// have a slow hash.
const unguessable = 26

var errCrowdedOut = errors.New("too many connections are waiting to log on")

// A logonQueue holds the connections that have not authenticated. It shares its places and its password checks
// between the addresses that they come from, so that a crowd from one costs the others little.
type logonQueue struct {
	places  int
	hashers chan struct{} // a token for each check that is running
	// proven holds digests of the unguessable credentials that have matched. They need no turn, so not even a crowd
	// from a trader's own address keeps it from coming back. Shorter passwords could be guessed at speed that way.
	proven sync.Map

	mu      sync.Mutex
	callers []*caller // oldest first
	origins map[netip.Addr]*origin
}

// An origin is an address with callers.
type origin struct {
	address netip.Addr
	callers int
	turn    chan struct{} // held by the one whose password is being checked
}

type caller struct {
	logonQueue *logonQueue
	origin     *origin
	cut        context.CancelCauseFunc
}

func newLogonQueue(places int) *logonQueue {
	// Hashing may take half of the processors, and trading keeps the rest.
	hashers := min(max(min(runtime.GOMAXPROCS(0), runtime.NumCPU())/2, 1), 4)
	return &logonQueue{places: places, hashers: make(chan struct{}, hashers), origins: map[netip.Addr]*origin{}}
}

// enter gives a connection a place. In a full queue it takes that of the oldest caller from the busiest address:
// refusing the newcomer instead would let idle connections keep everybody out.
func (l *logonQueue) enter(address netip.Addr, cut context.CancelCauseFunc) *caller {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.callers) >= l.places {
		evicted := slices.MaxFunc(l.callers, func(a, b *caller) int { return a.origin.callers - b.origin.callers })
		l.remove(evicted)
		evicted.cut(errCrowdedOut)
	}
	o := l.origins[address]
	if o == nil {
		o = &origin{address: address, turn: make(chan struct{}, 1)}
		l.origins[address] = o
	}
	o.callers++
	v := &caller{l, o, cut}
	l.callers = append(l.callers, v)
	return v
}

func (l *logonQueue) remove(v *caller) {
	if i := slices.Index(l.callers, v); i >= 0 {
		l.callers = slices.Delete(l.callers, i, i+1)
		v.origin.callers--
		if v.origin.callers == 0 {
			delete(l.origins, v.origin.address)
		}
	}
}

// leave gives up the caller's place, if it still has one.
func (v *caller) leave() {
	v.logonQueue.mu.Lock()
	defer v.logonQueue.mu.Unlock()
	v.logonQueue.remove(v)
}

// check does the slow work on credentials, and is slower still to say no. It gives up when the context ends.
func (v *caller) check(ctx context.Context, c Credentials) (proof Proof) {
	switch {
	case v.matches(ctx, c.Hash, c.Password):
		proof.Match = true
		if c.New != "" && c.New != c.Password {
			v.hashing(ctx, func() { proof.NewHash = password.Hash(c.New) })
		}
	case c.New != "" && v.matches(ctx, c.Hash, c.New):
		proof.Match = true
	default:
		sleep(ctx, failureDelay)
	}
	return proof
}

func (v *caller) matches(ctx context.Context, hash, secret string) (match bool) {
	digest := sha256.Sum256([]byte(hash + "\x00" + secret))
	if _, proven := v.logonQueue.proven.Load(digest); proven || password.MatchesAtOnce(hash, secret) {
		return true
	}
	v.hashing(ctx, func() { match = password.Matches(hash, secret) })
	if match && len(secret) >= unguessable {
		v.logonQueue.proven.Store(digest, nil)
	}
	return match
}

func (v *caller) hashing(ctx context.Context, f func()) {
	holding(ctx, v.origin.turn, func() { holding(ctx, v.logonQueue.hashers, f) })
}

// holding runs f with one of the tokens, unless the context ends first.
func holding(ctx context.Context, tokens chan struct{}, f func()) {
	select {
	case tokens <- struct{}{}:
		defer func() { <-tokens }()
		f()
	case <-ctx.Done():
	}
}
