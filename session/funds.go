package session

import (
	"errors"
	"strings"

	"github.com/luma-fx/luma/internal/core/money"
	"github.com/luma-fx/luma/participants"
	"github.com/luma-fx/luma/settlement"
)

// A movement is money on its way into or out of one account.
type movement struct {
	member *participants.Member
	pool   *participants.Pool
	amount Amount
}

func (m *movement) account() *participants.Account { return m.member.Account(m.pool) }

func (c *Deposit) apply(x *Exchange) *Rejected {
	var m movement
	if !x.validDeposit(&m, c, 0) {
		return &x.out.rejected
	}
	x.deposit(&m, c.Reference)
	return nil
}

func (c *Import) apply(x *Exchange) *Rejected {
	movements := make([]movement, len(c.Deposits))
	coming := map[Currency]Amount{}
	for i := range c.Deposits {
		d := &c.Deposits[i]
		if !x.validDeposit(&movements[i], d, coming[d.Currency]) {
			refusal := x.out.rejected
			return x.refuse(refusal.Reason, "nothing is imported, because of deposit {} of {}: "+refusal.Text,
				number(i+1), number(len(c.Deposits)))
		}
		coming[d.Currency] += movements[i].amount
	}
	for i := range movements {
		x.deposit(&movements[i], c.Deposits[i].Reference)
	}
	return nil
}

func (x *Exchange) validDeposit(m *movement, c *Deposit, alsoComing Amount) bool {
	return x.knownAccount(m, c.Member, c.Currency) && x.dayOpen() && x.notRetired(m.member) &&
		x.validAmount(m, c.Amount) && x.positive(m) && x.roomInPool(m, alsoComing)
}

func (x *Exchange) deposit(m *movement, reference string) {
	m.account().Deposit(m.amount)
	x.out.emit(&Deposited{m.member.ID, m.pool.Currency, m.amount, strings.Clone(reference)})
}

func (c *Withdraw) apply(x *Exchange) *Rejected {
	var m movement
	if x.knownAccount(&m, c.Member, c.Currency) && x.dayOpen() && x.memberActive(m.member) &&
		x.validAmount(&m, c.Amount) && x.positive(&m) && x.covered(&m, "withdrawal", m.amount) {
		m.account().Withdraw(m.amount)
		x.pay(m.member, m.pool.Currency, m.amount, settlement.Withdrawal)
		return nil
	}
	return &x.out.rejected
}

func (c *Transfer) apply(x *Exchange) *Rejected {
	var m movement
	if x.knownAccount(&m, c.Member, money.AMD) && x.dayOpen() && x.notRetired(m.member) &&
		x.validAmount(&m, c.Amount) && x.roomInPool(&m, 0) && x.covered(&m, "transfer", -m.amount) {
		m.account().Transfer(m.amount)
		x.out.emit(&Transferred{m.member.ID, strings.Clone(c.Market), m.amount})
		return nil
	}
	return &x.out.rejected
}

func (c *ShowBalance) apply(x *Exchange) *Rejected {
	var m movement
	if !x.knownAccount(&m, c.Member, c.Currency) {
		return &x.out.rejected
	}
	x.out.emit(&Balance{m.member.ID, m.pool.Currency, m.account().Free, m.account().Held})
	return nil
}

func (x *Exchange) knownAccount(m *movement, member MemberID, currency Currency) bool {
	m.member, _ = x.findMember(member)
	if m.member == nil {
		return false
	}
	m.pool = x.register.Pool(currency)
	return m.pool != nil || x.fail(ReasonUnknownCurrency, `"{}" is not a currency of this market`, word(currency))
}

func (x *Exchange) dayOpen() bool {
	return x.phase != Idle && x.phase != Closed || x.fail(ReasonPhase,
		"money moves in pre-trading, trading and post-trading, and the phase is {}", word(x.phase.String()))
}

func (x *Exchange) validAmount(m *movement, written Figure) bool {
	currency := m.pool.Currency
	var err error
	switch m.amount, err = written.In(currency); {
	case errors.Is(err, money.ErrTooFine):
		return x.fail(ReasonAmount, "{} is finer than {} {}", word(written), amount(1, currency), word(currency))
	case err != nil:
		return x.fail(ReasonAmount, `"{}" is {}`, word(written), word(err.Error()))
	}
	return m.amount != 0 || x.fail(ReasonAmount, "the amount is zero")
}

func (x *Exchange) positive(m *movement) bool {
	return m.amount > 0 || x.fail(ReasonAmount, "{} is not positive", amount(m.amount, m.pool.Currency))
}

func (x *Exchange) roomInPool(m *movement, alsoComing Amount) bool {
	currency := m.pool.Currency
	return m.amount <= m.pool.Room()-alsoComing ||
		x.fail(ReasonAmount, "{} {} would take all members' total past {}",
			amount(m.amount, currency), word(currency), amount(currency.Limit(), currency))
}

func (x *Exchange) covered(m *movement, what string, needed Amount) bool {
	currency, free := m.pool.Currency, m.account().Free
	return needed <= free || x.fail(ReasonFunds, "the {} needs {} {} and {} is free",
		word(what), amount(needed, currency), word(currency), amount(free, currency))
}
