package admin

import (
	"context"
	"fmt"
	"net/http"

	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// Books are what a bank's file is read against.
type Books struct {
	Phase string
	// Market has the instruments' symbols, the members' names and bank details, and the exchange's own accounts.
	Market     session.Market
	References map[session.Symbol]session.Figure
	Owed       []settlement.Payment
	Holdings   []Holding
}

// Books gathers the exchange's books, which a member may not see.
func (c *Client) Books(ctx context.Context) (*Books, error) {
	clearing, err := Get[Clearing](ctx, c, "clearing")
	if err != nil {
		return nil, err
	}
	if clearing.Holdings == nil {
		return nil, failure(http.StatusForbidden, "%s has the role member, which does not allow this", c.profile.Login)
	}
	market, err := Get[Market](ctx, c, "market?depth=0")
	if err != nil {
		return nil, err
	}
	members, err := Get[[]Member](ctx, c, "members")
	if err != nil {
		return nil, err
	}
	b := &Books{Phase: market.Phase, References: map[session.Symbol]session.Figure{}, Holdings: clearing.Holdings}
	for _, h := range b.Holdings {
		b.Market.Bank.Accounts = append(b.Market.Bank.Accounts, session.BankAccount{Currency: h.Currency, Number: h.Account})
	}
	for _, i := range market.Instruments {
		b.Market.Instruments, b.References[i.Symbol] = append(b.Market.Instruments, session.Instrument{Symbol: i.Symbol}), i.Reference
	}
	for _, m := range members {
		member := session.Member{ID: m.ID, Name: m.Name, Retired: m.State == "retired", Bank: session.BankDetails{BIC: m.BIC}}
		for currency, number := range m.Accounts {
			member.Bank.Accounts = append(member.Bank.Accounts, session.BankAccount{Currency: currency, Number: number})
		}
		b.Market.Members = append(b.Market.Members, member)
	}
	for _, p := range clearing.Payments {
		owed := settlement.Payment{Reference: p.Reference, Member: settlement.Payee(p.Member), Currency: p.Currency}
		if owed.Amount, err = p.Amount.In(p.Currency); err != nil {
			return nil, fmt.Errorf("the amount of %s: %w", p.Reference, err)
		}
		if p.State == settlement.Failed.String() {
			owed.State = settlement.Failed
		}
		b.Owed = append(b.Owed, owed)
	}
	return b, nil
}
