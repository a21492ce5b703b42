package venue

import (
	"fmt"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// Keyholder is the author of an action that was signed with the deployment's key. No login can have the name.
// All that it may do is give an operator a new password, which takes its second factor away too.
const Keyholder = "(deployment key)"

// Probation is how long an operator whose password was reset with the key can neither ask nor approve. Otherwise
// the key would make two operators of one.
const Probation = 24 * time.Hour

// A recovery is such a reset, made while approvals were on.
type recovery struct {
	login string
	until session.Time
}

func (r *recovery) Code(c *wire.Coder) {
	wire.String(c, &r.login)
	wire.Int(c, &r.until)
}

func (s *state) recovers(a *Action) bool {
	if a.By != Keyholder || !a.onlySetsPassword() {
		return false
	}
	i := s.findLogin(a.SetLogin.Name)
	return i >= 0 && s.logins[i].Role == Operator
}

// changedHands follows a change to a login that its holder did not make alone.
func (v *Venue) changedHands(by journal.Author, name string) {
	v.lapseAllOf(name)
	a := &v.approvals
	a.recovered = slices.DeleteFunc(a.recovered, func(r recovery) bool { return r.login == name })
	if by.Name == Keyholder && a.on {
		a.recovered = append(a.recovered, recovery{name, v.now + micros(Probation)})
	}
}

func (s *state) onProbation(name string) *session.Rejected {
	for _, r := range s.approvals.recovered {
		if r.login == name && s.now < r.until {
			return &session.Rejected{Reason: session.ReasonNotAllowed, Text: fmt.Sprintf(
				"the password of %s was reset with the deployment's key, so it can neither ask nor approve until %s",
				name, time.UnixMicro(int64(r.until)).UTC().Format(time.RFC3339))}
		}
	}
	return nil
}

// OnProbation counts the operators who can neither ask nor approve for now.
func (v *Venue) OnProbation() (count int) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	for _, r := range v.approvals.recovered {
		if v.now < r.until {
			count++
		}
	}
	return count
}
