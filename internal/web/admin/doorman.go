package admin

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"fmt"
	"maps"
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
	// wrongPasswordDelay slows guessing. It is the guesser who waits, so nobody can lock another out.
	wrongPasswordDelay = 500 * time.Millisecond
	concurrentChecks   = 2
)

// A doorman says whose a request is: by its password, or by the cookie of a session on this node.
type doorman struct {
	venue  *venue.Venue
	cookie string // names the node, since cookies ignore ports and nodes may share a host
	checks chan struct{}

	mu       sync.Mutex
	verified map[string][sha256.Size]byte // by login, so that the slow hash is paid once
	sessions map[[sha256.Size]byte]webSession
}

// A webSession ends when its time is up, or when its login's password changes.
type webSession struct {
	login, passwordHash, csrf string
	ends                      time.Time
}

func newDoorman(v *venue.Venue, node replication.NodeID) *doorman {
	return &doorman{
		venue: v, cookie: fmt.Sprint("luma_session_", node), checks: make(chan struct{}, concurrentChecks),
		verified: map[string][sha256.Size]byte{}, sessions: map[[sha256.Size]byte]webSession{},
	}
}

var errStranger = failure(http.StatusUnauthorized, "the login or the password is wrong, or the session has ended")

func (d *doorman) identify(r *http.Request) (venue.Login, error) {
	if name, secret, given := r.BasicAuth(); given {
		return d.check(r, name, secret)
	}
	s := d.session(r)
	login, known := d.venue.Login(s.login)
	switch {
	case !known || login.PasswordHash != s.passwordHash || time.Now().After(s.ends):
		return login, errStranger
	case r.Method != http.MethodGet && subtle.ConstantTimeCompare([]byte(r.Header.Get(CSRFHeader)), []byte(s.csrf)) != 1:
		return login, failure(http.StatusForbidden, "the request lacks the session's %s", CSRFHeader)
	}
	return login, nil
}

func (d *doorman) check(r *http.Request, name, secret string) (venue.Login, error) {
	login, _ := d.venue.Login(name)
	proof := sha256.Sum256([]byte(login.PasswordHash + "\x00" + secret))
	d.mu.Lock()
	last := d.verified[name]
	d.mu.Unlock()
	if subtle.ConstantTimeCompare(proof[:], last[:]) == 1 {
		return login, nil
	}
	select {
	case d.checks <- struct{}{}:
	case <-r.Context().Done():
		return login, errStranger
	}
	right := password.Matches(login.PasswordHash, secret)
	<-d.checks
	if !right {
		time.Sleep(wrongPasswordDelay)
		return login, errStranger
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.verified[name] = proof
	return login, nil
}

func (d *doorman) sessionKey(r *http.Request) (key [sha256.Size]byte) {
	if cookie, err := r.Cookie(d.cookie); err == nil {
		key = sha256.Sum256([]byte(cookie.Value))
	}
	return key
}

func (d *doorman) session(r *http.Request) webSession {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.sessions[d.sessionKey(r)]
}

func (c *call) setCookie(token string, life time.Duration) {
	http.SetCookie(c.w, &http.Cookie{
		Name: c.doorman.cookie, Value: token, Path: Prefix, MaxAge: int(life.Seconds()),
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
	token, d := rand.Text(), c.doorman
	fresh := webSession{c.login.Name, c.login.PasswordHash, rand.Text(), time.Now().Add(sessionLife)}
	d.mu.Lock()
	defer d.mu.Unlock()
	held, oldest := 0, fresh
	for _, s := range d.sessions {
		if s.login == fresh.login {
			held++
			if s.ends.Before(oldest.ends) {
				oldest = s
			}
		}
	}
	maps.DeleteFunc(d.sessions, func(_ [sha256.Size]byte, s webSession) bool {
		return time.Now().After(s.ends) || held >= sessionsPerLogin && s == oldest
	})
	d.sessions[sha256.Sum256([]byte(token))] = fresh
	c.setCookie(token, sessionLife)
	return Session{fresh.csrf}, nil
}

func (c *call) logOut() (any, error) {
	c.doorman.mu.Lock()
	defer c.doorman.mu.Unlock()
	delete(c.doorman.sessions, c.doorman.sessionKey(c.r))
	c.setCookie("", -time.Second)
	return struct{}{}, nil
}
