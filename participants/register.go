// Package participants keeps the members of the exchange, their traders, and the money that they have on deposit.
package participants

import (
	"slices"

	"github.com/luma-fx/luma/internal/money"
)

type (
	// A Currency is an ISO 4217 code.
	Currency = money.Currency
	// An Amount is a whole number of a currency's minor units.
	Amount = money.Amount
	// A Total is a 128-bit sum of amounts.
	Total = money.Total
)

// A MemberID names a member.
type MemberID string

// A TraderID names a trader. Over FIX it is the SenderCompID.
type TraderID string

// A Member is an institution that trades. Deposits and the self-match rule are per member.
type Member struct {
	ID        MemberID
	Index     int // its place in the register
	Suspended bool
	Traders   []*Trader
	accounts  []*Account
}

// A Trader sends orders for a member.
type Trader struct {
	ID      TraderID
	Index   int // its place in the register
	Member  *Member
	Removed bool
}

// First returns the trader who acts where only the member is named: the first that has not been removed.
func (m *Member) First() *Trader {
	i := 0
	for m.Traders[i].Removed {
		i++
	}
	return m.Traders[i]
}

// Account returns the member's account in the pool's currency.
func (m *Member) Account(p *Pool) *Account { return m.accounts[p.Index] }

// A Register lists members, traders and currencies, each in the sequence in which they were added.
// The zero value is empty.
type Register struct {
	members    []*Member
	traders    []*Trader
	pools      []*Pool
	memberByID map[MemberID]*Member
	traderByID map[TraderID]*Trader
	// shortcut finds a trader sooner than the map, unless a later one has taken its place.
	shortcut *[shortcuts]*Trader
}

const shortcuts = 1 << 10

// Admit adds a member, whose id is new, with an empty account in each currency.
func (r *Register) Admit(id MemberID) *Member {
	if r.memberByID == nil {
		r.memberByID, r.traderByID = map[MemberID]*Member{}, map[TraderID]*Trader{}
		r.shortcut = new([shortcuts]*Trader)
	}
	m := &Member{ID: id, Index: len(r.members)}
	for _, p := range r.pools {
		m.accounts = append(m.accounts, &Account{pool: p})
	}
	r.members, r.memberByID[id] = append(r.members, m), m
	return m
}

// AddTrader gives a member a trader, whose id is new.
func (r *Register) AddTrader(m *Member, id TraderID) *Trader {
	t := &Trader{ID: id, Index: len(r.traders), Member: m}
	m.Traders = append(m.Traders, t)
	r.traders, r.traderByID[id] = append(r.traders, t), t
	*r.shortcutTo(id) = t
	return t
}

// AddCurrency opens an account in a new currency for every member.
func (r *Register) AddCurrency(c Currency) *Pool {
	p := &Pool{Currency: c, Index: len(r.pools)}
	r.pools = append(r.pools, p)
	for _, m := range r.members {
		m.accounts = append(m.accounts, &Account{pool: p})
	}
	return p
}

// Member returns the member with this id, or nil.
func (r *Register) Member(id MemberID) *Member { return r.memberByID[id] }

// Trader returns the trader with this id, or nil.
func (r *Register) Trader(id TraderID) *Trader {
	if r.shortcut == nil {
		return nil
	}
	if t := *r.shortcutTo(id); t != nil && t.ID == id {
		return t
	}
	return r.traderByID[id]
}

func (r *Register) shortcutTo(id TraderID) **Trader {
	var hash uint
	for i := range len(id) {
		hash = 33*hash + uint(id[i])
	}
	return &r.shortcut[hash%shortcuts]
}

// Pool returns the pool of this currency, or nil.
func (r *Register) Pool(c Currency) *Pool {
	if i := slices.IndexFunc(r.pools, func(p *Pool) bool { return p.Currency == c }); i >= 0 {
		return r.pools[i]
	}
	return nil
}

// Members returns all members. The slice is the register's own.
func (r *Register) Members() []*Member { return r.members }

// Traders returns all traders. The slice is the register's own.
func (r *Register) Traders() []*Trader { return r.traders }

// Pools returns a pool for each currency. The slice is the register's own.
func (r *Register) Pools() []*Pool { return r.pools }
