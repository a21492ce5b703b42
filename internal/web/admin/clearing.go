package admin

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// Clearing is the open day's obligations and fees so far, and the payments and claims of any day that are still open.
type Clearing struct {
	Obligations []Obligation `json:"obligations"`
	Fees        []Fee        `json:"fees"`
	Payments    []Payment    `json:"payments"`
	Voided      []Voided     `json:"voided"`
	Claims      []Claim      `json:"claims"`
	// Holdings are what the exchange should have at its bank. A member does not get them.
	Holdings []Holding `json:"holdings,omitempty"`
}

// An Obligation is what a member's trades come to in one currency.
type Obligation struct {
	Member   session.MemberID `json:"member"`
	Currency session.Currency `json:"currency"`
	Receives session.Figure   `json:"receives"`
	Pays     session.Figure   `json:"pays"`
	Net      session.Figure   `json:"net"`
}

// A Fee is a member's fees, in drams.
type Fee struct {
	Member session.MemberID `json:"member"`
	Amount session.Figure   `json:"amount"`
}

// A Payment is money that the exchange owes.
type Payment struct {
	Reference settlement.Reference `json:"reference"`
	Date      string               `json:"date"`
	Member    session.MemberID     `json:"member"`
	Currency  session.Currency     `json:"currency"`
	Amount    session.Figure       `json:"amount"`
	Purpose   string               `json:"purpose"`
	State     string               `json:"state"`
	Replaces  settlement.Reference `json:"replaces,omitempty"`
	Exported  bool                 `json:"exported"`
	Note      string               `json:"note,omitempty"` // of its failure
	UETR      string               `json:"uetr,omitempty"`
}

func paymentOf(p *settlement.Payment, o session.PaymentOrder) Payment {
	var uetr string
	if o.IssuedAt != 0 {
		uetr = report.UETR(p, o.IssuedAt)
	}
	return Payment{
		p.Reference, p.Date.String(), session.MemberID(p.Member), p.Currency, figure(p.Amount, p.Currency),
		p.Purpose.String(), p.State.String(), p.Replaces, o.Exports > 0, o.Note, uetr,
	}
}

// A Voided is a payment that was voided, in the state that it had then. The bank has not confirmed it.
type Voided struct {
	Payment
	Returning bool `json:"returning"` // its money waits for the next opening
}

// A Claim is money that a member owes the exchange.
type Claim struct {
	ID       session.ClaimID  `json:"id"`
	Date     string           `json:"date"`
	Member   session.MemberID `json:"member"`
	Currency session.Currency `json:"currency"`
	Amount   session.Figure   `json:"amount"`
	Origin   string           `json:"origin"`
	Reason   string           `json:"reason"`
}

// A Holding is what the exchange should have at its bank in one currency.
type Holding = banking.Holding

type memberSet map[session.MemberID]bool

// A clearingPart adds something of the chosen members to a Clearing.
type clearingPart func(*Clearing, *session.Exchange, memberSet)

func (c *call) clearing() (any, error) {
	parts := []clearingPart{(*Clearing).addObligations, (*Clearing).addDebts}
	if !c.login.Confined() {
		parts = append(parts, (*Clearing).addHoldings)
	}
	return c.gatherClearing(parts...)
}

func (c *call) gatherClearing(parts ...clearingPart) (Clearing, error) {
	answer := Clearing{[]Obligation{}, []Fee{}, []Payment{}, []Voided{}, []Claim{}, nil}
	members, err := c.chosen()
	if err != nil {
		return answer, err
	}
	chosen := memberSet{}
	for _, m := range members {
		chosen[m.ID] = true
	}
	c.read(func(x *session.Exchange) {
		for _, add := range parts {
			add(&answer, x, chosen)
		}
	})
	return answer, nil
}

func (c *Clearing) addObligations(x *session.Exchange, chosen memberSet) {
	for _, o := range x.Obligations() {
		if in := o.Currency; chosen[o.Member] {
			c.Obligations = append(c.Obligations, Obligation{o.Member, in, figure(o.Receives, in), figure(o.Pays, in), figure(o.Net(), in)})
		}
	}
	for _, f := range x.Fees() {
		if chosen[f.Member] {
			c.Fees = append(c.Fees, Fee{f.Member, figure(f.Amount, money.AMD)})
		}
	}
}

func (c *Clearing) addDebts(x *session.Exchange, chosen memberSet) {
	for _, p := range x.Payments() {
		if chosen[session.MemberID(p.Member)] {
			c.Payments = append(c.Payments, paymentOf(&p, x.PaymentOrder(p.Reference)))
		}
	}
	for _, v := range x.VoidedPayments() {
		if chosen[session.MemberID(v.Member)] && !v.Paid {
			c.Voided = append(c.Voided, Voided{paymentOf(&v.Payment, session.PaymentOrder{}), v.Returning})
		}
	}
	for _, k := range x.Claims() {
		if chosen[k.Member] {
			c.Claims = append(c.Claims, Claim{k.ID, dateOf(k.Date), k.Member, k.Currency, figure(k.Amount, k.Currency), k.Origin, k.Reason})
		}
	}
}

// currenciesOf returns the dram, and then those that are traded.
func currenciesOf(market *session.Market) []session.Currency {
	all := []session.Currency{money.AMD}
	for _, i := range market.Instruments {
		all = append(all, i.Symbol.Currency())
	}
	return all
}

func (c *Clearing) addHoldings(x *session.Exchange, _ memberSet) {
	type sums struct {
		deposits, voided, claims session.Total
		owed                     [settlement.Failed + 1]session.Total
	}
	market, in := x.Market(), map[session.Currency]*sums{}
	for _, currency := range currenciesOf(&market) {
		in[currency] = new(sums)
	}
	for _, m := range market.Members {
		for _, b := range x.Balances(m.ID) {
			in[b.Currency].deposits.Add(b.Free + b.Held)
		}
	}
	for _, p := range x.Payments() {
		in[p.Currency].owed[p.State].Add(p.Amount)
	}
	for _, v := range x.VoidedPayments() {
		if v.Returning {
			in[v.Currency].voided.Add(v.Amount)
		}
	}
	for _, k := range x.Claims() {
		in[k.Currency].claims.Add(k.Amount)
	}
	for _, k := range slices.Sorted(maps.Keys(in)) {
		s := in[k]
		issued, failed := s.owed[settlement.Issued], s.owed[settlement.Failed]
		c.Holdings = append(c.Holdings, Holding{
			Currency: k, Account: market.Bank.Account(k), Deposits: figure(s.deposits, k),
			Issued: figure(issued, k), Failed: figure(failed, k), Voided: figure(s.voided, k), Claims: figure(s.claims, k),
			Total: figure(s.deposits.Plus(issued).Plus(failed).Plus(s.voided).Minus(s.claims), k),
		})
	}
}

// A Day is a settled day.
type Day struct {
	Date        string          `json:"date"`
	Number      uint32          `json:"number"`
	JournalHash string          `json:"journal_sha256"`
	Edition     edition.Edition `json:"edition"`
}

func (c *call) days() (any, error) {
	settled, err := c.Venue.Days()
	days := []Day{}
	for _, d := range settled {
		days = append(days, Day{d.Date.String(), uint32(d.Number), d.JournalHash.String(), d.Edition})
	}
	return days, err
}
