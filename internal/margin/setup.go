package margin

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/service"
	"github.com/luma-fx/luma/participants"
)

// A Setup opens a portfolio or changes it. What is nil or zero stays as it is, or starts at its default.
type Setup struct {
	Portfolio  PortfolioID
	Client     ClientID // the default is the portfolio's own id
	Individual *bool
	Since      money.Date // the default is the day that the first portfolio is opened
	Category   *Category
	CloseOnly  *bool
	Manual     *bool
	Sets       *bool
	Target     money.Figure // in the rules' currency; "0" for none
}

var plainID = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_./-]{0,63}$`)

func or[T any](given *T, otherwise T) T {
	if given != nil {
		return *given
	}
	return otherwise
}

// Plan returns the settings that a setup would give a member's portfolio, or why it may not.
func (l *Ledger) Plan(member participants.MemberID, s *Setup) (Settings, *service.Refusal) {
	b := cmp.Or(l.byMember[member], &broker{})
	p, old := b.portfolios[s.Portfolio], Settings{Client: cmp.Or(s.Client, ClientID(s.Portfolio)), Since: l.date}
	if p != nil {
		old = p.settings()
	}
	c := cmp.Or(b.clients[old.Client], &client{since: old.Since})
	next := Settings{
		Client: old.Client, Individual: or(s.Individual, c.individual), Since: cmp.Or(s.Since, c.since),
		Category: or(s.Category, old.Category), CloseOnly: or(s.CloseOnly, old.CloseOnly), Manual: or(s.Manual, old.Manual),
		Sets: or(s.Sets, old.Sets),
	}
	target, err := s.Target.In(l.rules.Currency)
	if s.Target == "" {
		next.Target = old.Target
	} else if target > 0 {
		next.Target = money.Figure(target.Format(l.rules.Currency))
	}
	switch {
	case s.Target != "" && (err != nil || target < 0):
		return next, refuse(BadAmount, `a close-out's target is an amount of %s, or 0 for none, and not "%.80s"`, l.rules.Currency, s.Target)
	case !plainID.MatchString(string(s.Portfolio)) || !plainID.MatchString(string(next.Client)):
		return next, refuse(NotAllowed, "an id has 1 to 64 Latin letters, digits, dots, slashes, hyphens or underscores")
	case p == nil && len(b.portfolios) >= maxPortfolios:
		return next, refuse(NotAllowed, "%s has 1,000,000 portfolios, the most for one member", member)
	case s.Client != "" && s.Client != old.Client:
		return next, refuse(NotAllowed, "%s belongs to the client %s, and cannot pass to another", s.Portfolio, old.Client)
	case len(c.portfolios) > 0 && next.Individual != c.individual:
		return next, refuse(NotAllowed, "whether the client %s is an individual cannot change", c.id)
	case s.Since != 0 && !s.Since.Valid() || next.Category > Special:
		return next, refuse(NotAllowed, "the date or the category is not valid")
	case next.Category == Special && next.Individual:
		return next, refuse(NotAllowed, "the special category is not open to individuals")
	case next.Category == Special && next.CloseOnly:
		return next, refuse(NotAllowed, "the special category is exempt from checks, so it cannot be close-only")
	case next.Category == Increased && old.Category != Increased && next.Individual:
		return next, l.qualify(c, next.Since)
	}
	return next, nil
}

// Set gives a portfolio, which may be new, settings that Plan returned.
func (l *Ledger) Set(member participants.MemberID, id PortfolioID, s Settings) *Portfolio {
	b := l.broker(member)
	p := b.portfolios[id]
	if p == nil {
		c := cmp.Or(b.clients[s.Client], &client{id: ClientID(strings.Clone(string(s.Client)))})
		p = &Portfolio{id: PortfolioID(strings.Clone(string(id))), number: len(l.portfolios), ledger: l, broker: b, client: c}
		b.portfolios[p.id], b.clients[c.id] = p, c
		l.portfolios, c.portfolios = append(l.portfolios, p), append(c.portfolios, p)
	}
	p.client.individual, p.client.since = s.Individual, s.Since
	p.promoted = s.Individual && s.Category == Increased && (p.promoted || p.category != Increased)
	p.category, p.closeOnly, p.manual, p.sets, p.target = s.Category, s.CloseOnly, s.Manual, s.Sets, s.Target
	l.touch(p)
	return p
}
