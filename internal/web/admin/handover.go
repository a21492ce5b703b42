package admin

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/machine/venue"
)

// A cookie stays with its host, and no script can read it. So a page keeps a ticket, against the day that its node dies:
// the hash that names its session, and the session's token under a pad that only the replicas have. Another node takes
// the pad off, sets the same cookie, and changes the pad, which spends the ticket.

func newPad() (pad venue.Pad) {
	rand.Read(pad[:])
	return pad
}

func padded(text []byte, pad venue.Pad) []byte {
	out := make([]byte, min(len(text), len(pad)))
	subtle.XORBytes(out, text, pad[:])
	return out
}

func ticketOf(s venue.BrowserSession, token string) string {
	return base64.RawURLEncoding.EncodeToString(append(s.Hash[:], padded([]byte(token), s.Pad)...))
}

// redeem returns the session and the token that an unspent ticket stands for.
func (c *call) redeem(ticket string) (s venue.BrowserSession, token string, good bool) {
	data, err := base64.RawURLEncoding.DecodeString(ticket)
	if err != nil || len(data) < len(s.Hash) {
		return s, "", false
	}
	s, account, known := c.Venue.Session(venue.TokenHash(data))
	token, c.login = string(padded(data[len(s.Hash):], s.Pad)), account.Login
	return s, token, known && venue.HashToken(token) == s.Hash && time.Now().Before(endOf(s))
}

func (c *call) takeOver() (any, error) {
	// Anybody can send this, so it is kept small.
	c.r.Body = http.MaxBytesReader(c.w, c.r.Body, 1<<10)
	var h Handover
	if err := c.decode(&h); err != nil {
		return nil, err
	}
	if c.isDryRun() {
		return nil, badRequest("a handover has no dry run")
	}
	s, token, good := c.redeem(h.Ticket)
	if !good {
		return nil, errUnauthorized
	}
	if err := c.limits.pace(c, 0); err != nil {
		return nil, err
	}
	// If the log is slow, the ticket will be spent all the same, so its holder must not leave without the cookie.
	if err := c.agree(func(ctx context.Context) error { return c.Venue.MoveSession(ctx, s, newPad()) }); errors.Is(err, errUnauthorized) {
		return nil, err
	}
	c.setCookie(token, time.Until(endOf(s)))
	return c.stateOf(token)
}

func (c *call) probe() (any, error) {
	p := Probe{Node: c.Replica.Status().ID}
	if c.r.Header.Get("Origin") == "" {
		p.Origins = c.Origins(c.r.Host)
	}
	c.w.Header().Set("Access-Control-Allow-Origin", "*")
	return p, nil
}
