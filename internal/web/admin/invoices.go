package admin

import (
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/invoice"
	"github.com/luma-fx/luma/session"
)

// An Invoice is a member's month, in drams.
type Invoice struct {
	Member   session.MemberID `json:"member"`
	Month    string           `json:"month"`
	Fees     session.Figure   `json:"fees"`
	Rebate   session.Figure   `json:"rebate"`
	FixedPay session.Figure   `json:"fixed_pay"`
	Due      session.Figure   `json:"due"`
	// RebateCut is what the cap has taken off the rebate already.
	RebateCut session.Figure `json:"rebate_cut,omitempty"`
	Notes     []string       `json:"notes,omitempty"` // on void windows and the cap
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
		answer = append(answer, invoiceOf(&i))
	}
	return answer, err
}

func invoiceOf(i *invoice.Invoice) Invoice {
	shown := Invoice{
		Member: i.Member.ID, Month: i.Month.String(), Fees: figure(i.Fees, money.AMD), Rebate: figure(i.Rebate, money.AMD),
		FixedPay: figure(i.FixedPay, money.AMD), Due: figure(i.Due(), money.AMD),
	}
	if cut := i.Cap.Excess(); !cut.IsZero() {
		shown.RebateCut = figure(cut, money.AMD)
	}
	for _, n := range i.Notes() {
		shown.Notes = append(shown.Notes, n.Text)
	}
	return shown
}
