package session

import (
	"errors"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// A movement is money on its way into or out of one account.
type movement struct {
	member *participants.Member
	pool   *participants.Pool
	amount Amount
}

func (m *movement) account() *participants.Account { return m.member.Account(m.pool) }

// movementOf returns a movement in an account that is known to exist.
func (x *Exchange) movementOf(member MemberID, c Currency, a Amount) movement {
	return movement{x.register.Member(member), x.register.Pool(c), a}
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
