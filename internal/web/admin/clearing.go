package admin

import (
	"slices"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/machine/venue"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// Clearing is the open day's obligations and fees so far, and the payments of any day that are still owed.
type Clearing struct {
	Obligations []Obligation `json:"obligations"`
	Fees        []Fee        `json:"fees"`
	Payments    []Payment    `json:"payments"`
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
}

// A Holding is the members' money in one currency: on deposit, and in payments that the bank has not confirmed.
type Holding struct {
	Currency session.Currency `json:"currency"`
	Account  string           `json:"account,omitempty"` // the exchange's own
	Deposits session.Figure   `json:"deposits"`
	Issued   session.Figure   `json:"issued"`
	Failed   session.Figure   `json:"failed"`
	Total    session.Figure   `json:"total"`
}

func (c *call) clearing() (any, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	answer := Clearing{[]Obligation{}, []Fee{}, []Payment{}, nil}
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
		for _, p := range x.Payments() {
			if member := session.MemberID(p.Member); among(chosen, member) {
				answer.Payments = append(answer.Payments, Payment{
					p.Reference, p.Date.String(), member, p.Currency, figure(p.Amount, p.Currency),
					p.Purpose.String(), p.State.String(), p.Replaces,
				})
			}
		}
		if c.login.Role != venue.Member {
			answer.Holdings = holdings(x)
		}
	})
	return answer, nil
}

func holdings(x *session.Exchange) (all []Holding) {
	market, payments, deposits := x.Market(), x.Payments(), map[session.Currency]session.Total{}
	for _, m := range market.Members {
		for _, b := range x.Balances(m.ID) {
			deposits[b.Currency] = deposits[b.Currency].Plus(money.TotalOf(b.Free + b.Held))
		}
	}
	currencies := []session.Currency{money.AMD}
	for _, i := range market.Instruments {
		currencies = append(currencies, i.Symbol.Currency())
	}
	slices.Sort(currencies)
	for _, in := range currencies {
		var owed [settlement.Failed + 1]session.Total
		for _, p := range payments {
			if p.Currency == in {
				owed[p.State].Add(p.Amount)
			}
		}
		issued, failed := owed[settlement.Issued], owed[settlement.Failed]
		all = append(all, Holding{
			in, market.Bank.Account(in), figure(deposits[in], in), figure(issued, in), figure(failed, in),
			figure(deposits[in].Plus(issued).Plus(failed), in),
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

// An Invoice is a member's month, in drams.
type Invoice struct {
	Member   session.MemberID `json:"member"`
	Month    string           `json:"month"`
	Fees     session.Figure   `json:"fees"`
	Rebate   session.Figure   `json:"rebate"`
	FixedPay session.Figure   `json:"fixed_pay"`
	Due      session.Figure   `json:"due"`
}

func (c *call) invoicesFor(month invoice.Month) ([]invoice.Invoice, error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, err
	}
	days, err := c.Venue.ClosedDays()
	return invoice.For(month, chosen, days), err
}

func (c *call) invoicesOfPath() ([]invoice.Invoice, error) {
	month, err := invoice.ParseMonth(c.r.PathValue("month"))
	if err != nil {
		return nil, badRequest("%v", err)
	}
	return c.invoicesFor(month)
}

func (c *call) invoices() (any, error) {
	invoices, err := c.invoicesOfPath()
	answer := []Invoice{}
	for _, i := range invoices {
		answer = append(answer, Invoice{
			i.Member.ID, i.Month.String(),
			figure(i.Fees, money.AMD), figure(i.Rebate, money.AMD), figure(i.FixedPay, money.AMD), figure(i.Due(), money.AMD),
		})
	}
	return answer, err
}
