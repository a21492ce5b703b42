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
