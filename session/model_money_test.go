package session_test

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/luma-fx/luma/clearing"
	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A modelMovement is a deposit, a withdrawal or a transfer.
type modelMovement struct {
	member   s.MemberID
	currency s.Currency
	amount   int64
}

func minorUnits(c s.Currency) int64 {
	switch c {
	case "JPY":
		return 1
	case "KWD":
		return 1000
	}
	return 100
}

func (m *model) currencies() []s.Currency {
	all := []s.Currency{"AMD"}
	for _, in := range m.instruments {
		all = append(all, foreign(in.Symbol))
	}
	slices.Sort(all)
	return all
}

// needs returns what so many lots of an order cost its owner at a price.
func needs(o *s.OrderState, qty s.Qty, price s.Price) (s.Currency, *big.Int) {
	if c := foreign(o.Instrument); o.Side == s.Sell {
		return c, product(int64(qty), minorUnits(c))
	}
	cost := product(int64(qty), int64(price))
	return "AMD", cost.Div(cost, big.NewInt(100))
}

func (m *model) held(member s.MemberID, c s.Currency) *big.Int {
	sum := new(big.Int)
	for _, o := range m.orders {
		if o.Member != member {
			continue
		}
		if in, hold := needs(&o.OrderState, o.Qty-o.Filled, o.Price); in == c {
			sum.Add(sum, hold)
		}
	}
	return sum
}

func (m *model) gross(member s.MemberID, c s.Currency) (receives, pays *big.Int) {
	receives, pays = new(big.Int), new(big.Int)
	for i := range m.trades {
		t := &m.trades[i]
		if t.Buy.Member != member && t.Sell.Member != member {
			continue
		}
		for _, o := range []*s.OrderState{&t.Buy, &t.Sell} {
			switch in, amount := needs(o, t.Qty, t.Price); {
			case in == c && o.Member == member:
				pays.Add(pays, amount)
			case in == c:
				receives.Add(receives, amount)
			}
		}
	}
	return receives, pays
}

func (m *model) free(member s.MemberID, c s.Currency) *big.Int {
	sum, pays := m.gross(member, c)
	for _, v := range m.movements {
		if v.member == member && v.currency == c {
			sum.Add(sum, big.NewInt(v.amount))
		}
	}
	return sum.Sub(sum, pays).Sub(sum, m.held(member, c))
}

func (m *model) onDeposit(c s.Currency) (sum int64) {
	for _, v := range m.movements {
		if v.currency == c {
			sum += v.amount
		}
	}
	return sum
}

func (m *model) balance(member s.MemberID, c s.Currency) *s.Balance {
	free, held := m.free(member, c).Int64(), m.held(member, c).Int64()
	return &s.Balance{Member: member, Currency: c, Free: s.Amount(free), Held: s.Amount(held)}
}

func (m *model) checkAccount(member s.MemberID, c s.Currency) s.Reason {
	return firstBroken(
		modelRule{"unknown_member", m.member(member) == nil},
		modelRule{"unknown_currency", !slices.Contains(m.currencies(), c)})
}

func (m *model) showBalance(c *s.ShowBalance) s.Reason {
	if r := m.checkAccount(c.Member, c.Currency); r != "" {
		return r
	}
	return m.emit(m.balance(c.Member, c.Currency))
}

// move checks and records a movement. Its direction is 1 for a deposit, -1 for a withdrawal and 0 for a transfer.
func (m *model) move(member s.MemberID, c s.Currency, figure s.Figure, direction int) (s.Amount, s.Reason) {
	if r := m.checkAccount(member, c); r != "" {
		return 0, r
	}
	exact, ok := new(big.Rat).SetString(string(figure))
	if !ok {
		exact = new(big.Rat)
	}
	exact.Mul(exact, big.NewRat(minorUnits(c), 1))
	unfit := !exact.IsInt() || !exact.Num().IsInt64() || exact.Sign() == 0 || direction != 0 && exact.Sign() < 0
	amount := new(big.Int).Set(exact.Num())
	if direction < 0 {
		amount.Neg(amount)
	}
	total := new(big.Int).Add(amount, big.NewInt(m.onDeposit(c)))
	owes := slices.ContainsFunc(m.claims, func(k *s.Claim) bool { return k.Member == member && k.Currency == c && k.Amount > 0 })
	r := firstBroken(
		modelRule{"phase", m.phase == s.Idle || m.phase == s.Closed},
		modelRule{"retired", m.member(member).Retired && (direction != 1 || !owes)},
		modelRule{"suspended", direction < 0 && m.suspended[member]},
		modelRule{"amount", unfit || total.Cmp(product(1e14, minorUnits(c))) > 0},
		modelRule{"funds", new(big.Int).Add(amount, m.free(member, c)).Sign() < 0})
	if r == "" {
		m.movements = append(m.movements, modelMovement{member, c, amount.Int64()})
	}
	return s.Amount(amount.Int64()), r
}

