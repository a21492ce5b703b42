package venue

import (
	"time"

	"github.com/luma-fx/luma/internal/dealing"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// This file is the requests of dealers' clients.

// RequestPatience is how long after it was first sent a client's request may still take effect. It was meant for the
// prices of that moment, and a node that was cut off would propose it whenever it came back.
const RequestPatience = 15 * time.Second

var tooLate = &session.Rejected{Reason: codes.Stale, Text: "this did not reach the exchange in time, and has no effect"}

// Ref names the account of a login whose role is AccountRole.
func (l *Login) Ref() session.AccountRef {
	return session.AccountRef{Member: l.Member, Account: l.Holds}
}

func (s *state) isHolder(login string) bool {
	i := s.findLogin(login)
	return i >= 0 && s.logins[i].Role == AccountRole
}

// serveHolder carries out a request of an account's own login.
func (v *Venue) serveHolder(a *Action) Result {
	_, cancels := a.Command.(*session.CancelDeal)
	switch d := a.Deal; {
	case d.Recall:
		return v.refused(recalled)
	case !cancels && v.now-d.taken+micros(d.Age) > micros(RequestPatience):
		return v.refused(tooLate)
	}
	result := v.command(v.author(a.By), a.Command)
	// The dealer's own orders or its empty deposit can cause this, so the client must be able to prove that it asked.
	if c, ok := a.Command.(*session.PlaceDeal); ok && result.Refusal() != nil && result.Refusal().Reason == session.Reason(dealing.NoCover) {
		v.fileUnder(c.Member, string(c.Account), 0, journal.Client, &session.AccountOrder{OrderNews: dealing.OrderNews{
			Step: dealing.Cancelled, Order: c.Order, Reason: dealing.Reason(dealing.NoCover), Text: result.Refusal().Text,
		}})
	}
	return result
}

// noteLogin notes a change of a login. Whoever has an account's login deals as its client, and the dealer can give itself
// one. So the change goes into the history of each account that the login held before, or holds now.
func (v *Venue) noteLogin(by journal.Author, was, now Login, text string) Result {
	result := v.note(by, "%s", text)
	if was.Ref() != now.Ref() && now.Name != "" { // One account may not learn of another.
		v.fileLogin(by, was, "login "+was.Name+" removed")
		was = now
	}
	v.fileLogin(by, was, text)
	return result
}

func (v *Venue) fileLogin(by journal.Author, l Login, text string) {
	if l.Role == AccountRole {
		v.fileUnder(l.Member, string(l.Holds), 0, by.Role, &session.Noted{Text: text})
	}
}
