package margin

import "github.com/luma-fx/luma/participants"

// Brokers returns the members that have a portfolio or a price in the ledger.
func (l *Ledger) Brokers() (members []participants.MemberID) {
	for _, b := range l.brokers {
		members = append(members, b.id)
	}
	return members
}
