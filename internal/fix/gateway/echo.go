package gateway

import (
	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/internal/fix/parties"
	"github.com/luma-fx/luma/internal/records/link"
)

// routingPairs lists the header fields that an answer sends back as each other.
var routingPairs = [...][2]fix.Tag{
	{fix.OnBehalfOfCompID, fix.DeliverToCompID},
	{fix.OnBehalfOfSubID, fix.DeliverToSubID},
	{fix.OnBehalfOfLocationID, fix.DeliverToLocationID},
	{fix.SenderSubID, fix.TargetSubID},
	{fix.SenderLocationID, fix.TargetLocationID},
}

func addRouting(b *fix.Builder, m *fix.Message) {
	for _, pair := range routingPairs {
		b.String(pair[1], clip(m.Get(pair[0])))
		b.String(pair[0], clip(m.Get(pair[1])))
	}
}

// echo returns a request's own tags. They last until the next request.
func (r *requests) echo(m *fix.Message) link.Echo {
	b := &r.builder
	b.Reset(b.Bytes()[:0])
	addRouting(b, m)
	routing := len(b.Bytes())
	for party := range m.Group(fix.NoPartyIDs) {
		if parties.Role(party) != codes.ContraFirm { // The exchange names that one itself.
			parties.Render(b, party)
		}
	}
	return link.Echo{Routing: b.View(0)[:routing], Reference: m.Get(fix.SecondaryClOrdID), Parties: b.View(routing)}
}
