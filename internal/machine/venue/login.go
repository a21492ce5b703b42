package venue

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Role says what a login may do.
type Role string

// The roles.
const (
	Operator Role = "operator" // runs the exchange
	Auditor  Role = "auditor"  // reads everything, and changes nothing
	Member   Role = "member"   // sees its own figures and the public market, and manages its own clients
	// TraderRole trades as one trader, and sees what its member's login sees.
	TraderRole Role = "trader"
	// ClientRole sees one portfolio of a broker, and nothing else.
	ClientRole Role = "client"
	// AccountRole deals in one account of a currency dealer, and sees nothing else.
	AccountRole Role = "account"
)

// Roles lists every role.
var Roles = []Role{Operator, Auditor, Member, TraderRole, ClientRole, AccountRole}

// A Login is one person's access to the admin API.
type Login struct {
	Name         string
	Role         Role
	Member       session.MemberID // whose figures it is confined to, if any
	PasswordHash string
	Trader       session.TraderID    // of a TraderRole
	Client       session.PortfolioID // of a ClientRole
	Holds        session.AccountID   // of an AccountRole
}

// OfClient reports whether a role is that of a member's client, who may know nothing of the member itself.
func (r Role) OfClient() bool { return r == ClientRole || r == AccountRole }

// Confined reports whether the login may know only one member's figures, or fewer.
func (l *Login) Confined() bool { return l.Role != Operator && l.Role != Auditor }

// Code writes or reads the login.
func (l *Login) Code(c *wire.Coder) {
	wire.String(c, &l.Name)
	wire.String(c, &l.Role)
	wire.String(c, &l.Member)
	wire.String(c, &l.PasswordHash)
	if c.Added(edition.Second, l.Trader != "" || l.Client != "" || l.Holds != "") {
		wire.String(c, &l.Trader)
		wire.String(c, &l.Client)
		wire.String(c, &l.Holds)
	}
}

func (l *Login) capacity() string {
	switch l.Role {
	case Member:
		return fmt.Sprintf("%s of %s", l.Role, l.Member)
	case TraderRole:
		return fmt.Sprintf("%s %s", l.Role, l.Trader)
	case ClientRole, AccountRole:
		return fmt.Sprintf("%s %s%s of %s", l.Role, l.Client, l.Holds, l.Member)
	default:
		return string(l.Role)
	}
}

// Login returns the login of this name.
func (v *Venue) Login(name string) (Login, bool) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if i := v.findLogin(name); i >= 0 {
		return v.logins[i], true
	}
	return Login{}, false
}

// Logins returns every login, without its password hash.
func (v *Venue) Logins() []Login {
	v.mu.RLock()
	defer v.mu.RUnlock()
	logins := slices.Clone(v.logins)
	for i := range logins {
		logins[i].PasswordHash = ""
	}
	return logins
}

// Retired reports whether a login is to be refused, because its member has retired.
func (v *Venue) Retired(l Login) bool {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return v.retired(l)
}

func (s *state) retired(l Login) bool {
	// A member keeps one trader at least, until it retires.
	return l.Member != "" && s.has(edition.TrueAuthors) &&
		!slices.ContainsFunc(s.byMember[l.Member], func(t *trader) bool { return !t.barred })
}

func (s *state) findLogin(name string) int {
	if i, found := s.loginAt[name]; found {
		return i
	}
	return -1
}

func (s *state) indexLogins() {
	s.loginAt = make(map[string]int, len(s.logins))
	for i, l := range slices.Backward(s.logins) {
		s.loginAt[l.Name] = i
	}
}

// author returns the capacity in which a login acts.
func (s *state) author(name string) journal.Author {
	role := journal.Operator
	switch i := s.findLogin(name); {
	case i >= 0 && s.logins[i].Role == AccountRole:
		role = journal.Client
	case i >= 0 && s.logins[i].Confined():
		role = journal.Member
	case !s.has(edition.TrueAuthors):
	case i >= 0 && s.logins[i].Role == Auditor:
		role = journal.Auditor
	case name == Keyholder:
		role = journal.Keyholder
	}
	return journal.Author{Role: role, Name: name}
}

