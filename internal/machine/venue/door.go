package venue

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// SessionsPerLogin bounds a login's sessions. The oldest makes way.
const SessionsPerLogin = 16

// A BrowserSession is a browser's login, as every replica knows it.
type BrowserSession struct {
	Hash TokenHash // of the token in its cookie
	// Pad hides the token in the ticket that takes the session to another host. Using the ticket changes it.
	Pad  Pad
	Ends session.Time // by the wall clock
}

// A Pad is random bytes.
type Pad [32]byte

// Code writes or reads the session.
func (s *BrowserSession) Code(c *wire.Coder) {
	wire.Fixed(c, s.Hash[:])
	wire.Fixed(c, s.Pad[:])
	wire.Int(c, &s.Ends)
}

// attempts are how a login's one-time codes have been tried.
type attempts struct {
	spent       uint64 // the time step of the last right one
	wrong       int    // since then
	pausedUntil session.Time
}

// A code has only six digits, so slow refusals are not enough: after a few wrong ones, none is looked at for a while.
// Only someone who has the password gets this far.
const (
	freeCodes     = 5
	firstPause    = 15 * time.Second
	mostDoublings = 6
)

// Why a knock is refused.
var (
	ErrSessionEnded = errors.New("the session has ended")
	ErrWrongCode    = errors.New("the code is wrong")
	ErrSpentCode    = errors.New("that code has been used: wait for the next")
	ErrCodesPaused  = errors.New("too many codes were wrong")
)

// A knock is a step of logging in or out. It goes through the log, so that every node knows of it. But it is no action:
// it has no key to be kept for good, and no line in the journal.
type knock struct {
	kind    knockKind
	nonce   string       // tells it from a twin, for whoever waits
	at      session.Time // by its node's wall clock, as codes and cookies go
	login   string
	stamp   Stamp // of the login, as its node saw it
	session BrowserSession
	oldPad  Pad
	step    uint64 // of a right code; zero for a wrong one
}

type knockKind uint8

const (
	startSession knockKind = iota
	endSession
	moveSession
	tryCode
)

func (k *knock) code(c *wire.Coder) {
	wire.Enum(c, &k.kind, tryCode)
	wire.String(c, &k.nonce)
	wire.Int(c, &k.at)
	wire.String(c, &k.login)
	wire.String(c, &k.stamp.passwordHash)
	wire.Uint(c, &k.stamp.generation)
	wire.Framed(c, &k.session)
	wire.Fixed(c, k.oldPad[:])
	wire.Uint(c, &k.step)
}

// SharesSessions reports whether the edition in force keeps sessions in the replicated state.
func (v *Venue) SharesSessions() bool { return edition.SharedSessions.In(v.Edition()) }

// Session returns the session whose token has this hash, and its login's account. Its time may be up.
func (v *Venue) Session(hash TokenHash) (BrowserSession, Account, bool) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if s := v.keyring.find(hash); s != nil {
		return *s, v.account(v.logins[v.findLogin(v.keyring.holders[hash])]), true
	}
	return BrowserSession{}, Account{}, false
}

func (k *keyring) find(hash TokenHash) *BrowserSession {
	sessions := k.peek(k.holders[hash]).sessions
	if i := slices.IndexFunc(sessions, func(s BrowserSession) bool { return s.Hash == hash }); i >= 0 {
		return &sessions[i]
	}
	return nil
}

// StartSession gives a login a session, unless its password or its second factor has changed since the account was read.
func (v *Venue) StartSession(ctx context.Context, a Account, s BrowserSession, at time.Time) error {
	return v.knock(ctx, knock{kind: startSession, at: session.Time(at.UnixMicro()), login: a.Name, stamp: a.Stamp, session: s})
}

// EndSession ends a session on every node.
func (v *Venue) EndSession(ctx context.Context, hash TokenHash) error {
	return v.knock(ctx, knock{kind: endSession, session: BrowserSession{Hash: hash}})
}

// MoveSession gives a session a new pad, unless another node has been quicker.
func (v *Venue) MoveSession(ctx context.Context, s BrowserSession, next Pad) error {
	return v.knock(ctx, knock{kind: moveSession, session: BrowserSession{Hash: s.Hash, Pad: next}, oldPad: s.Pad})
}

// TryCode spends the code of a time step, or counts a wrong one if the step is zero. The log puts the attempts of all
// nodes in one order, so nothing is gained by making many at once.
func (v *Venue) TryCode(ctx context.Context, a Account, step uint64, at time.Time) error {
	return v.knock(ctx, knock{kind: tryCode, at: session.Time(at.UnixMicro()), login: a.Name, stamp: a.Stamp, step: step})
}

func (v *Venue) knock(ctx context.Context, k knock) error {
	if !v.SharesSessions() {
		return errors.New("at edition 1 a session belongs to one node")
	}
	k.nonce = rand.Text()
	c := wire.Writer([]byte{knockCommand})
	k.code(&c)
	done := make(chan error, 1)
	defer v.await(sha256.Sum256(c.Buffer()[1:]), func(r Result) { done <- r.turnedAway })()
	if err := v.config.Group.Propose(c.Buffer()); err != nil {
		return err
	}
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return fmt.Errorf("the outcome is not known yet: %w", ctx.Err())
	}
}

func (v *Venue) answerKnock(data []byte) error {
	k, c := new(knock), wire.Reader(data)
	k.code(&c)
	if c.Finish() != nil {
		return unreadable(c.Err())
	}
	v.waiters.answer(sha256.Sum256(data), Result{turnedAway: v.open(k)})
	return nil
}

func (s *state) open(k *knock) error {
	ring := &s.keyring
	if k.kind == endSession || k.kind == moveSession {
		switch held := ring.find(k.session.Hash); {
		case held == nil || k.kind == moveSession && held.Pad != k.oldPad:
			return ErrSessionEnded
		case k.kind == moveSession:
			held.Pad = k.session.Pad
		default:
			ring.dropSessions(ring.lockOf(ring.holders[held.Hash]), func(b BrowserSession) bool { return b.Hash == k.session.Hash })
		}
		return nil
	}
	if i := s.findLogin(k.login); i < 0 || s.account(s.logins[i]).Stamp != k.stamp {
		return ErrSessionEnded
	}
	if k.kind == tryCode {
		return ring.lockOf(k.login).codes.try(k.step, k.at)
	}
	ring.start(k.login, k.session, k.at)
	return nil
}

func (k *keyring) start(login string, s BrowserSession, at session.Time) {
	if max(at-k.swept, k.swept-at) > micros(time.Hour) {
		k.swept = at
		for _, l := range k.locks {
			k.dropSessions(l, func(b BrowserSession) bool { return b.Ends <= at })
		}
	}
	l := k.lockOf(login)
	if len(l.sessions) == SessionsPerLogin {
		oldest := l.sessions[0]
		k.dropSessions(l, func(b BrowserSession) bool { return b == oldest })
	}
	l.sessions, k.holders[s.Hash] = append(l.sessions, s), login
}

func (c *attempts) try(step uint64, at session.Time) error {
	switch {
	case at < c.pausedUntil:
		return ErrCodesPaused
	case step == 0:
		c.wrong++
		if c.wrong >= freeCodes {
			c.pausedUntil = at + micros(firstPause<<min(c.wrong-freeCodes, mostDoublings))
		}
		return ErrWrongCode
	case step <= c.spent:
		return ErrSpentCode
	}
	*c = attempts{spent: step}
	return nil
}
