package venue

import (
	"bytes"
	"crypto/sha256"
	"fmt"

	"github.com/luma-fx/luma/internal/core/catalog"
	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/machine/archive"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/records/link"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Request is an action that waits for a second operator.
type Request struct {
	// ID is its number and a few digits of its hash, so that a slip of the finger names no other request.
	ID            string
	Asker         string
	What          string
	Asked, Lapses session.Time
}

type request struct {
	Request
	day      archive.Day
	restored bool   // from a backup, after which it may have been approved already
	action   []byte // without its key, or any password of the asker's choice
}

func (r *request) Code(c *wire.Coder) {
	wire.String(c, &r.ID)
	wire.String(c, &r.Asker)
	wire.String(c, &r.What)
	wire.Int(c, &r.Asked)
	wire.Int(c, &r.Lapses)
	wire.Uint(c, &r.day)
	wire.Bool(c, &r.restored)
	wire.Bytes(c, &r.action)
	if c.Reading() {
		r.action = bytes.Clone(r.action)
	}
}

func (r *request) size() int { return len(r.action) + len(r.What) }

// unchosen stands in a request for a password that the approver will choose. It is the hash of none.
const unchosen = "-"

func (s *state) newRequest(a *Action) *request {
	held := a.withHash(func(hash string) string {
		if hash == "" {
			return ""
		}
		return unchosen
	})
	held.Key = ""
	c := wire.Writer(nil)
	held.code(&c)
	sum := sha256.Sum256(fmt.Appendf(nil, "%d %s", s.now, c.Buffer()))
	id := fmt.Sprintf("R%d-%X", s.approvals.asked+1, sum[:2])
	return &request{
		Request: Request{ID: id, Asker: a.By, What: s.describe(&held), Asked: s.now, Lapses: s.now + micros(RequestLife)},
		day:     s.journal.day, action: c.Buffer(),
	}
}

// describe says what an action that waits would do. It holds no credential.
func (s *state) describe(a *Action) string {
	switch {
	case a.Command != nil:
		return catalog.Commands.Of(a.Command).Line(a.Command)
	case a.SetTrader != nil:
		set := a.SetTrader
		name := form.Quote(string(set.Access.Trader))
		if set.Member != "" {
			return fmt.Sprintf("add trader %s to %s: %s", name, form.Quote(string(set.Member)), describeAccess(set.Access))
		}
		var present link.Access
		if t := s.byID[set.Access.Trader]; t != nil {
			present = t.Access
		}
		what, access := "other access", describeAccess(set.over(present))
		if set.Access.PasswordHash != "" {
			if what = "a new password"; access == describeAccess(present) {
				return fmt.Sprintf("give trader %s %s", name, what)
			}
			what += " and other access"
		}
		return fmt.Sprintf("give trader %s %s: %s", name, what, access)
	case a.SetLogin != nil:
		l := a.SetLogin
		name := form.Quote(l.Name)
		role := (&Login{
			Role: Role(form.Quote(string(l.Role))), Member: session.MemberID(form.Quote(string(l.Member))),
			Trader: session.TraderID(form.Quote(string(l.Trader))), Client: session.PortfolioID(form.Quote(string(l.Client))),
		}).capacity()
		switch {
		case s.findLogin(l.Name) < 0:
			return fmt.Sprintf("add login %s as %s", name, role)
		case l.Role == "":
			return fmt.Sprintf("give login %s a new password", name)
		case len(s.passwordsFor(a)) > 0:
			return fmt.Sprintf("make login %s %s, with a new password", name, role)
		}
		return fmt.Sprintf("make login %s %s", name, role)
	case a.RemoveLogin == "" && a.Security != nil:
		return a.Security.describe()
	}
	return "remove login " + form.Quote(a.RemoveLogin)
}

// passwordsFor names the logins or traders whose passwords the approver of an action chooses. A login that becomes an
// operator is one, since the asker may know the password that it has.
func (s *state) passwordsFor(a *Action) (names []string) {
	switch {
	case a.Command != nil:
		if admission, ok := a.Command.(*session.Admit); ok {
			for _, id := range admission.Member.Traders {
				names = append(names, string(id))
			}
		}
	case a.SetTrader != nil:
		if a.SetTrader.Access.PasswordHash != "" {
			names = []string{string(a.SetTrader.Access.Trader)}
		}
	case a.SetLogin != nil:
		l := a.SetLogin
		if i := s.findLogin(l.Name); l.PasswordHash != "" || l.Role == Operator && (i < 0 || s.logins[i].Role != Operator) {
			names = []string{l.Name}
		}
	}
	return names
}

// dispatchWith does an action with the passwords that its approver chose.
func (v *Venue) dispatchWith(by journal.Author, a *Action, hashes map[string]string) (Result, error) {
	names := v.passwordsFor(a)
	if a.Command == nil && names != nil {
		a = new(a.withHash(func(string) string { return hashes[names[0]] }))
	}
	result, err := v.dispatch(by, a)
	if err != nil || result.Refusal() != nil || a.Command == nil {
		return result, err
	}
	result = result.kept()
	for _, name := range names {
		access := link.Access{Trader: session.TraderID(name), PasswordHash: hashes[name]}
		v.setTrader(by, &SetTrader{Access: access, Keep: ^Settings(0)})
	}
	return result, nil
}

// Approvals is how the rule of a second operator stands.
type Approvals struct {
	On      bool
	Waiting []Request // oldest first
}

// Approvals returns the requests that wait.
func (v *Venue) Approvals() Approvals {
	v.mu.RLock()
	defer v.mu.RUnlock()
	all := Approvals{On: v.approvals.on}
	for _, r := range v.approvals.waiting {
		all.Waiting = append(all.Waiting, r.Request)
	}
	return all
}

// A Held is a request, with the action that it holds.
type Held struct {
	Request
	Action    *Action
	Passwords []string // the logins or traders whose passwords its approver chooses
}

// Held returns a request that waits, or nil.
func (v *Venue) Held(id string) (*Held, error) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.held(id)
}

func (s *state) held(id string) (*Held, error) {
	r := s.approvals.find(id)
	if r == nil {
		return nil, nil
	}
	a, err := readAction(r.action)
	return &Held{r.Request, a, s.passwordsFor(a)}, err
}
