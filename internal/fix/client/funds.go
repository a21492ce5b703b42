package client

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/luma-fx/luma/internal/fix"
	"github.com/luma-fx/luma/internal/fix/codes"
	"github.com/luma-fx/luma/session"
)

// A Balance is the member's money in one currency.
type Balance struct {
	Currency   session.Currency
	Free, Held session.Amount
}

// Balances returns the member's balances.
func (c *Client) Balances(ctx context.Context) (balances []Balance, err error) {
	id := NewID()
	err = c.ask(ctx, fix.CollateralInquiry, id, func(b *fix.Builder) {
		b.String(fix.CollInquiryID, id)
	}, func(m *fix.Message) (bool, error) {
		currency := session.Currency(m.Get(fix.Currency))
		free, badFree := m.Decimal(fix.MarginExcess, currency.Decimals())
		total, badTotal := m.Decimal(fix.TotalNetValue, currency.Decimals())
		balances = append(balances, Balance{currency, session.Amount(free), session.Amount(total - free)})
		return m.Bool(fix.LastRptRequested), errors.Join(badFree, badTotal)
	})
	return balances, err
}

// A Withdrawal asks for free money to be paid out.
type Withdrawal struct {
	ID       string // the exchange pays once a day for each; a new one is made up if it is empty
	Currency session.Currency
	Amount   session.Figure
}

// Withdraw returns the reference of the payment that the exchange has issued.
func (c *Client) Withdraw(ctx context.Context, w Withdrawal) (reference string, err error) {
	id := cmp.Or(w.ID, NewID())
	if err := checkID(id); err != nil {
		return "", err
	}
	err = c.ask(ctx, fix.CollateralAssignment, id, func(b *fix.Builder) {
		b.String(fix.CollAsgnID, id)
		b.Char(fix.CollAsgnReason, codes.MarginExcess)
		b.Char(fix.CollAsgnTransType, codes.CollateralRelease)
		b.Time(fix.TransactTime, now())
		b.String(fix.Quantity, string(w.Amount))
		b.String(fix.Currency, string(w.Currency))
	}, func(m *fix.Message) (bool, error) {
		if m.Char(fix.CollAsgnRespType) != codes.CollateralAccepted {
			return true, refusal(m.Get(fix.Text))
		}
		reference = strings.TrimPrefix(m.Get(fix.Text), "payment ")
		return true, nil
	})
	return reference, err
}
