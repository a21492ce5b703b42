package session_test

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	s "github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A modelOffice is the model's record of deposits, exports, voided payments and claims.
type modelOffice struct {
	deposits []*modelDeposit // of every day, newest first
	days     []s.Date        // that are settled, newest first
	exported []settlement.Reference
	voided   []s.VoidedPayment
	claims   []*s.Claim // repaid ones too
}

type modelDeposit struct {
	s.Deposited
	settled s.Date
}

func (m *model) backOffice(command s.Command) s.Reason {
	switch c := command.(type) {
	case *s.ReverseDeposit:
		return m.reverseDeposit(c)
	case *s.Void:
		return m.void(c)
	case *s.ReduceClaim:
		return m.reduceClaim(c)
	case *s.ExportPayments:
		for _, p := range m.owed {
			if p.State == settlement.Issued {
				m.emit(&s.PaymentExported{Payment: p, Duplicate: slices.Contains(m.exported, p.Reference)})
				m.exported = append(m.exported, p.Reference)
			}
		}
		return ""
	}
	return m.administer(command)
}

func (m *model) recordDeposits() {
	for _, e := range m.events {
		m.deposits = slices.Insert(m.deposits, 0, &modelDeposit{Deposited: *e.(*s.Deposited)})
	}
}

func (m *model) settleDeposits() {
	m.days = slices.Insert(m.days, 0, m.date)
	m.days = m.days[:min(len(m.days), 5)]
	for _, d := range m.deposits {
		d.settled = cmp.Or(d.settled, m.date)
	}
}

// positiveAmount returns a figure in minor units, or zero if it is no positive amount.
func positiveAmount(figure s.Figure, c s.Currency) s.Amount {
	exact, ok := new(big.Rat).SetString(string(figure))
	if !ok {
		return 0
	}
	exact.Mul(exact, big.NewRat(minorUnits(c), 1))
	if !exact.IsInt() || exact.Sign() < 0 || exact.Num().Cmp(product(1e14, minorUnits(c))) > 0 {
		return 0
	}
	return s.Amount(exact.Num().Int64())
}

func (m *model) remembered(fits func(*modelDeposit) bool) (found []*modelDeposit) {
	for _, d := range m.deposits {
		if d.Amount > 0 && (d.settled == 0 || slices.Contains(m.days, d.settled)) && fits(d) {
			found = append(found, d)
		}
	}
	return found
}

// meant returns the deposits that a reversal takes from. One that is forgotten is made up from the operator's word.
func (m *model) meant(c *s.ReverseDeposit, amount s.Amount) []*modelDeposit {
	onWord := []*modelDeposit{{s.Deposited{Amount: amount, Reference: c.Reference}, c.Date}}
	own := func(d *modelDeposit) bool { return d.Member == c.Member && d.Currency == c.Currency }
	if c.Reference != "" {
		if c.Date != 0 && m.remembered(func(d *modelDeposit) bool { return d.Reference == c.Reference }) == nil {
			return onWord
		}
		found := m.remembered(func(d *modelDeposit) bool { return own(d) && d.Reference == c.Reference && d.Amount == amount })
		return found[:min(len(found), 1)]
	}
	past := c.Date < m.date || c.Date == m.date && m.phase == s.Idle
	if c.Date != 0 && past && (m.days == nil || c.Date < slices.Min(m.days)) {
		return onWord
	}
	for _, day := range append([]s.Date{0}, m.days...) {
		if c.Date != 0 && c.Date != cmp.Or(day, m.date) {
			continue
		}
		found, sure := choose(m.remembered(func(d *modelDeposit) bool { return own(d) && d.settled == day }), amount, day == 0)
		whole := len(found) == 1 && found[0].Amount == amount
		earlier := m.remembered(func(d *modelDeposit) bool { return own(d) && d.settled != 0 && d.Amount == amount })
		if sure && day == 0 && !whole && c.Date == 0 && earlier != nil {
			return nil
		}
		if sure {
			return found
		}
	}
	return nil
}

// choose picks among one day's deposits. It is sure of nothing if two with references fit.
func choose(all []*modelDeposit, amount s.Amount, inPart bool) (found []*modelDeposit, sure bool) {
	var named, plain []*modelDeposit
	for _, d := range all {
		switch {
		case d.Reference == "" && d.Amount == amount:
			return []*modelDeposit{d}, true
		case d.Reference == "":
			plain = append(plain, d)
		case d.Amount == amount:
			named = append(named, d)
		}
	}
	if len(named) > 1 {
		return nil, true
	}
	for _, d := range plain {
		amount -= min(amount, d.Amount)
	}
	if named == nil && inPart && amount == 0 {
		return plain, true
	}
	return named, named != nil
}

