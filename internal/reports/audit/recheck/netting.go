package recheck

import (
	"fmt"
	"math/big"

	"github.com/luma-fx/luma/session"
)

func wide(t session.Total) *big.Int {
	n := big.NewInt(t.Hi)
	return n.Add(n.Lsh(n, 64), new(big.Int).SetUint64(t.Lo))
}

// enter checks that no order outlives its session, and that settling leaves no money behind.
func (d *Day) enter(p session.Phase) error {
	repeats := d.samePhase && p == d.phase
	d.phase, d.samePhase = p, false
	if repeats {
		return nil
	}
	if len(d.orders) > 0 {
		return fmt.Errorf("%s begins with orders open: %d", p, len(d.orders))
	}
	for _, a := range d.accounts {
		if p == session.Idle && a.balance.Sign() != 0 {
			return fmt.Errorf("settlement: %s is not paid %s", a.member.id, shown(&a.balance, a.currency))
		}
	}
	return nil
}

func (d *Day) clear(e *session.Obligation) error {
	a := d.account(d.member(e.Member), e.Currency)
	receives, pays := wide(e.Receives), wide(e.Pays)
	a.cleared = true
	if receives.Cmp(&a.receives) != 0 || pays.Cmp(&a.pays) != 0 {
		return fmt.Errorf("netting: by its trades %s receives %s and pays %s, not %s and %s", e.Member,
			shown(&a.receives, a.currency), shown(&a.pays, a.currency), shown(receives, a.currency), shown(pays, a.currency))
	}
	return nil
}

func (d *Day) bill(e *session.Fee) error {
	m := d.member(e.Member)
	m.billed = true
	if wide(e.Amount).Cmp(&m.fees) != 0 {
		return fmt.Errorf("fee: by its trades %s owes %s, not %s", m.id, shown(&m.fees, dram), shown(wide(e.Amount), dram))
	}
	return nil
}

// allCleared checks that closing has left nothing out. With that, each currency's obligations add up to zero.
func (d *Day) allCleared() error {
	for _, a := range d.accounts {
		switch m, traded := a.member, a.receives.Sign() != 0 || a.pays.Sign() != 0; {
		case traded && !a.cleared:
			return fmt.Errorf("netting: %s traded %s, and has no obligation in it", m.id, a.currency)
		case m.fees.Sign() != 0 && !m.billed:
			return fmt.Errorf("fee: %s is not billed %s", m.id, shown(&m.fees, dram))
		}
	}
	return nil
}
