// Package journal is the record of one day that an auditor replays: the exchange's opening state, and each command
// with its events. It holds no FIX session record and no credential.
//
// A day's journal starts where the day before was settled, and ends with its own settlement. It names the SHA-256
// of the journal before it, so the days form a chain.
package journal

import (
	"crypto/sha256"
	"encoding/hex"

	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/session"
)

// Format is the version of the encoding that this release writes.
const Format = 1

const magic = "LUMAJRNL"

// A Hash is the SHA-256 of a whole journal.
type Hash [sha256.Size]byte

func (h Hash) String() string { return hex.EncodeToString(h[:]) }

// A Header opens a journal.
type Header struct {
	Day      uint32 // counts journals, from 1
	Previous Hash   // zero on the first day
	Opening  []byte // the State of an idle exchange's snapshot, which holds the rules version
}

// Exchange returns the exchange as it stood when the journal began.
func (h *Header) Exchange() (*session.Exchange, error) {
	return session.Restore(session.Snapshot{State: h.Opening})
}

func (h *Header) code(c *wire.Coder) {
	wire.Uint(c, &h.Day)
	wire.Fixed(c, h.Previous[:])
	wire.Bytes(c, &h.Opening)
}

// A Role is the capacity in which somebody gave a command.
type Role uint8

// The roles.
const (
	Trader Role = iota
	Operator
	Exchange // the exchange itself, when something fell due
	Member   // a member's own login
	Auditor
	Keyholder // somebody who has the deployment's key

	// approved is stored in place of Operator when the approver's name follows the author's.
	approved

	Client // the login of a dealing account
)

func (r Role) String() string {
	return [...]string{"trader", "operator", "exchange", "member", "auditor", "keyholder", Client: "client"}[r]
}

// An Author is who gave a command.
type Author struct {
	Role Role
	Name string // a trader's id or a login
	// Approver is the second operator, of a command that waited for one.
	Approver string
}

// A Record is one command and what came of it.
type Record struct {
	At      session.Time
	By      Author
	Command session.Command
	Events  []session.Event
}

func (r *Record) codeStamp(c *wire.Coder) {
	wire.Int(c, &r.At)
	role := r.By.Role
	if r.By.Approver != "" {
		role = approved
	}
	wire.Enum(c, &role, Client)
	if c.Reading() {
		r.By = Author{Role: role}
	}
	wire.View(c, &r.By.Name)
	if role == approved {
		r.By.Role = Operator
		wire.View(c, &r.By.Approver)
	}
}

// Settled reports whether r is the settlement that ends its journal, and of which day.
func (r *Record) Settled() (session.Date, bool) {
	if _, ok := r.Command.(*session.Settle); ok && len(r.Events) > 0 {
		if e, ok := r.Events[len(r.Events)-1].(*session.PhaseChanged); ok {
			return e.Date, true
		}
	}
	return 0, false
}

// AppendHeader appends the start of a journal.
func AppendHeader(dst []byte, h Header) []byte {
	c := wire.Writer(append(append(dst, magic...), Format))
	f := c.Begin()
	h.code(&c)
	c.End(f)
	return c.Buffer()
}

// An Encoder encodes records, without allocating. The zero value is ready.
type Encoder struct{ codec session.Codec }

// Append appends a record.
func (e *Encoder) Append(dst []byte, r *Record) []byte {
	c := wire.Writer(dst)
	f := c.Begin()
	r.codeStamp(&c)
	c = wire.Writer(e.codec.AppendEvents(e.codec.AppendCommand(c.Buffer(), r.Command), r.Events))
	c.End(f)
	return c.Buffer()
}