func (m *model) reverseDeposit(c *s.ReverseDeposit) s.Reason {
	if r := m.checkAccount(c.Member, c.Currency); r != "" {
		return r
	}
	amount := positiveAmount(c.Amount, c.Currency)
	from, balance := m.meant(c, amount), m.balance(c.Member, c.Currency)
	if r := firstBroken(
		modelRule{"not_allowed", c.Reason == ""},
		modelRule{"amount", amount == 0},
		modelRule{"unknown_deposit", len(from) == 0},
		modelRule{"funds", len(from) > 0 && from[0].settled == 0 && amount > balance.Free+balance.Held},
	); r != "" {
		return r
	}
	left := amount
	for _, d := range from {
		part := min(left, d.Amount)
		d.Amount, left = d.Amount-part, left-part
	}
	e := &s.DepositReversed{
		Member: c.Member, Currency: c.Currency, Amount: amount, Reference: from[0].Reference, Reason: c.Reason, Settled: from[0].settled,
	}
	if e.Settled != 0 {
		m.emit(e)
		return m.raiseClaim(c.Member, c.Currency, amount, cmp.Or(e.Reference, fmt.Sprint("deposit of ", e.Settled)), c.Reason)
	}
	m.makeFree(c.Member, c.Currency, amount)
	m.movements = append(m.movements, modelMovement{c.Member, c.Currency, -int64(amount)})
	return m.emit(e)
}

// makeFree cancels the newest order that holds a currency, until enough of it is free.
func (m *model) makeFree(member s.MemberID, c s.Currency, amount s.Amount) {
	for m.balance(member, c).Free < amount {
		var newest s.OrderNumber
		for _, o := range m.orders {
			if in, _ := needs(&o.OrderState, 0, 0); o.Member == member && in == c {
				newest = max(newest, o.Number)
			}
		}
		m.cancelWhere("correction", func(o *modelOrder) bool { return o.Number == newest })
	}
}

func (m *model) raiseClaim(member s.MemberID, c s.Currency, amount s.Amount, origin, reason string) s.Reason {
	k := &s.Claim{
		ID: s.ClaimID(fmt.Sprintf("C%06d", len(m.claims)+1)), Date: m.date, Member: member, Currency: c, Amount: amount,
		Origin: origin, Reason: reason,
	}
	m.claims = append(m.claims, k)
	return m.emit(&s.ClaimChanged{Claim: *k, Amount: amount, Reason: reason})
}

func (m *model) reduceClaim(c *s.ReduceClaim) s.Reason {
	i := slices.IndexFunc(m.claims, func(k *s.Claim) bool { return k.ID == c.Claim && k.Amount > 0 })
	if i < 0 {
		return "unknown_claim"
	}
	k, repaid := m.claims[i], c.Step == s.ClaimRepaid
	amount := k.Amount
	if c.Amount != "" {
		amount = positiveAmount(c.Amount, k.Currency)
	}
	if r := firstBroken(
		modelRule{"amount", amount == 0 || amount > k.Amount},
		modelRule{"not_allowed", repaid == (c.Reason != "")},
		modelRule{"funds", repaid && amount > m.balance(k.Member, k.Currency).Free},
	); r != "" {
		return r
	}
	if repaid {
		m.movements = append(m.movements, modelMovement{k.Member, k.Currency, -int64(amount)})
	}
	k.Amount -= amount
	return m.emit(&s.ClaimChanged{Claim: *k, Step: c.Step, Amount: amount, Reason: c.Reason})
}

func (m *model) void(c *s.Void) s.Reason {
	i := slices.IndexFunc(m.owed, func(p settlement.Payment) bool { return p.Reference == c.Payment })
	if i < 0 {
		return "unknown_payment"
	}
	p := m.owed[i]
	total := big.NewInt(m.onDeposit(p.Currency) + int64(p.Amount))
	for _, v := range m.voided {
		if v.Returning && v.Currency == p.Currency {
			total.Add(total, big.NewInt(int64(v.Amount)))
		}
	}
	if r := firstBroken(
		modelRule{"not_allowed", c.Reason == ""},
		modelRule{"amount", total.Cmp(product(1e14, minorUnits(p.Currency))) > 0},
		modelRule{"payment_state", slices.Contains(m.exported, p.Reference) && !c.Stopped},
	); r != "" {
		return r
	}
	m.owed, m.voided = slices.Delete(m.owed, i, i+1), append(m.voided, s.VoidedPayment{Payment: p, Returning: true})
	m.emit(&s.PaymentVoided{Payment: p, Reason: c.Reason})
	if m.phase != s.Idle {
		m.returnVoided()
	}
	return ""
}

func (m *model) returnVoided() {
	for i, v := range m.voided {
		if v.Returning {
			m.movements = append(m.movements, modelMovement{s.MemberID(v.Member), v.Currency, int64(v.Amount)})
			m.voided[i].Returning = false
			m.emit(&s.PaymentReturned{Payment: v.Payment})
		}
	}
}

func (m *model) markVoided(c *s.MarkPayment) s.Reason {
	i := slices.IndexFunc(m.voided, func(v s.VoidedPayment) bool { return v.Reference == c.Reference && !v.Paid })
	if i < 0 || c.State != settlement.Confirmed {
		return "unknown_payment"
	}
	p := m.voided[i].Payment
	m.voided[i].Paid, p.State = true, settlement.Confirmed
	m.emit(&s.Payment{Payment: p, Note: c.Note})
	return m.raiseClaim(s.MemberID(p.Member), p.Currency, p.Amount, string(p.Reference), "the bank made the payment, though it was voided")
}