const loginNameRule = "a login has 1 to 64 Latin letters, digits, or any of _ . @ -"

var loginName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.@-]{0,63}$`)

// setLogin adds a login or changes it. An empty role or hash leaves that as it is.
func (v *Venue) setLogin(by journal.Author, l Login) Result {
	i, what := v.findLogin(l.Name), "added"
	newPassword := l.PasswordHash != ""
	reset := newPassword && (by.Name != l.Name || by.Approver != "")
	var old Login
	if i >= 0 {
		old = v.logins[i]
		what = "changed"
		if newPassword {
			what = "given a new password" + v.endsWith(by, l.Name, reset)
		}
		if l.Role != "" && l.Role != old.Role && by.Approver != "" {
			what += ", and was " + old.capacity()
		}
		l.PasswordHash = cmp.Or(l.PasswordHash, old.PasswordHash)
		if l.Role == "" {
			l.Role, l.Member, l.Trader, l.Client, l.Holds = old.Role, old.Member, old.Trader, old.Client, old.Holds
		}
	}
	if t := v.byID[l.Trader]; t != nil && l.Member == "" {
		l.Member = t.member
	}
	switch refusal := cmp.Or(v.checkLogin(l), v.checkBrokers(by, l)); {
	case refusal != nil:
		return v.refused(refusal)
	case i < 0:
		v.loginAt[l.Name] = len(v.logins)
		v.logins = append(v.logins, l)
	case l.Role != Operator && v.needed(i):
		return v.refuseLockout(l.Name)
	default:
		v.logins[i] = l
	}
	if newPassword {
		v.keyring.newPassword(l.Name, reset)
	}
	if by.Name == Keyholder && len(v.keyring.peek(l.Name).factor) > 0 {
		v.keyring.dropFactor(l.Name)
	}
	if reset || l.Role != Operator {
		v.changedHands(by, l.Name)
	}
	return v.noteLogin(by, old, l, fmt.Sprintf("login %s (%s) %s", l.Name, l.capacity(), what))
}

// endsWith says what else a new password takes away.
func (s *state) endsWith(by journal.Author, name string, reset bool) (what string) {
	lock := s.keyring.peek(name)
	if reset && len(lock.credentials) > 0 {
		what = ", and its credentials revoked"
	}
	if by.Name == Keyholder && len(lock.factor) > 0 {
		what += ", and its second factor reset"
	}
	return what
}

func (v *Venue) removeLogin(by journal.Author, name string) Result {
	i := v.findLogin(name)
	switch {
	case i < 0:
		return v.refusal(session.ReasonNotAllowed, "there is no login %.80q", name)
	case v.needed(i):
		return v.refuseLockout(name)
	}
	old := v.logins[i]
	v.logins = slices.Delete(v.logins, i, i+1)
	v.indexLogins()
	v.keyring.forget(name)
	v.changedHands(by, name)
	return v.noteLogin(by, old, Login{}, "login "+name+" removed")
}

func (s *state) operators() (count int) {
	for _, l := range s.logins {
		if l.Role == Operator {
			count++
		}
	}
	return count
}

// needed reports whether too few operators would be left without the ith login.
func (s *state) needed(i int) bool {
	others := s.operators()
	if s.logins[i].Role == Operator {
		others--
	}
	return others == 0 || s.approvals.on && others < 2
}

func (v *Venue) refuseLockout(name string) Result {
	if v.approvals.on {
		return v.refusal(session.ReasonNotAllowed, "approvals need two operators, and %s is one of the last two: add another first", name)
	}
	return v.refusal(session.ReasonNotAllowed, "%s is the last operator: add another first", name)
}
