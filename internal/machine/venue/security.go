package venue

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A Security is a change to the second factors or to scripts' credentials.
type Security struct {
	Kind  SecurityKind
	Login string
	Roles []Role // for a requirement, in place of a login

	Factor []byte // to be added
	Step   uint64 // of the code that confirmed it
	// Credential names one to be added or revoked. One may come with a factor, to keep a profile working.
	Credential string
	Hash       TokenHash
	// PasswordHash may come with a factor too. It takes the place of a password that has become the credential.
	PasswordHash string
}

// A SecurityKind says what a Security does.
type SecurityKind uint8

// The kinds. A login gives the first three for itself, and may revoke its own credentials.
const (
	AddFactor SecurityKind = iota
	RemoveFactor
	AddCredential
	RevokeCredential
	ResetFactor
	RequireFactor
	WaiveFactor
)

const credentialsPerLogin = 16

// Code writes or reads the change.
func (s *Security) Code(c *wire.Coder) {
	wire.Enum(c, &s.Kind, WaiveFactor)
	wire.String(c, &s.Login)
	wire.Slice(c, &s.Roles, wire.String)
	wire.Bytes(c, &s.Factor)
	wire.Uint(c, &s.Step)
	wire.String(c, &s.Credential)
	wire.Fixed(c, s.Hash[:])
	wire.String(c, &s.PasswordHash)
}

// withoutSecrets returns the change as it is fingerprinted, since a repeat generates them anew.
func (s *Security) withoutSecrets() *Security {
	if s == nil {
		return nil
	}
	return &Security{Kind: s.Kind, Login: s.Login, Roles: s.Roles, Credential: s.Credential}
}

// personal reports whether nobody may make the change for another.
func (s *Security) personal() bool { return s.Kind <= AddCredential }

// guarded reports whether a second operator must agree. A credential that has leaked cannot wait for one.
func (s *Security) guarded() bool { return s.Kind >= ResetFactor }

func (s *Security) whom() string {
	if s.Login != "" {
		return "login " + form.Quote(s.Login)
	}
	names := make([]string, len(s.Roles))
	for i, role := range s.Roles {
		names[i] = form.Quote(string(role))
	}
	return "every login with the role " + strings.Join(names, ", ")
}

// describe says what a guarded change would do.
func (s *Security) describe() string {
	switch s.Kind {
	case RequireFactor:
		return "require a second factor of " + s.whom()
	case WaiveFactor:
		return "no longer require a second factor of " + s.whom()
	default:
		return "reset the second factor of " + s.whom()
	}
}

func (v *Venue) secure(by journal.Author, s *Security) Result {
	if s.Login == "" && (s.Kind == RequireFactor || s.Kind == WaiveFactor) {
		return v.requireOfRoles(by, s)
	}
	i := v.findLogin(s.Login)
	if i < 0 {
		return v.refusal(session.ReasonNotAllowed, "there is no login %.80q", s.Login)
	}
	switch s.Kind {
	case AddFactor:
		return v.addFactor(by, i, s)
	case RemoveFactor, ResetFactor:
		return v.removeFactor(by, v.account(v.logins[i]), s.Kind == ResetFactor)
	case AddCredential:
		if refusal := v.addCredential(s); refusal != nil {
			return v.refused(refusal)
		}
		return v.note(by, "login %s given the credential %s", s.Login, s.Credential)
	case RevokeCredential:
		return v.revokeCredential(by, s)
	default:
		return v.requireOfLogin(by, v.account(v.logins[i]), s.Kind == RequireFactor)
	}
}

func (v *Venue) addFactor(by journal.Author, i int, s *Security) Result {
	what := "a second factor"
	if s.Credential != "" {
		if refusal := v.addCredential(s); refusal != nil {
			return v.refused(refusal)
		}
		what += ", and the credential " + s.Credential
	}
	if s.PasswordHash != "" {
		v.logins[i].PasswordHash = s.PasswordHash
		what += ", and a new password"
	}
	l := v.keyring.lockOf(s.Login)
	l.factor, l.codes = bytes.Clone(s.Factor), attempts{spent: s.Step}
	v.keyring.endSessions(l)
	return v.note(by, "login %s given %s", s.Login, what)
}

