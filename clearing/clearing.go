// Package clearing nets a day's trades into one obligation per member and currency, and sums the fees.
//
// It works from the trades alone, so that its result is a check on the running balances.
package clearing

import "github.com/luma-fx/luma/internal/money"

type (
	// An Amount is a whole number of a currency's minor units.
	Amount = money.Amount
	// A Total is a 128-bit sum of amounts.
	Total = money.Total
)

// A Member stands for a member. Members are small numbers, counted from zero.
type Member int

// A Currency stands for a currency. Currencies are small numbers, counted from Dram.
type Currency int

// Dram is what every other currency is traded against.
const Dram Currency = 0

// A Trade is an exchange of a currency for drams.
type Trade struct {
	Buyer, Seller Member
	Currency      Currency
	Delivered     Amount // of the currency
	Paid          Amount // in luma
	Fee           Amount // in luma, owed by each side
}

// An Obligation is what a member's trades come to in one currency.
type Obligation struct {
	Receives, Pays Total
}

// Net returns the obligation after netting. Positive means that the member receives.
func (o Obligation) Net() Total { return o.Receives.Minus(o.Pays) }

// A Ledger is one member's part of the day.
type Ledger struct {
	Obligations []Obligation // by Currency; it ends at the last one traded
	Fees        Total        // in luma
}

// A Day is the ledgers of all members, by Member. It ends at the last one who traded, and nil is a day with no trades.
type Day []Ledger

// Add clears a trade.
func (d *Day) Add(t Trade) {
	buyer := d.ledger(t.Buyer, t.Currency)
	buyer.Obligations[t.Currency].Receives.Add(t.Delivered)
	buyer.Obligations[Dram].Pays.Add(t.Paid)
	buyer.Fees.Add(t.Fee)

	seller := d.ledger(t.Seller, t.Currency)
	seller.Obligations[t.Currency].Pays.Add(t.Delivered)
	seller.Obligations[Dram].Receives.Add(t.Paid)
	seller.Fees.Add(t.Fee)
}

// Remove takes back a trade that was added.
func (d *Day) Remove(t Trade) {
	t.Delivered, t.Paid, t.Fee = -t.Delivered, -t.Paid, -t.Fee
	d.Add(t)
}

func (d *Day) ledger(m Member, c Currency) *Ledger {
	for int(m) >= len(*d) {
		*d = append(*d, Ledger{})
	}
	l := &(*d)[m]
	for int(c) >= len(l.Obligations) {
		l.Obligations = append(l.Obligations, Obligation{})
	}
	return l
}

// Obligation returns a member's obligation in a currency.
func (d Day) Obligation(m Member, c Currency) Obligation {
	if int(m) >= len(d) || int(c) >= len(d[m].Obligations) {
		return Obligation{}
	}
	return d[m].Obligations[c]
}

// Fees returns what a member owes in fees, in luma.
func (d Day) Fees(m Member) Total {
	if int(m) >= len(d) {
		return Total{}
	}
	return d[m].Fees
}
