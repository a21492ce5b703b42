package marketmaking

import (
	"math/big"
	"slices"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/participants"
)

// A Reward is what one maker has earned under one programme in a month.
type Reward struct {
	Member           participants.MemberID
	Programme        ProgrammeID
	Rebate, FixedPay money.Total // in luma, each rounded once
	Lines            []Line
	Voids            []Void

	uncapped money.Total // the rebate that the days of edition 1 alone would give
}

// A Void is a window that earns nothing this month, and why.
type Void struct {
	Window Window
	// Cause is the latest result of the window that was missed too often, in this programme or another of its group.
	Cause Presence
}

// A Line is one window's part in a reward. Its drams have six decimals, so that the lines add up to the reward.
type Line struct {
	Presence
	Void   bool         // the window was missed too often this month, here or in the group
	Rebate money.Figure // the rebate is the sum of these
	Pay    money.Figure // the fixed pay is the mean of these
}

// Rewards works out a month's rewards from its results, which are oldest first. Makers come in the sequence of their
// first result.
func Rewards(month []Presence) (rewards []Reward) {
	var all records
	latest := map[post]*Presence{}
	for i := range month {
		all.note(&month[i])
		latest[month[i].post()] = &month[i]
	}
	for n, p := range month {
		i := slices.IndexFunc(rewards, func(r Reward) bool { return r.Member == p.Member && r.Programme == p.Programme })
		if i < 0 {
			i, rewards = len(rewards), append(rewards, Reward{Member: p.Member, Programme: p.Programme})
		}
		r, last := &rewards[i], latest[p.post()]
		voidIn := all.voidIn(last)
		r.Lines = append(r.Lines, Line{Presence: p, Void: voidIn != ""})
		if voidIn != "" && last == &month[n] {
			r.Voids = append(r.Voids, Void{p.Window, *latest[post{voidIn, p.Member, p.Window}]})
		}
	}
	for i := range rewards {
		rewards[i].sum()
	}
	return rewards
}

func (r *Reward) sum() {
	rebates, uncapped, pays := new(big.Rat), new(big.Rat), new(big.Rat)
	for i := range r.Lines {
		l := &r.Lines[i]
		rebate, pay := l.earned()
		l.Rebate, l.Pay = drams(rebate), drams(pay)
		rebates.Add(rebates, rebate)
		pays.Add(pays, pay)
		if !l.Capped {
			uncapped.Add(uncapped, rebate)
		}
	}
	r.uncapped = halfUp(uncapped)
	r.Rebate, r.FixedPay = halfUp(rebates), halfUp(pays.Mul(pays, big.NewRat(1, int64(len(r.Lines)))))
}

// A Cap holds a member's rebates to its fees on the trades that they are worked out from. Its sums are in luma, and
// leave out the days of edition 1.
type Cap struct {
	Rebates money.Total // under all of its programmes, before the cap
	Fees    money.Total // in all of its windows, with each trade counted once
}

// CapOf returns the cap on one member's rewards of a month.
func CapOf(rewards []Reward) (c Cap) {
	for _, r := range rewards {
		c.Rebates = c.Rebates.Plus(r.Rebate).Minus(r.uncapped)
		for _, l := range r.Lines {
			if l.Capped {
				c.Fees = c.Fees.Plus(l.Fees).Minus(l.SharedFees)
			}
		}
	}
	return c
}

// Excess returns what the cap takes off the rebates.
func (c Cap) Excess() money.Total {
	if over := c.Rebates.Minus(c.Fees); over.Hi >= 0 {
		return over
	}
	return money.Total{}
}

// earned returns the line's rebate and pay, in luma.
func (l *Line) earned() (rebate, pay *big.Rat) {
	rebate, pay = new(big.Rat), new(big.Rat)
	if l.Void || l.Miss() {
		return rebate, pay
	}
	index := l.index()
	rebate.Add(index, big.NewRat(1, 1))
	rebate.Mul(rebate, new(big.Rat).SetInt(l.Fees.Big()))
	rebate.Mul(rebate, big.NewRat(int64(l.RebateShare), int64(One)))
	pay.Mul(index, big.NewRat(int64(l.FullPay-l.BasePay), 1))
	return rebate, pay.Add(pay, big.NewRat(int64(l.BasePay), 1))
}

func drams(luma *big.Rat) money.Figure {
	return money.Figure(new(big.Rat).Mul(luma, big.NewRat(1, int64(money.AMD.Unit()))).FloatString(6))
}

func halfUp(luma *big.Rat) money.Total {
	luma.Add(luma, big.NewRat(1, 2))
	return money.TotalOfBig(new(big.Int).Div(luma.Num(), luma.Denom()))
}
