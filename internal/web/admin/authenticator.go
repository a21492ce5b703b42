package admin

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/host/totp"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
)

const (
	// CSRFHeader must repeat a session's token on every request that changes something.
	CSRFHeader = "X-CSRF-Token"
	// CodeHeader carries the one-time code that goes with the password of a login that has a second factor.
	CodeHeader = "X-One-Time-Code"
	// CodeField is the field of an [Error] that asks for that code, or refuses it.
	CodeField = "code"

	concurrentChecks = 2
)

// An authenticator says whose a request is: by a password, a script's credential, or the cookie of a session.
type authenticator struct {
	venue  *venue.Venue
	cookie string // names the node, since cookies ignore ports, and at edition 1 each node has sessions of its own
	checks chan struct{}
	// suspects take turns, so that they leave the others a check.
	suspects chan struct{}
	guesses  *guesses
	local    localSessions

	mu       sync.Mutex
	verified map[string][sha256.Size]byte // by login, so that the slow hash is paid once
}

func newAuthenticator(v *venue.Venue, node replication.NodeID, log *slog.Logger) *authenticator {
	return &authenticator{
		venue: v, cookie: fmt.Sprint(cookiePrefix, node), checks: make(chan struct{}, concurrentChecks),
		suspects: make(chan struct{}, concurrentChecks-1), guesses: newGuesses(log), verified: map[string][sha256.Size]byte{},
	}
}

// A proof is how a call showed whose it is.
type proof struct {
	by      means
	account venue.Account // as it was then
	secret  string        // the password, the credential, or the session's token
}

type means uint8

const (
	byPassword means = iota + 1
	byCredential
	bySession
)

var (
	errUnauthorized = failure(http.StatusUnauthorized, "the login or the password is wrong, or the session has ended")
	errCredential   = failure(http.StatusForbidden, "a script's credential cannot do this: log in with the password")
)

// forEnrolling is all that a login may use while it lacks a second factor that it must have.
var forEnrolling = []string{"POST session", "GET session", "DELETE session", "GET account", "POST factor/new", "POST factor"}

func (c *call) identify(route Route) (err error) {
	if name, secret, given := c.r.BasicAuth(); given {
		c.proof, err = c.checkBasic(name, secret)
	} else {
		c.proof, err = c.checkCookie()
	}
	c.login = c.proof.account.Login
	switch account := &c.proof.account; {
	case err != nil:
	case account.Orphaned:
		return failure(http.StatusForbidden, "%s trades as %s, which no longer has access to the exchange", account.Name, account.Trader)
	case c.proof.by != byCredential && account.MustEnrol() && !slices.Contains(forEnrolling, route.Method+" "+route.Path):
		return &Error{Status: http.StatusForbidden, Field: "factor", Message: c.login.Name +
			" must add a second factor first: in the console, or with 'luma logins factor add', which keeps the profile working"}
	}
	return err
}

// holds reports whether the call would be let in again, as the same login in the same role. It is cheap, and is for
// answers that go on for long. It must not be asked while the venue is being read.
func (c *call) holds() bool {
	now, known := c.Venue.Account(c.login.Name)
	switch {
	case !known || loginOf(now.Login) != loginOf(c.login) || now.Orphaned || c.Venue.Retired(now.Login):
		return false
	case c.proof.by == byCredential:
		return now.CredentialOf(c.proof.secret) != ""
	case c.proof.by == bySession:
		_, _, known = c.authenticator.session(c.proof.secret)
	}
	return known && now.Stamp == c.proof.account.Stamp && !now.MustEnrol()
}

func (c *call) checkBasic(name, secret string) (proof, error) {
	a := c.authenticator
	account, known := a.venue.Account(name)
	switch {
	case account.CredentialOf(secret) != "":
		return proof{byCredential, account, secret}, nil
	case !a.knows(c.r, account, secret):
		a.refuse(c.r, name, known)
		return proof{}, errUnauthorized
	case len(account.Factor) > 0:
		if err := c.checkCode(account); err != nil {
			return proof{}, err
		}
	}
	return proof{byPassword, account, secret}, nil
}

