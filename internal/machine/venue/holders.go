package venue

import (
	"time"

	"github.com/luma-fx/luma/internal/fix/codes"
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
	return v.command(v.author(a.By), a.Command)
}
