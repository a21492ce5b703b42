package venue

import (
	"bytes"
	"crypto/sha256"
	"crypto/subtle"
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// A TokenHash stands for a generated secret. That is too long to guess, so it needs no slow hash.
type TokenHash [sha256.Size]byte

// HashToken returns the hash of a generated secret.
func HashToken(token string) TokenHash { return sha256.Sum256([]byte(token)) }

// A Credential is a generated secret with which a script acts as a login.
type Credential struct {
	Name string
	Hash TokenHash
	Made session.Time
}

// Code writes or reads the credential.
func (k *Credential) Code(c *wire.Coder) {
	wire.String(c, &k.Name)
	wire.Fixed(c, k.Hash[:])
	wire.Int(c, &k.Made)
}

// The keyring is all that opens a login, besides its password. None of it is ever journaled.
type keyring struct {
	locks    map[string]*lock     // by login
	holders  map[TokenHash]string // the login of each session
	required []Role               // whose logins must have a second factor
	swept    session.Time         // when ended sessions were last dropped
}

// A lock is one login's part of the keyring.
type lock struct {
	factor      []byte // the TOTP secret
	required    bool   // whatever its role
	generation  uint64 // counts the times that all of its sessions were ended
	codes       attempts
	credentials []Credential
	sessions    []BrowserSession // oldest first
}

func (l *lock) Code(c *wire.Coder) {
	wire.Bytes(c, &l.factor)
	if c.Reading() {
		l.factor = bytes.Clone(l.factor)
	}
	wire.Bool(c, &l.required)
	wire.Uint(c, &l.generation)
	wire.Uint(c, &l.codes.spent)
	wire.Int(c, &l.codes.wrong)
	wire.Int(c, &l.codes.pausedUntil)
	wire.Slice(c, &l.credentials, wire.Framed)
	wire.Slice(c, &l.sessions, wire.Framed)
}

func (k *keyring) code(c *wire.Coder) {
	wire.Slice(c, &k.required, wire.String)
	wire.Int(c, &k.swept)
	names := slices.Sorted(maps.Keys(k.locks))
	wire.Slice(c, &names, func(c *wire.Coder, name *string) {
		wire.String(c, name)
		if !c.Reading() {
			wire.Framed(c, k.locks[*name])
			return
		}
		l := k.lockOf(*name)
		wire.Framed(c, l)
		for _, s := range l.sessions {
			k.holders[s.Hash] = *name
		}
	})
}

// lockOf returns a login's lock, to be changed.
func (k *keyring) lockOf(name string) *lock {
	if k.locks == nil {
		k.locks, k.holders = map[string]*lock{}, map[TokenHash]string{}
	}
	if k.locks[name] == nil {
		k.locks[name] = new(lock)
	}
	return k.locks[name]
}

// peek returns a login's lock, to be read.
func (k *keyring) peek(name string) lock {
	if l := k.locks[name]; l != nil {
		return *l
	}
	return lock{}
}

func (k *keyring) dropSessions(l *lock, drop func(BrowserSession) bool) {
	l.sessions = slices.DeleteFunc(l.sessions, func(s BrowserSession) bool {
		if !drop(s) {
			return false
		}
		delete(k.holders, s.Hash)
		return true
	})
}

func (k *keyring) endSessions(l *lock) {
	l.generation++
	k.dropSessions(l, func(BrowserSession) bool { return true })
}

func (k *keyring) endAllSessions() {
	for _, l := range k.locks {
		k.endSessions(l)
	}
}

// newPassword follows a login's new password. After a reset the login may be in other hands, so its credentials end too.
func (k *keyring) newPassword(name string, reset bool) {
	l := k.locks[name]
	if l == nil {
		return
	}
	k.endSessions(l)
	l.codes = attempts{spent: l.codes.spent}
	if reset {
		l.credentials = nil
	}
}

func (k *keyring) forget(name string) {
	if l := k.locks[name]; l != nil {
		k.endSessions(l)
		delete(k.locks, name)
	}
}

// A Stamp changes whenever all of a login's sessions end.
type Stamp struct {
	passwordHash string
	generation   uint64
}

// An Account is a login with all that opens it.
type Account struct {
	Login
	Stamp  Stamp
	Factor []byte // the TOTP secret, if it has a second factor
	// Singled says that a second factor is required of this login, and Obliged that it is of the login or of its role.
	Singled, Obliged bool
	// CodesFrom is when a code may next be tried, by the wall clock.
	CodesFrom   session.Time
	Credentials []Credential
	// Orphaned says that the trader whom it trades as has been removed.
	Orphaned bool
}

// MustEnrol reports whether the login lacks a second factor that it must have.
func (a *Account) MustEnrol() bool { return a.Obliged && len(a.Factor) == 0 }

// CredentialOf returns the name of the credential that has this secret, or "".
func (a *Account) CredentialOf(secret string) string {
	hash := HashToken(secret)
	for _, k := range a.Credentials {
		if subtle.ConstantTimeCompare(k.Hash[:], hash[:]) == 1 {
			return k.Name
		}
	}
	return ""
}

func (s *state) account(l Login) Account {
	lock := s.keyring.peek(l.Name)
	return Account{
		Login: l, Stamp: Stamp{l.PasswordHash, lock.generation}, Factor: lock.factor,
		Singled: lock.required, Obliged: lock.required || slices.Contains(s.keyring.required, l.Role),
		CodesFrom: lock.codes.pausedUntil, Credentials: slices.Clone(lock.credentials), Orphaned: l.Trader != "" && s.byID[l.Trader].barred,
	}
}

// Account returns that of the login of this name.
func (v *Venue) Account(name string) (Account, bool) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	if i := v.findLogin(name); i >= 0 {
		return v.account(v.logins[i]), true
	}
	return Account{}, false
}

// Accounts returns those of one member's logins, or with no member those of all.
func (v *Venue) Accounts(member session.MemberID) (all []Account) {
	v.mu.RLock()
	defer v.mu.RUnlock()
	for _, l := range v.logins {
		if member == "" || l.Member == member {
			all = append(all, v.account(l))
		}
	}
	return all
}

// FactorRoles returns the roles whose logins must have a second factor.
func (v *Venue) FactorRoles() []Role {
	v.mu.RLock()
	defer v.mu.RUnlock()
	return slices.Clone(v.keyring.required)
}
