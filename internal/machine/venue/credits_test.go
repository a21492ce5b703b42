package venue

import (
	"strings"
	"testing"

	"github.com/luma-fx/luma/internal/tests/assert"
	"github.com/luma-fx/luma/session"
)

func drams(member session.MemberID, amount session.Figure, reference string) session.Deposit {
	return session.Deposit{Member: member, Currency: "AMD", Amount: amount, Reference: reference}
}

func (c *cluster) importing(deposits ...session.Deposit) Result {
	return c.act(Action{Command: &session.Import{Deposits: deposits}})
}

func TestBankReferenceIsCreditedOnce(t *testing.T) {
	c := newCluster(t, 2, plainMarket)
	const deposit = "deposit member=ALPHA currency=AMD amount=1000 reference=R1"
	c.refused(c.try(deposit), "phase") // which must not use the reference up
	c.do("open date=2026-12-21\n" + deposit)
	c.via.crashAhead()
	assert.Equal(t, "balance after a replay", c.via.free("ALPHA", "AMD"), "1000.00")

	c.do("phase trading\n" + restOfDay + "\nopen date=2026-12-22")
	c.addNode().jumpTo(c.via)
	for _, c.via = range c.nodes {
		c.refused(c.try(deposit), `duplicate_reference: "R1" was credited on 2026-12-21, as 1,000.00 AMD for ALPHA`)
	}
	c.do("deposit member=ALPHA currency=AMD amount=1\ndeposit member=ALPHA currency=AMD amount=1")
	assert.Equal(t, "balance of deposits without a reference", c.via.free("ALPHA", "AMD"), "2.00")
}

func TestImportPassesOverWhatWasCredited(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=1 reference=R1")
	rows := []session.Deposit{drams("ALPHA", "1.00", "R1"), drams("ALPHA", "20", "R2"), drams("ALPHA", "300", "R3")}
	for _, credited := range []string{"R1", "R1 R2 R3"} {
		r := c.importing(rows...)
		c.accepted(r)
		assert.Equal(t, "passed over", strings.Join(r.Credited, " "), credited)
		assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "321.00")
	}
}

func TestImportIsAllOrNothing(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21\ndeposit member=ALPHA currency=AMD amount=1 reference=R1")
	good := drams("ALPHA", "20", "R2")
	for bad, want := range map[session.Deposit]string{
		drams("ALPHA", "2", "R1"):     `duplicate_reference: "R1" was credited on`,
		drams("BETA", "1", "R1"):      `duplicate_reference: "R1" was credited on`,
		good:                          `duplicate_reference: the import has the reference "R2" twice`,
		drams("ALPHA", "2", "r1"):     `duplicate_reference: "r1" was credited on`,
		drams("ALPHA", "20", "r2"):    `duplicate_reference: the import has the reference "r2" twice`,
		drams("NOBODY", "1", "R3"):    "unknown_member",
		drams("ALPHA", "0.001", "R3"): "amount",
	} {
		c.refused(c.importing(good, bad), want)
		assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "1.00")
	}
	c.accepted(c.importing(good))
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "21.00")
}

func TestReferenceIsSeenWithinItsBatch(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	c.do("open date=2026-12-21")
	deposit := drams("ALPHA", "5", "R1")
	c.commit(c.encode(Action{Key: "a", Command: &deposit}), c.encode(Action{Key: "b", Command: &deposit}))
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "5.00")
}

func TestReferenceIsKnownWithoutItsLeadingZeros(t *testing.T) {
	c := newCluster(t, 1, plainMarket)
	const deposit = "deposit member=ALPHA currency=AMD amount=1 reference="
	c.do("open date=2026-12-21\n" + deposit + "000120\n" + deposit + "0A")
	c.refused(c.try(deposit+"120"), "duplicate_reference")
	c.do(deposit + "12\n" + deposit + "A")
	assert.Equal(t, "balance", c.via.free("ALPHA", "AMD"), "4.00")
}
