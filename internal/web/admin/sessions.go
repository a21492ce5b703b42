package admin

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/replication"
	"github.com/luma-fx/luma/session"
)

const (
	cookiePrefix = "luma_session_"
	sessionLife  = 12 * time.Hour
)

var _ = declare(
	Route{Method: "GET", Path: "session", Roles: anyone, Does: "Describe the browser's sign-in",
		Notes:  "A request that has the cookie also gets the sign-in's `csrf_token`, `id` and `ticket`, and the nodes' `origins`.",
		Answer: SessionState{}, answer: (*call).sessionState},
	Route{Method: "POST", Path: "session/handover", Does: "Carry a sign-in over from another node's address",
		Notes: "It exchanges the `ticket` of `GET session` for this node's cookie.",
		Body:  Handover{}, Answer: SessionState{}, answer: (*call).takeOver},
	Route{Method: "GET", Path: "session/probe", Does: "Ask, from any page, whether this node can serve",
		Notes:  "The status is 200 if it can. A page of any origin may read that.",
		Answer: Probe{}, answer: (*call).probe},
)

// A Session is a browser's login.
type Session struct {
	CSRFToken string `json:"csrf_token"`
}

// A SessionState is what a page needs to carry a session on, here or at another node.
type SessionState struct {
	Login     Login `json:"login"`
	MustEnrol bool  `json:"must_enrol,omitempty"`
	// ID tells one session from another, and opens nothing.
	ID        string `json:"id,omitempty"`
	CSRFToken string `json:"csrf_token,omitempty"`
	// Ticket takes the session to another address, once.
	Ticket string `json:"ticket,omitempty"`
	// Origins are the nodes' addresses. Behind one address there are none.
	Origins []string `json:"origins,omitempty"`
}

// A Handover is a page's arrival from another node.
type Handover struct {
	Ticket string `json:"ticket"`
}

// A Probe says that a node can serve.
type Probe struct {
	Node replication.NodeID `json:"node"`
	// Origins let a page that has just arrived tell whether a node sent it.
	Origins []string `json:"origins,omitempty"`
}

// localSessions are those of edition 1, which one node keeps for itself. The zero value is ready.
type localSessions struct {
	mu  sync.Mutex
	all map[venue.TokenHash]localSession
}

type localSession struct {
	login string
	stamp venue.Stamp
	ends  time.Time
}

func (l *localSessions) start(hash venue.TokenHash, fresh localSession) {
	l.mu.Lock()
	defer l.mu.Unlock()
	held, oldest := 0, fresh
	for _, s := range l.all {
		if s.login == fresh.login {
			held++
			if s.ends.Before(oldest.ends) {
				oldest = s
			}
		}
	}
	maps.DeleteFunc(l.all, func(_ venue.TokenHash, s localSession) bool {
		return time.Now().After(s.ends) || held >= venue.SessionsPerLogin && s == oldest
	})
	if l.all == nil {
		l.all = map[venue.TokenHash]localSession{}
	}
	l.all[hash] = fresh
}

func (l *localSessions) find(hash venue.TokenHash) localSession {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.all[hash]
}

func (l *localSessions) end(hash venue.TokenHash) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.all, hash)
}

func endOf(s venue.BrowserSession) time.Time { return time.UnixMicro(int64(s.Ends)) }

// session returns a token's account, if its session holds. The session itself is nil if only this node has it.
func (a *authenticator) session(token string) (*venue.BrowserSession, venue.Account, bool) {
	hash := venue.HashToken(token)
	if s, account, shared := a.venue.Session(hash); shared {
		return &s, account, time.Now().Before(endOf(s))
	}
	s := a.local.find(hash)
	account, known := a.venue.Account(s.login)
	return nil, account, known && account.Stamp == s.stamp && time.Now().Before(s.ends)
}

// cookies returns those whose sessions hold here, whichever node set them. This node's own comes first.
func (c *call) cookies() (held []*http.Cookie) {
	for _, cookie := range c.r.Cookies() {
		if !strings.HasPrefix(cookie.Name, cookiePrefix) {
			continue
		}
		if _, _, holds := c.authenticator.session(cookie.Value); holds && cookie.Name == c.authenticator.cookie {
			held = slices.Insert(held, 0, cookie)
		} else if holds {
			held = append(held, cookie)
		}
	}
	return held
}