func (m *model) deposit(deposits ...s.Deposit) s.Reason {
	before := m.movements
	for _, d := range deposits {
		amount, r := m.move(d.Member, d.Currency, d.Amount, 1)
		if r != "" {
			m.movements = before
			return r
		}
		m.emit(&s.Deposited{Member: d.Member, Currency: d.Currency, Amount: amount, Reference: d.Reference})
	}
	m.recordDeposits()
	return ""
}

func (m *model) withdraw(c *s.Withdraw) s.Reason {
	amount, r := m.move(c.Member, c.Currency, c.Amount, -1)
	if r == "" {
		m.pay(settlement.Payment{Member: settlement.Payee(c.Member), Currency: c.Currency, Amount: -amount}, "")
	}
	return r
}

func (m *model) transfer(c *s.Transfer) s.Reason {
	amount, r := m.move(c.Member, "AMD", c.Amount, 0)
	m.emit(&s.Transferred{Member: c.Member, Market: c.Market, Amount: amount})
	return r
}

func (m *model) pay(p settlement.Payment, note string) {
	m.lastPayment++
	p.Number, p.Date, p.State = m.lastPayment, m.date, settlement.Issued
	p.Reference = settlement.Reference(fmt.Sprintf("P%d-%06d", int(m.date), p.Number))
	m.owed = append(m.owed, p)
	m.emit(&s.Payment{Payment: p, Note: note})
}

func (m *model) markPayment(c *s.MarkPayment) s.Reason {
	i := slices.IndexFunc(m.owed, func(p settlement.Payment) bool { return p.Reference == c.Reference })
	if i < 0 {
		return m.markVoided(c)
	}
	p := m.owed[i]
	if (p.State == settlement.Failed) != (c.State == settlement.Issued) {
		return "payment_state"
	}
	p.State = c.State
	m.owed[i] = p
	if c.State != settlement.Failed {
		m.owed = slices.Delete(m.owed, i, i+1)
	}
	if c.State == settlement.Issued {
		p.Replaces = p.Reference
		m.pay(p, c.Note)
		return ""
	}
	return m.emit(&s.Payment{Payment: p, Note: c.Note})
}

// wide returns a number that is not negative as 128 bits.
func wide(v *big.Int) s.Total {
	hi, lo := new(big.Int).QuoRem(v, new(big.Int).Lsh(big.NewInt(1), 64), new(big.Int))
	return s.Total{Hi: hi.Int64(), Lo: lo.Uint64()}
}

func (m *model) alphabetically() []s.Member {
	return slices.SortedFunc(slices.Values(m.members), func(a, b s.Member) int { return cmp.Compare(a.ID, b.ID) })
}

func (m *model) clear() {
	for _, member := range m.alphabetically() {
		for _, c := range m.currencies() {
			if receives, pays := m.gross(member.ID, c); receives.Sign()+pays.Sign() > 0 {
				gross := clearing.Obligation{Receives: wide(receives), Pays: wide(pays)}
				m.emit(&s.Obligation{Member: member.ID, Currency: c, Obligation: gross})
			}
		}
	}
	for _, member := range m.alphabetically() {
		if sum := m.fees(member.ID); sum.Sign() > 0 {
			m.emit(&s.Fee{Member: member.ID, Amount: wide(sum)})
		}
	}
}

func (m *model) settle() s.Reason {
	if m.phase != s.Closed {
		return "phase"
	}
	for _, member := range m.alphabetically() {
		for _, c := range m.currencies() {
			if amount := m.balance(member.ID, c).Free; amount != 0 {
				payee := settlement.Payee(member.ID)
				m.pay(settlement.Payment{Member: payee, Currency: c, Amount: amount, Purpose: settlement.Settlement}, "")
			}
		}
	}
	m.trades, m.movements = nil, nil
	clear(m.named)
	m.settleDeposits()
	return m.enterPhase(s.Idle)
}
