package venue

import (
	"fmt"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func TestAReversalFreesItsReference(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=1000 reference=0042")
	const reverse = "reverse-deposit currency=AMD reason=slip "
	c.refused(c.try(reverse+"member=ALPHA amount=1000 reference=43"), "unknown_deposit: no deposit has the reference")
	c.refused(c.try(reverse+"member=ALPHA amount=999 reference=42"), `unknown_deposit: "0042" was credited on 2026-12-21, as 1,000.00 AMD for ALPHA`)
	c.refused(c.try(reverse+"member=BETA amount=1000 reference=42"), `unknown_deposit: "0042" was credited on 2026-12-21, as 1,000.00 AMD for ALPHA`)
	c.do(reverse + "member=ALPHA amount=1000 reference=42")
	c.refused(c.try(reverse+"member=ALPHA amount=1000 reference=42"), "unknown_deposit: no deposit has the reference")

	c.do("deposit member=BETA currency=AMD amount=1000 reference=0042")
	c.do(reverse + "member=BETA amount=1000") // which can mean only that one
	c.do("deposit member=BETA currency=AMD amount=100 reference=0042")
	c.via.crashAhead()
	c.addNode().jumpTo(c.via)
	for _, c.via = range c.nodes {
		assert.Equal(t, "balances", c.via.free("ALPHA", "AMD")+" "+c.via.free("BETA", "AMD"), "0.00 100.00")
		c.refused(c.try("deposit member=ALPHA currency=AMD amount=1 reference=42"), `duplicate_reference: "42" was credited on 2026-12-21, as 100.00 AMD for BETA`)
	}
}

func TestAReferenceOfAnyAgeBecomesOneClaim(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-01\ndeposit member=ALPHA currency=AMD amount=1000 reference=R1\nphase trading\n" + restOfDay)
	for day := 2; day < 10; day++ {
		c.do(fmt.Sprintf("open date=2026-12-%02d\nphase trading\n%s", day, restOfDay))
	}
	const reverse = "reverse-deposit member=ALPHA currency=AMD amount=1000 reason=recalled reference=r1"
	c.refused(c.try(reverse+" date=2026-12-02"), `unknown_deposit: "R1" was credited on 2026-12-01`)
	const byDate = "reverse-deposit member=ALPHA currency=AMD amount=5 reason=slip date="
	c.refused(c.try(byDate+"2026-11-30"), "unknown_deposit: 2026-11-30 was no trading day")
	r := c.try(reverse)
	c.accepted(r)
	assert.Equal(t, "claim", r.Events[1].(*session.ClaimChanged).Claim, session.Claim{
		ID: "C000001", Date: 2026_12_09, Member: "ALPHA", Currency: "AMD", Amount: 1000_00, Origin: "R1", Reason: "recalled",
	})
	c.refused(c.try(reverse+" date=2026-12-01"), "unknown_deposit")
	c.accepted(c.try(byDate + "2026-12-02"))
}