func addressOf(r *http.Request) string {
	address, _, _ := net.SplitHostPort(r.RemoteAddr) // The server always gives both.
	return address
}

// refuse counts a wrong guess, and keeps the guesser waiting. One who has left before its turn counts too: it has
// learned that this is not the remembered password.
func (a *authenticator) refuse(r *http.Request, name string, known bool) {
	a.guesses.wait(r.Context(), a.guesses.add(addressOf(r), name, known, time.Now()))
}

// knows reports whether a secret is the account's password.
func (a *authenticator) knows(r *http.Request, account venue.Account, secret string) bool {
	digest := sha256.Sum256([]byte(account.PasswordHash + "\x00" + secret))
	a.mu.Lock()
	last := a.verified[account.Name]
	a.mu.Unlock()
	if subtle.ConstantTimeCompare(digest[:], last[:]) == 1 {
		return true
	}
	if !a.matches(r.Context(), addressOf(r), account.PasswordHash, secret) {
		return false
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.verified[account.Name] = digest
	return true
}

// matches pays for the slow hash when its turn comes, unless the client has gone by then.
func (a *authenticator) matches(ctx context.Context, address, hash, secret string) bool {
	queues := []chan struct{}{a.checks}
	if a.guesses.suspect(address, time.Now()) {
		queues = []chan struct{}{a.suspects, a.checks}
	}
	for _, queue := range queues {
		select {
		case queue <- struct{}{}:
			defer func() { <-queue }()
		case <-ctx.Done():
			return false
		}
	}
	return password.Matches(hash, secret)
}

// codeSpent marks the context of a request whose code was right, since a dry run is let in twice.
type codeSpent struct{}

func codeError(format string, args ...any) error {
	return &Error{Status: http.StatusUnauthorized, Field: CodeField, Message: fmt.Sprintf(format, args...)}
}

func (c *call) checkCode(account venue.Account) error {
	code, now := c.r.Header.Get(CodeHeader), time.Now()
	switch {
	case c.r.Context().Value(codeSpent{}) != nil:
		return nil
	case code == "":
		return codeError("%s has a second factor, so its password needs a code, in %s. "+
			"To give a profile a credential of its own, run 'luma logins credentials add NAME --save'", account.Name, CodeHeader)
	}
	err := venue.ErrCodesPaused
	if !now.Before(time.UnixMicro(int64(account.CodesFrom))) { // so that a flood stays out of the log
		err = c.agree(func(ctx context.Context) error {
			return c.Venue.TryCode(ctx, account, totp.Secret(account.Factor).Step(code, now), now)
		})
	}
	switch {
	case err == nil:
		c.r = c.r.WithContext(context.WithValue(c.r.Context(), codeSpent{}, true))
	case errors.Is(err, venue.ErrCodesPaused):
		c.authenticator.refuse(c.r, account.Name, true)
		account, _ = c.Venue.Account(account.Name)
		return codeError("%v: try again in %d s", err, max(time.Until(time.UnixMicro(int64(account.CodesFrom)))/time.Second, 0)+1)
	case errors.Is(err, venue.ErrWrongCode), errors.Is(err, venue.ErrSpentCode):
		c.authenticator.refuse(c.r, account.Name, true)
		return codeError("%v", err)
	}
	return err
}

// agree takes a step of logging in or out through the log.
func (c *call) agree(step func(context.Context) error) error {
	ctx, cancel := context.WithTimeout(c.r.Context(), patience)
	defer cancel()
	switch err := step(ctx); {
	case errors.Is(err, venue.ErrSessionEnded):
		return errUnauthorized
	case errors.Is(err, replication.ErrClosed), err != nil && ctx.Err() != nil:
		return failure(http.StatusServiceUnavailable, "%v", err)
	default:
		return err
	}
}
