package admin

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/web/banking"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// Books gathers the exchange's books, which a member may not see.
func (c *Client) Books(ctx context.Context) (*banking.Books, error) {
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
	status, err := Get[Status](ctx, c, "status")
	if err != nil {
		return nil, err
	}
	return booksOf(&clearing, &market, members, &status)
}

// books gathers them on the node itself, from the same views as a client does.
func (c *call) books() (*banking.Books, error) {
	clearing, errClearing := c.clearing()
	market, errMarket := c.market()
	members, errMembers := c.members()
	status, errStatus := c.status()
	if err := cmp.Or(errClearing, errMarket, errMembers, errStatus); err != nil {
		return nil, err
	}
	return booksOf(new(clearing.(Clearing)), new(market.(Market)), members.([]Member), new(status.(Status)))
}

func booksOf(clearing *Clearing, market *Market, members []Member, status *Status) (*banking.Books, error) {
	b := &banking.Books{Phase: market.Phase, References: map[session.Symbol]session.Figure{}, Holdings: clearing.Holdings}
	for _, h := range b.Holdings {
		if h.Account != "" {
			b.Market.Bank.Accounts = append(b.Market.Bank.Accounts, session.BankAccount{Currency: h.Currency, Number: h.Account})
		}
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
	setDays(b, status)
	return b, setDebts(b, clearing)
}

func setDebts(b *banking.Books, clearing *Clearing) error {
	b.ByUETR = map[string]settlement.Reference{}
	for _, p := range clearing.Payments {
		b.ByUETR[p.UETR] = p.Reference
		if err := addDebt(&b.Owed, &p); err != nil {
			return err
		}
	}
	for _, v := range clearing.Voided {
		if err := addDebt(&b.Voided, &v.Payment); err != nil {
			return err
		}
	}
	return nil
}

func addDebt(to *[]settlement.Payment, p *Payment) (err error) {
	debt := settlement.Payment{Reference: p.Reference, Member: settlement.Payee(p.Member), Currency: p.Currency, Replaces: p.Replaces}
	if debt.Amount, err = p.Amount.In(p.Currency); err != nil {
		return fmt.Errorf("the amount of %s: %w", p.Reference, err)
	}
	if p.State == settlement.Failed.String() {
		debt.State = settlement.Failed
	}
	*to = append(*to, debt)
	return nil
}

func setDays(b *banking.Books, s *Status) {
	b.Edition, b.Clock = max(s.Edition, edition.First), money.DateOf(s.Time)
	if zone, err := time.LoadLocation(s.Timezone); err == nil {
		b.Clock = money.DateOf(s.Time.In(zone))
	}
	b.Day, _ = money.ParseDate(s.Date) // There is none before the first day.
	if b.Today = b.Day; s.Phase == session.Idle.String() {
		b.Today = max(b.Day, b.Clock)
	}
}