func (v *Venue) removeFactor(by journal.Author, a Account, reset bool) Result {
	switch {
	case len(a.Factor) == 0:
		return v.refusal(session.ReasonNotAllowed, "%s has no second factor", a.Name)
	case reset && a.Name == by.Name:
		return v.refusal(session.ReasonNotAllowed,
			"a login cannot reset its own second factor: ask another operator, or use 'luma logins recover'")
	case !reset && a.Obliged:
		return v.refusal(session.ReasonNotAllowed, "%s must have a second factor: add a new one in its place", a.Name)
	}
	v.keyring.dropFactor(a.Name)
	if !reset {
		return v.note(by, "second factor of login %s removed", a.Name)
	}
	v.lapseAllOf(a.Name)
	return v.note(by, "second factor of login %s reset", a.Name)
}

func (k *keyring) dropFactor(name string) {
	l := k.lockOf(name)
	l.factor, l.codes = nil, attempts{}
	k.endSessions(l)
}

func (s *state) addCredential(add *Security) *session.Rejected {
	refusal := &session.Rejected{Reason: session.ReasonNotAllowed}
	switch held := s.keyring.peek(add.Login).credentials; {
	case !loginName.MatchString(add.Credential):
		refusal.Text = "a credential's name has 1 to 64 Latin letters, digits, or any of _ . @ -"
	case slices.ContainsFunc(held, func(k Credential) bool { return k.Name == add.Credential }):
		refusal.Reason, refusal.Text = session.ReasonDuplicateID, fmt.Sprintf("%s has a credential %s already", add.Login, add.Credential)
	case len(held) == credentialsPerLogin:
		refusal.Reason, refusal.Text = session.ReasonLimit, fmt.Sprintf("a login may have %d credentials: revoke one first", len(held))
	default:
		l := s.keyring.lockOf(add.Login)
		l.credentials = append(l.credentials, Credential{add.Credential, add.Hash, s.now})
		return nil
	}
	return refusal
}

func (v *Venue) revokeCredential(by journal.Author, s *Security) Result {
	held := v.keyring.peek(s.Login).credentials
	i := slices.IndexFunc(held, func(k Credential) bool { return k.Name == s.Credential })
	if i < 0 {
		return v.refusal(session.ReasonNotAllowed, "%s has no credential %.80q", s.Login, s.Credential)
	}
	v.keyring.lockOf(s.Login).credentials = slices.Delete(held, i, i+1)
	return v.note(by, "credential %s of login %s revoked", s.Credential, s.Login)
}

func (v *Venue) refuseOwnLockout(name string) Result {
	return v.refusal(session.ReasonNotAllowed, "%s has no second factor, so this would lock its own profile out: "+
		"first add one on the Account page, or with 'luma logins factor add', which keeps the profile working", name)
}

func (v *Venue) requireOfLogin(by journal.Author, a Account, required bool) Result {
	if required && a.Name == by.Name && len(a.Factor) == 0 {
		return v.refuseOwnLockout(a.Name)
	}
	v.keyring.lockOf(a.Name).required = required
	switch {
	case required && len(a.Factor) == 0:
		return v.note(by, "second factor required of login %s, whose password can now only add one", a.Name)
	case required:
		return v.note(by, "second factor required of login %s", a.Name)
	case slices.Contains(v.keyring.required, a.Role):
		return v.note(by, "second factor no longer required of login %s by name, but still of its role", a.Name)
	}
	return v.note(by, "second factor no longer required of login %s", a.Name)
}

func (v *Venue) requireOfRoles(by journal.Author, s *Security) Result {
	if len(s.Roles) == 0 || slices.ContainsFunc(s.Roles, func(r Role) bool { return !slices.Contains(Roles, r) }) {
		return v.refusal(session.ReasonNotAllowed, "name a login, or roles: operator, auditor, member, trader or client")
	}
	ring, required := &v.keyring, s.Kind == RequireFactor
	lacking := 0
	for _, l := range v.logins {
		if required && slices.Contains(s.Roles, l.Role) && len(ring.peek(l.Name).factor) == 0 {
			lacking++
			if l.Name == by.Name {
				return v.refuseOwnLockout(l.Name)
			}
		}
	}
	ring.required = slices.DeleteFunc(ring.required, func(r Role) bool { return slices.Contains(s.Roles, r) })
	if !required {
		return v.note(by, "second factor no longer required of %s", s.whom())
	}
	ring.required = slices.Compact(slices.Sorted(slices.Values(append(ring.required, s.Roles...))))
	return v.note(by, "second factor required of %s; logins whose password can now only add one: %d", s.whom(), lacking)
}
