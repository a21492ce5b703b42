package session

import (
	"fmt"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/wire"
	"github.com/luma-fx/luma/settlement"
)

// A backOffice is what the exchange remembers of money that came and went, so that a mistake can be put right.
// It is empty under edition 1.
type backOffice struct {
	deposits depositBook
	orders   map[settlement.Reference]*PaymentOrder // of the payments that are owed
	voided   []VoidedPayment                        // for good, since the bank may pay one all the same
	claims   []Claim                                // that are open, oldest first
	claimed  uint64                                 // counts all claims
}

func (x *Exchange) codeBackOffice(c *wire.Coder) {
	b := &x.office
	if !c.Added(edition.Second, edition.TrackedPayments.In(x.edition)) {
		return
	}
	f := c.Begin()
	defer c.End(f)
	b.deposits.code(c)
	for _, p := range x.payments.Owed() {
		order := b.orders[p.Reference]
		wire.Maybe(c, &order, func(c *wire.Coder, o *PaymentOrder) { framed(c, o) })
		if c.Reading() && order != nil {
			*x.order(p.Reference) = *order
		}
	}
	wire.Slice(c, &b.voided, func(c *wire.Coder, v *VoidedPayment) { framed(c, v) })
	wire.Slice(c, &b.claims, func(c *wire.Coder, k *Claim) { framed(c, k) })
	wire.Uint(c, &b.claimed)
}

// checkBackOffice returns an error if a restored state has money of nobody's, or more than a currency can hold.
func (x *Exchange) checkBackOffice() error {
	known := func(member MemberID, c Currency, a Amount) bool {
		return x.register.Member(member) != nil && x.register.Pool(c) != nil && a > 0 && a <= c.Limit()
	}
	for _, k := range x.office.claims {
		if !known(k.Member, k.Currency, k.Amount) {
			return fmt.Errorf("the claim %s is out of range", k.ID)
		}
	}
	for _, p := range x.payments.Owed() {
		if !known(MemberID(p.Member), p.Currency, p.Amount) {
			return fmt.Errorf("the payment %s is out of range", p.Reference)
		}
	}
	room := map[Currency]Amount{}
	for _, v := range x.office.voided {
		if v.Returning {
			room[v.Currency] += v.Amount
		}
		if !known(MemberID(v.Member), v.Currency, v.Amount) || room[v.Currency] > x.register.Pool(v.Currency).Room() {
			return fmt.Errorf("the voided payment %s is out of range", v.Reference)
		}
	}
	return nil
}
