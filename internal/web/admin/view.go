package admin

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/session"
)

// This file is what the views share. In JSON a price or an amount is a decimal string, and a quantity a number.

// read asks the exchange questions. It holds up trading, so whatever can wait is done afterwards.
func (s *Server) read(ask func(*session.Exchange)) {
	_ = s.Venue.Read(ask) // It fails only before the exchange is founded, when there is nothing to tell.
}

func (s *Server) standingData() (m session.Market) {
	s.read(func(x *session.Exchange) { m = x.Market() })
	return m
}

// chosen returns the members that a request is about: the one that it names, or else all that its login may see.
func (c *call) chosen() ([]session.Member, error) {
	name := c.r.URL.Query().Get("member")
	members := slices.DeleteFunc(c.standingData().Members, func(m session.Member) bool {
		return !c.sees(m.ID) || name != "" && !strings.EqualFold(name, string(m.ID))
	})
	switch {
	case name == "" || len(members) > 0:
		return members, nil
	case c.login.Confined():
		return nil, c.forbidden()
	}
	return nil, failure(http.StatusNotFound, "there is no member %.80q", name)
}

// spelling returns a member's id as the market writes it, whatever its letter case.
func (s *Server) spelling(id session.MemberID) session.MemberID {
	return session.MemberID(script.Spelling(new(s.standingData()), form.Members, string(id)))
}

func among(members []session.Member, id session.MemberID) bool {
	return slices.ContainsFunc(members, func(m session.Member) bool { return m.ID == id })
}

func (c *call) instrument(m *session.Market) (session.Symbol, error) {
	symbol := session.Symbol(strings.ToUpper(c.r.URL.Query().Get("instrument")))
	if symbol != "" && !slices.ContainsFunc(m.Instruments, func(i session.Instrument) bool { return i.Symbol == symbol }) {
		return "", failure(http.StatusNotFound, "%.80q is not traded here", symbol)
	}
	return symbol, nil
}

func timeOf(t session.Time) time.Time { return time.UnixMicro(int64(t)).UTC() }

func dateOf(d session.Date) string {
	if d == 0 {
		return ""
	}
	return d.String()
}

func figure(a interface{ Format(session.Currency) string }, c session.Currency) session.Figure {
	return session.Figure(a.Format(c))
}

// priceOf returns "" for no price.
func priceOf(p session.Price, decimals int) session.Figure {
	if p == 0 {
		return ""
	}
	return session.Figure(p.Format(decimals))
}

func percentOf(p session.Percent) session.Figure { return session.Figure(p.String()) }
