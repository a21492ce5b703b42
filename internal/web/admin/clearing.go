package admin

import (
	"maps"
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/reports/report"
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

// A Holding is the members' money in one currency: on deposit, and in payments that the bank has not confirmed.
// The total leaves out claims, since that money has left the bank.
type Holding struct {
	Currency session.Currency `json:"currency"`
	Account  string           `json:"account,omitempty"` // the exchange's own
	Deposits session.Figure   `json:"deposits"`
	Issued   session.Figure   `json:"issued"`
	Failed   session.Figure   `json:"failed"`
	Voided   session.Figure   `json:"voided"` // that returns at the next opening
	Claims   session.Figure   `json:"claims"`
	Total    session.Figure   `json:"total"`
}

func (c *call) clearing() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	answer := Clearing{[]Obligation{}, []Fee{}, []Payment{}, []Voided{}, []Claim{}, nil}
	c.read(func(x *session.Exchange) {
		for _, o := range x.Obligations() {
			if in := o.Currency; among(chosen, o.Member) {
				answer.Obligations = append(answer.Obligations,
					Obligation{o.Member, in, figure(o.Receives, in), figure(o.Pays, in), figure(o.Net(), in)})
			}
		}
		for _, f := range x.Fees() {
			if among(chosen, f.Member) {
				answer.Fees = append(answer.Fees, Fee{f.Member, figure(f.Amount, money.AMD)})
			}
		}
		answer.addDebts(x, chosen)
		if !c.login.Confined() {
			answer.Holdings = holdings(x)
		}
	})
	return answer, nil
}

func (c *Clearing) addDebts(x *session.Exchange, chosen []session.Member) {
	for _, p := range x.Payments() {
		if among(chosen, session.MemberID(p.Member)) {
			c.Payments = append(c.Payments, paymentOf(&p, x.PaymentOrder(p.Reference)))
		}
	}
	for _, v := range x.VoidedPayments() {
		if among(chosen, session.MemberID(v.Member)) && !v.Paid {
			c.Voided = append(c.Voided, Voided{paymentOf(&v.Payment, session.PaymentOrder{}), v.Returning})
		}
	}
	for _, k := range x.Claims() {
		if among(chosen, k.Member) {
			c.Claims = append(c.Claims, Claim{k.ID, dateOf(k.Date), k.Member, k.Currency, figure(k.Amount, k.Currency), k.Origin, k.Reason})
		}
	}
}

func holdings(x *session.Exchange) (all []Holding) {
	type sums struct {
		deposits, voided, claims session.Total
		owed                     [settlement.Failed + 1]session.Total
	}
	market, in := x.Market(), map[session.Currency]*sums{money.AMD: {}}
	for _, i := range market.Instruments {
		in[i.Symbol.Currency()] = new(sums)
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
	for _, c := range slices.Sorted(maps.Keys(in)) {
		s := in[c]
		issued, failed := s.owed[settlement.Issued], s.owed[settlement.Failed]
		all = append(all, Holding{
			c, market.Bank.Account(c), figure(s.deposits, c), figure(issued, c), figure(failed, c), figure(s.voided, c),
			figure(s.claims, c), figure(s.deposits.Plus(issued).Plus(failed).Plus(s.voided).Minus(s.claims), c),
		})
	}
	return all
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
