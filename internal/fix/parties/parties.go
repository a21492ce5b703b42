// Package parties reads and writes the Parties group (453) of orders and their reports.
package parties

import (
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// A Group is the parties of a report. The exchange's entries come first.
type Group struct {
	Contra session.MemberID // the other side of an addressed order
	Trader session.TraderID // whose order a copy is of
	Own    string           // the member's entries, from [Render]
}

// Add adds the group, unless it is empty. One with the member's entries must end its message: they may have a nested
// group, and QuickFIX/Go takes whatever follows that for a part of it.
func (g Group) Add(b *fix.Builder) {
	if len(g.Contra)+len(g.Trader)+len(g.Own) > 0 {
		g.add(b)
	}
}

func (g Group) add(b *fix.Builder) {
	count := min(len(g.Contra), 1) + min(len(g.Trader), 1) + min(len(g.Own), 1) + strings.Count(g.Own, "\x01448=")
	b.Int(fix.NoPartyIDs, int64(count))
	add(b, string(g.Contra), codes.ContraFirm)
	add(b, string(g.Trader), codes.ExecutingTrader)
	b.Text(g.Own)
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
