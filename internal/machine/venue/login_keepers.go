package venue

import (
	"strings"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/core/letters"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// loginsPerClient bounds what a broker can add to the state.
const loginsPerClient = 4

// ClientLoginPrefix starts the name of each login that a broker adds. So a broker can neither take a name that
// another will want, nor find out which names others have.
func ClientLoginPrefix(broker session.MemberID) string { return string(broker) + "." }

// maySecure reports whether an action's author may make its change to a second factor or a credential.
func (s *state) maySecure(a *Action) bool {
	change, actor := a.Security, s.actor(s.author(a.By))
	switch {
	case actor.Role == 0 || *a != (Action{Key: a.Key, By: a.By, Security: change}):
		return false
	case change.personal():
		return change.Login == a.By
	case change.Kind == RevokeCredential && change.Login == a.By, actor.Role == catalog.Operator:
		return true
	}
	return change.Kind == ResetFactor && actor.Role == catalog.Members && s.isClientOf(change.Login, session.MemberID(actor.Member))
}

func (s *state) isClientOf(name string, broker session.MemberID) bool {
	i := s.findLogin(name)
	return i >= 0 && s.logins[i].Role.OfClient() && s.logins[i].Member == broker
}

// keepsClientLogin reports whether the action of a member's login only adds, changes or removes a login of one of that
// member's clients.
func (s *state) keepsClientLogin(a *Action) bool {
	broker, l := s.logins[s.findLogin(a.By)].Member, a.SetLogin
	switch {
	case !s.has(edition.BrokersLogins):
		return false
	case *a == Action{Key: a.Key, By: a.By, RemoveLogin: a.RemoveLogin}:
		return s.isClientOf(a.RemoveLogin, broker)
	case l == nil || *a != Action{Key: a.Key, By: a.By, SetLogin: l, NewLogin: a.NewLogin}:
		return false
	case l.Role != "" && (!l.Role.OfClient() || l.Member != broker):
		return false
	}
	return a.NewLogin && strings.HasPrefix(l.Name, ClientLoginPrefix(broker)) || s.isClientOf(l.Name, broker)
}

// checkBrokers returns a refusal if a broker would give one client too many logins.
func (s *state) checkBrokers(by journal.Author, l Login) *session.Rejected {
	if by.Role != journal.Member || by.Name == l.Name {
		return nil
	}
	others := 0
	for _, other := range s.logins {
		if other.Client == l.Client && other.Holds == l.Holds && other.Member == l.Member {
			if other.Name == l.Name {
				return nil
			}
			others++
		}
	}
	if others < loginsPerClient {
		return nil
	}
	return &session.Rejected{Reason: session.ReasonLimit, Text: letters.Sprintf("%.80q has %d logins: remove one first", string(l.Client)+string(l.Holds), others)}
}
