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

// unguessable is the length of a password from [password.New], which no rate of guessing would find.
const unguessable = 26

var errCrowdedOut = errors.New("too many connections are waiting to log on")

// A lobby holds the connections that have not authenticated. It shares its places and its password checks
// between the addresses that they come from, so that a crowd from one costs the others little.
type lobby struct {
	places  int
	hashers chan struct{} // a token for each check that is running
	// proven holds digests of the unguessable credentials that have matched. They need no turn, so not even a crowd
	// from a trader's own address keeps it from coming back. Shorter passwords could be guessed at speed that way.
	proven sync.Map

	mu       sync.Mutex
	visitors []*visitor // oldest first
	origins  map[netip.Addr]*origin
}

// An origin is an address with visitors.
type origin struct {
	address  netip.Addr
	visitors int
	turn     chan struct{} // held by the one whose password is being checked
}

type visitor struct {
	lobby  *lobby
	origin *origin
	cut    context.CancelCauseFunc
}

func newLobby(places int) *lobby {
	// Hashing may take half of the processors, and trading keeps the rest.
	hashers := min(max(min(runtime.GOMAXPROCS(0), runtime.NumCPU())/2, 1), 4)
	return &lobby{places: places, hashers: make(chan struct{}, hashers), origins: map[netip.Addr]*origin{}}
}

// enter gives a connection a place. In a full lobby it takes that of the oldest visitor from the busiest address:
// refusing the newcomer instead would let idle connections keep everybody out.
func (l *lobby) enter(address netip.Addr, cut context.CancelCauseFunc) *visitor {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.visitors) >= l.places {
		evicted := slices.MaxFunc(l.visitors, func(a, b *visitor) int { return a.origin.visitors - b.origin.visitors })
		l.remove(evicted)
		evicted.cut(errCrowdedOut)
	}
	o := l.origins[address]
	if o == nil {
		o = &origin{address: address, turn: make(chan struct{}, 1)}
		l.origins[address] = o
	}
	o.visitors++
	v := &visitor{l, o, cut}
	l.visitors = append(l.visitors, v)
	return v
}

func (l *lobby) remove(v *visitor) {
	if i := slices.Index(l.visitors, v); i >= 0 {
		l.visitors = slices.Delete(l.visitors, i, i+1)
		v.origin.visitors--
		if v.origin.visitors == 0 {
			delete(l.origins, v.origin.address)
		}
	}
}

// leave gives up the visitor's place, if it still has one.
func (v *visitor) leave() {
	v.lobby.mu.Lock()
	defer v.lobby.mu.Unlock()
	v.lobby.remove(v)
}

// check reports whether the credentials match, and is slow to say no. It gives up when the context ends.
func (v *visitor) check(ctx context.Context, c Credentials) (match bool) {
	digest := sha256.Sum256([]byte(c.Hash + "\x00" + c.Password))
	if _, proven := v.lobby.proven.Load(digest); proven {
		return true
	}
	holding(ctx, v.origin.turn, func() {
		holding(ctx, v.lobby.hashers, func() { match = password.Matches(c.Hash, c.Password) })
	})
	if !match {
		sleep(ctx, failureDelay)
	} else if len(c.Password) >= unguessable {
		v.lobby.proven.Store(digest, nil)
	}
	return match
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
