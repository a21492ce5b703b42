package venue

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// Actor returns the login as the catalog's declarations see it.
func (l *Login) Actor() catalog.Actor {
	role := map[Role]catalog.Roles{
		Operator: catalog.Operator, Auditor: catalog.Auditor, Member: catalog.Members, TraderRole: catalog.Onlooker, ClientRole: catalog.Onlooker,
		AccountRole: catalog.Holder,
	}[l.Role]
	return catalog.Actor{Role: role, Member: string(l.Member), Account: string(l.Holds)}
}

// actor returns what an author is now. A login that has been removed is nobody. So is one of a retired member, and a
// drop-copy trader.
func (s *state) actor(by journal.Author) catalog.Actor {
	switch by.Role {
	case journal.Exchange:
		return catalog.Actor{Role: catalog.Exchange}
	case journal.Trader:
		if t := s.byID[session.TraderID(by.Name)]; t != nil && !t.DropCopy {
			return catalog.Actor{Role: catalog.Trader, Member: string(t.member)}
		}
	default:
		if i := s.findLogin(by.Name); i >= 0 && !s.retired(s.logins[i]) {
			return s.logins[i].Actor()
		}
	}
	return catalog.Actor{}
}

// forbidsCommand returns a refusal unless the command's declaration lets the author give it.
func (s *state) forbidsCommand(by journal.Author, c session.Command) *session.Rejected {
	if catalog.Commands.Of(c).Allows(s.actor(by), c) {
		return nil
	}
	return s.forbidden(by)
}

// forbids returns a refusal unless the action's login may do it. Access is the operators' to change, except that
// anyone may change their own password and second factor, a broker its clients' logins, and the deployment's key an
// operator's password.
func (s *state) forbids(a *Action) *session.Rejected {
	by := s.author(a.By)
	role := s.actor(by).Role
	switch {
	case a.Deal != nil && (role != catalog.Holder || a.Command == nil || a.Decision != nil):
		_, refusal := s.dealer(a.By, a.Command)
		return refusal
	case a.Command != nil && a.Decision == nil:
		return s.forbidsCommand(by, a.Command)
	case a.Security != nil:
		if s.maySecure(a) {
			return nil
		}
	case role == catalog.Members && s.keepsClientLogin(a):
		return nil
	case role == catalog.Operator, role != 0 && a.setsOwnPassword(), s.recovers(a):
		return nil
	}
	return s.forbidden(by)
}

func (a *Action) setsOwnPassword() bool { return a.onlySetsPassword() && a.SetLogin.Name == a.By }

func (a *Action) onlySetsPassword() bool {
	return a.Decision == nil && a.Command == nil && a.SetTrader == nil &&
		a.SetLogin != nil && a.SetLogin.Role == "" && a.SetLogin.Member == "" && a.SetLogin.Trader == "" && a.SetLogin.Client == "" &&
		a.SetLogin.Holds == ""
}

func (s *state) forbidden(by journal.Author) *session.Rejected {
	text := fmt.Sprintf("the %s %s may not do this", by.Role, by.Name)
	if i := s.findLogin(by.Name); i >= 0 && by.Role != journal.Trader {
		text = fmt.Sprintf("%s has the role %s, which does not allow this", by.Name, s.logins[i].Role)
		if s.retired(s.logins[i]) {
			text = fmt.Sprintf("%s is a login of %s, which has retired", by.Name, s.logins[i].Member)
		}
	}
	return &session.Rejected{Reason: ReasonForbidden, Text: text}
}
