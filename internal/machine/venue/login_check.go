package venue

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/session"
)

// checkLogin returns why there can be no such login, or nil.
func (s *state) checkLogin(l Login) *session.Rejected {
	refuse := func(reason session.Reason, format string, args ...any) *session.Rejected {
		return &session.Rejected{Reason: reason, Text: letters.Sprintf(format, args...)}
	}
	roles, named, ofMember := Roles, "operator, auditor, member, trader, client or account", "member, trader, client or account"
	if !s.has(edition.MoreRoles) {
		roles, named, ofMember = []Role{Operator, Auditor, Member}, "operator, auditor or member", "member"
	}
	t := s.byID[l.Trader]
	switch {
	case !loginName.MatchString(l.Name):
		return refuse(session.ReasonNotAllowed, loginNameRule)
	case !slices.Contains(roles, l.Role) || l.PasswordHash == "":
		return refuse(session.ReasonNotAllowed, "a login needs a password and a role: %s", named)
	case (l.Role == TraderRole) != (l.Trader != ""):
		return refuse(session.ReasonNotAllowed, "a login names a trader if, and only if, its role is trader")
	case (l.Role == ClientRole) != (l.Client != ""):
		return refuse(session.ReasonNotAllowed, "a login names a client if, and only if, its role is client")
	case (l.Role == AccountRole) != (l.Holds != ""):
		return refuse(session.ReasonNotAllowed, "a login names a dealing account if, and only if, its role is account")
	case l.Role == TraderRole && (t == nil || t.barred):
		return refuse(session.ReasonUnknownMember, "there is no trader %.80q", l.Trader)
	case l.Role == TraderRole && t.member != l.Member:
		return refuse(session.ReasonNotAllowed, "%s is not a trader of %.80q", l.Trader, l.Member)
	case l.Confined() != (l.Member != ""):
		return refuse(session.ReasonNotAllowed, "a login names a member if, and only if, its role is %s", ofMember)
	case l.Confined() && s.byMember[l.Member] == nil:
		return refuse(session.ReasonUnknownMember, "there is no member %.80q", l.Member)
	case s.retired(l):
		return refuse(session.ReasonRetired, "%s has retired", l.Member)
	case l.Role == ClientRole && !s.hasPortfolio(l.Member, l.Client):
		return refuse(session.ReasonNotAllowed, "%s has no client %.80q", l.Member, l.Client)
	case l.Role == AccountRole && !s.hasAccount(l.Ref()):
		return refuse(session.ReasonUnknownAccount, "%s has no dealing account %.80q", l.Member, l.Holds)
	}
	return nil
}

func (s *state) hasAccount(r session.AccountRef) bool {
	_, found := s.exchange.Account(r, s.now)
	return found
}

func (s *state) hasPortfolio(broker session.MemberID, id session.PortfolioID) bool {
	_, found := s.exchange.Portfolio(broker, id)
	return found
}