// derived returns what a page may know of its session's token.
func derived(purpose, token string) string {
	sum := sha256.Sum256([]byte(purpose + " " + token))
	return base64.RawURLEncoding.EncodeToString(sum[:20])
}

func (c *call) checkCookie() (proof, error) {
	held := c.cookies()
	if len(held) == 0 {
		return proof{}, errUnauthorized
	}
	token := held[0].Value
	_, account, holds := c.authenticator.session(token)
	switch {
	case !holds:
		return proof{}, errUnauthorized
	case c.r.Method != http.MethodGet && subtle.ConstantTimeCompare([]byte(c.r.Header.Get(CSRFHeader)), []byte(derived("csrf", token))) != 1:
		return proof{}, failure(http.StatusForbidden, "the request lacks the session's %s", CSRFHeader)
	}
	return proof{bySession, account, token}, nil
}

// setCookie sets this node's cookie, and takes away the others that would open the exchange. So a browser has one
// login, whichever node answers it.
func (c *call) setCookie(token string, life time.Duration) {
	set := func(name, value string, life time.Duration) {
		http.SetCookie(c.w, &http.Cookie{
			Name: name, Value: value, Path: Prefix, MaxAge: cmp.Or(int(life.Seconds()), -1),
			HttpOnly: true, Secure: c.r.TLS != nil, SameSite: http.SameSiteStrictMode,
		})
	}
	set(c.authenticator.cookie, token, life)
	for _, other := range c.cookies() {
		if other.Name != c.authenticator.cookie {
			set(other.Name, "", 0)
		}
	}
}

func (c *call) logIn() (any, error) {
	switch c.proof.by {
	case byCredential:
		return nil, errCredential
	case bySession:
		return nil, badRequest("a session starts with a password")
	default:
		return c.startSession(c.proof.account)
	}
}

func (c *call) startSession(account venue.Account) (any, error) {
	token, now := rand.Text(), time.Now()
	s := venue.BrowserSession{Hash: venue.HashToken(token), Pad: newPad(), Ends: session.Time(now.Add(sessionLife).UnixMicro())}
	if !c.Venue.SharesSessions() {
		c.authenticator.local.start(s.Hash, localSession{account.Name, account.Stamp, now.Add(sessionLife)})
	} else if err := c.limits.pace(c, 0); err != nil {
		return nil, err
	} else if err := c.agree(func(ctx context.Context) error { return c.Venue.StartSession(ctx, account, s, now) }); err != nil {
		return nil, err
	}
	c.setCookie(token, sessionLife)
	return Session{derived("csrf", token)}, nil
}

// stayingIn makes a change that ends all of the login's sessions, and gives the browser that asked for it a new one.
// Its person has just shown the password and a code, and would otherwise have to wait for the next code.
func (c *call) stayingIn(change func() (any, error)) (any, error) {
	held := c.cookies()
	if len(held) == 0 {
		return change()
	}
	_, before, _ := c.authenticator.session(held[0].Value)
	answer, err := change()
	if after, _ := c.Venue.Account(c.login.Name); err == nil && before.Name == after.Name && before.Stamp != after.Stamp {
		_, _ = c.startSession(after) // The change stands, and at worst the person logs in again.
	}
	return answer, err
}

func (c *call) logOut() (any, error) {
	for _, cookie := range c.cookies() {
		hash := venue.HashToken(cookie.Value)
		c.authenticator.local.end(hash)
		if _, _, shared := c.Venue.Session(hash); shared {
			err := c.agree(func(ctx context.Context) error { return c.Venue.EndSession(ctx, hash) })
			if err != nil && !errors.Is(err, errUnauthorized) {
				return nil, err
			}
		}
	}
	c.setCookie("", 0)
	return struct{}{}, nil
}

func (c *call) sessionState() (any, error) {
	if c.proof.by != bySession {
		return SessionState{Login: loginOf(c.login), MustEnrol: c.proof.account.MustEnrol()}, nil
	}
	return c.stateOf(c.proof.secret)
}

func (c *call) stateOf(token string) (any, error) {
	s, account, holds := c.authenticator.session(token)
	if !holds {
		return nil, errUnauthorized
	}
	state := SessionState{Login: loginOf(account.Login), MustEnrol: account.MustEnrol(), ID: derived("id", token), CSRFToken: derived("csrf", token)}
	if s != nil {
		state.Ticket, state.Origins = ticketOf(*s, token), c.Origins(c.r.Host)
	}
	return state, nil
}
