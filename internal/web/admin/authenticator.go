package admin

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/host/password"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
)

const (
	// CSRFHeader must repeat a session's token on every request that changes something.
	CSRFHeader = "X-CSRF-Token"

	sessionLife      = 12 * time.Hour
	sessionsPerLogin = 16
	concurrentChecks = 2
)

// An authenticator says whose a request is: by its password, or by the cookie of a session on this node.
type authenticator struct {
	venue  *venue.Venue
	cookie string // names the node, since cookies ignore ports and nodes may share a host
	checks chan struct{}
	// suspects take turns, so that they leave the others a check.
	suspects chan struct{}
	guesses  *guesses

	mu       sync.Mutex
	verified map[string][sha256.Size]byte // by login, so that the slow hash is paid once
	sessions map[[sha256.Size]byte]browserLogin
}

// A browserLogin ends when its time is up, or when its login's password changes.
type browserLogin struct {
	login, passwordHash, csrf string
	ends                      time.Time
}

func newAuthenticator(v *venue.Venue, node replication.NodeID, log *slog.Logger) *authenticator {
	return &authenticator{
		venue: v, cookie: fmt.Sprint("luma_session_", node), checks: make(chan struct{}, concurrentChecks),
		suspects: make(chan struct{}, concurrentChecks-1), guesses: newGuesses(log),
		verified: map[string][sha256.Size]byte{}, sessions: map[[sha256.Size]byte]browserLogin{},
	}
}

var errUnauthorized = failure(http.StatusUnauthorized, "the login or the password is wrong, or the session has ended")

func (a *authenticator) identify(r *http.Request) (venue.Login, error) {
	if name, secret, given := r.BasicAuth(); given {
		return a.check(r, name, secret)
	}
	s := a.session(r)
	login, known := a.venue.Login(s.login)
	switch {
	case !known || login.PasswordHash != s.passwordHash || time.Now().After(s.ends):
		return login, errUnauthorized
	case r.Method != http.MethodGet && subtle.ConstantTimeCompare([]byte(r.Header.Get(CSRFHeader)), []byte(s.csrf)) != 1:
		return login, failure(http.StatusForbidden, "the request lacks the session's %s", CSRFHeader)
	}
	return login, nil
}

func (a *authenticator) check(r *http.Request, name, secret string) (venue.Login, error) {
	login, known := a.venue.Login(name)
	proof := sha256.Sum256([]byte(login.PasswordHash + "\x00" + secret))
	a.mu.Lock()
	last := a.verified[name]
	a.mu.Unlock()
	if subtle.ConstantTimeCompare(proof[:], last[:]) == 1 {
		return login, nil
	}
	address, _, _ := net.SplitHostPort(r.RemoteAddr) // The server always gives both.
	// One who leaves before its turn counts too: it has learned that this is not the remembered password.
	if !a.matches(r.Context(), address, login.PasswordHash, secret) {
		a.guesses.wait(r.Context(), a.guesses.add(address, name, known, time.Now()))
		return login, errUnauthorized
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.verified[name] = proof
	return login, nil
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

func (a *authenticator) sessionKey(r *http.Request) (key [sha256.Size]byte) {
	if cookie, err := r.Cookie(a.cookie); err == nil {
		key = sha256.Sum256([]byte(cookie.Value))
	}
	return key
}

func (a *authenticator) session(r *http.Request) browserLogin {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.sessions[a.sessionKey(r)]
}

func (c *call) setCookie(token string, life time.Duration) {
	http.SetCookie(c.w, &http.Cookie{
		Name: c.authenticator.cookie, Value: token, Path: Prefix, MaxAge: int(life.Seconds()),
		HttpOnly: true, Secure: c.r.TLS != nil, SameSite: http.SameSiteStrictMode,
	})
}

// A Session is a browser's login.
type Session struct {
	CSRFToken string `json:"csrf_token"`
}

func (c *call) logIn() (any, error) {
	if _, _, given := c.r.BasicAuth(); !given {
		return nil, badRequest("a session starts with a password")
	}
	token, a := rand.Text(), c.authenticator
	fresh := browserLogin{c.login.Name, c.login.PasswordHash, rand.Text(), time.Now().Add(sessionLife)}
	a.mu.Lock()
	defer a.mu.Unlock()
	held, oldest := 0, fresh
	for _, s := range a.sessions {
		if s.login == fresh.login {
			held++
			if s.ends.Before(oldest.ends) {
				oldest = s
			}
		}
	}
	maps.DeleteFunc(a.sessions, func(_ [sha256.Size]byte, s browserLogin) bool {
		return time.Now().After(s.ends) || held >= sessionsPerLogin && s == oldest
	})
	a.sessions[sha256.Sum256([]byte(token))] = fresh
	c.setCookie(token, sessionLife)
	return Session{fresh.csrf}, nil
}

func (c *call) logOut() (any, error) {
	c.authenticator.mu.Lock()
	defer c.authenticator.mu.Unlock()
	delete(c.authenticator.sessions, c.authenticator.sessionKey(c.r))
	c.setCookie("", -time.Second)
	return struct{}{}, nil
}
