// Package settlement turns balances into payments, and follows each payment until the bank confirms it.
package settlement

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/luma-fx/luma/clearing"
	"github.com/luma-fx/luma/internal/money"
)

type (
	// A Currency is an ISO 4217 code.
	Currency = money.Currency
	// An Amount is a whole number of a currency's minor units.
	Amount = money.Amount
	// A Date is a trading day.
	Date = money.Date
)

// Expected returns the balance that clearing accounts for: funding (deposits − withdrawals + transfers) plus the
// net obligation. Nothing may be paid unless every running balance equals it.
func Expected(funding clearing.Total, o clearing.Obligation) clearing.Total {
	return funding.Plus(o.Net())
}

// A Reference names a payment for good, such as "P20261221-000017".
type Reference string

// A Payee is the id of the member that a payment goes to.
type Payee string

// A Purpose says why a payment is made.
type Purpose uint8

// The purposes.
const (
	Withdrawal Purpose = iota
	Settlement
)

func (p Purpose) String() string {
	return [...]string{"withdrawal", "settlement", "unknown"}[min(p, Settlement+1)]
}

// A State is how far a payment has come.
type State uint8

// A payment is issued, then confirmed or failed.
const (
	Issued State = iota
	Confirmed
	Failed
)

func (s State) String() string {
	return [...]string{"issued", "confirmed", "failed", "unknown"}[min(s, Failed+1)]
}

// A Payment is money that the exchange sends to a member.
type Payment struct {
	Number    uint64 // counts all payments, from 1
	Date      Date   // the trading day of its issue
	Member    Payee
	Currency  Currency
	Amount    Amount
	Purpose   Purpose
	State     State
	Replaces  Reference // the failed payment that this one issues again
	Reference Reference
}

// Why a payment cannot take a step.
var (
	ErrUnknown = errors.New("no such payment is outstanding")
	ErrState   = errors.New("the payment is not in a state for that")
)

// Payments holds the payments that are still owed: those issued and those failed.
type Payments struct {
	issued uint64
	owed   map[Reference]Payment
}

// NewPayments returns a register that has issued so many payments, of which these are still owed.
func NewPayments(issued uint64, owed []Payment) *Payments {
	ps := &Payments{issued: issued, owed: map[Reference]Payment{}}
	for _, p := range owed {
		ps.owed[p.Reference] = p
	}
	return ps
}

// Clone returns a copy that shares nothing.
func (ps *Payments) Clone() *Payments { return &Payments{ps.issued, maps.Clone(ps.owed)} }

// Issue gives p its number and reference, and records it as owed.
func (ps *Payments) Issue(p Payment) Payment {
	ps.issued++
	p.Number, p.State = ps.issued, Issued
	p.Reference = Reference(fmt.Sprintf("P%08d-%06d", int32(p.Date), p.Number))
	ps.owed[p.Reference] = p
	return p
}

// Confirm records that an issued payment has arrived. It is no longer owed.
func (ps *Payments) Confirm(ref Reference) (Payment, error) {
	p, err := ps.find(ref, Issued)
	if err == nil {
		p.State = Confirmed
		delete(ps.owed, ref)
	}
	return p, err
}

// Fail records that an issued payment did not arrive. It stays owed.
func (ps *Payments) Fail(ref Reference) (Payment, error) {
	p, err := ps.find(ref, Issued)
	if err == nil {
		p.State = Failed
		ps.owed[p.Reference] = p
	}
	return p, err
}

// Reissue replaces a failed payment by one with a new reference.
func (ps *Payments) Reissue(ref Reference, date Date) (Payment, error) {
	p, err := ps.find(ref, Failed)
	if err != nil {
		return p, err
	}
	delete(ps.owed, ref)
	p.Date, p.Replaces = date, p.Reference
	return ps.Issue(p), nil
}

// Find returns a payment, if it is owed.
func (ps *Payments) Find(ref Reference) (p Payment, owed bool) {
	p, owed = ps.owed[ref]
	return p, owed
}

// Drop ends a payment that will never be made. The caller gives its money back.
func (ps *Payments) Drop(ref Reference) { delete(ps.owed, ref) }

func (ps *Payments) find(ref Reference, want State) (Payment, error) {
	p, ok := ps.owed[ref]
	switch {
	case !ok:
		return p, ErrUnknown
	case p.State != want:
		return p, ErrState
	}
	return p, nil
}

// Issued returns how many payments there have been.
func (ps *Payments) Issued() uint64 { return ps.issued }

// Owed returns the payments that are not confirmed, oldest first.
func (ps *Payments) Owed() []Payment {
	return slices.SortedFunc(maps.Values(ps.owed), func(a, b Payment) int { return cmp.Compare(a.Number, b.Number) })
}
