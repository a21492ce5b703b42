// Package parties reads and writes the Parties group (453) of orders and their reports.
package parties

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// Add adds the group, unless it would be empty. First come the exchange's entries: the other side of an addressed
// order, and the trader whose order a copy is of. Then come those that [Render] made.
func Add(b *fix.Builder, contra session.MemberID, trader session.TraderID, rendered string) {
	count := min(len(contra), 1) + min(len(trader), 1)
	if rendered != "" {
		count += 1 + strings.Count(rendered, "\x01448=")
	}
	if count == 0 {
		return
	}
	b.Int(fix.NoPartyIDs, int64(count))
	add(b, string(contra), codes.ContraFirm)
	add(b, string(trader), codes.ExecutingTrader)
	b.Text(rendered)
}

func add(b *fix.Builder, id string, role int64) {
	if id != "" {
		b.String(fix.PartyID, id)
		b.Char(fix.PartyIDSource, codes.ProprietaryID)
		b.Int(fix.PartyRole, role)
	}
}

// Role returns an entry's PartyRole, or zero.
func Role(party fix.Entry) int64 {
	role, _ := fix.ParseInt(party.Get(fix.PartyRole))
	return role
}

// Render adds an entry of a valid message, with its fields in the standard's order and spelling.
func Render(b *fix.Builder, party fix.Entry) {
	b.String(fix.PartyID, party.Get(fix.PartyID))
	b.String(fix.PartyIDSource, party.Get(fix.PartyIDSource))
	if role := Role(party); role != 0 {
		b.Int(fix.PartyRole, role)
	}
	for tag, value := range party.All() {
		switch tag {
		case fix.PartySubID:
			b.String(tag, value)
		case fix.NoPartySubIDs, fix.PartySubIDType:
			if n, _ := fix.ParseInt(value); n != 0 {
				b.Int(tag, n)
			}
		}
	}
}
