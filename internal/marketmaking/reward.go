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
}

// A Line is one window's part in a reward. Its drams have six decimals, so that the lines add up to the reward.
type Line struct {
	Presence
	Void   bool         // the window was missed too often this month
	Rebate money.Figure // the rebate is the sum of these
	Pay    money.Figure // the fixed pay is the mean of these
}

// Rewards works out a month's rewards from its results, which are oldest first. Makers come in the sequence of their
// first result.
func Rewards(month []Presence) (rewards []Reward) {
	void := map[post]bool{}
	for _, p := range month {
		void[p.post()] = p.Misses > p.AllowedMisses
	}
	for _, p := range month {
		i := slices.IndexFunc(rewards, func(r Reward) bool { return r.Member == p.Member && r.Programme == p.Programme })
		if i < 0 {
			i, rewards = len(rewards), append(rewards, Reward{Member: p.Member, Programme: p.Programme})
		}
		rewards[i].Lines = append(rewards[i].Lines, Line{Presence: p, Void: void[p.post()]})
	}
	for i := range rewards {
		rewards[i].sum()
	}
	return rewards
}

func (r *Reward) sum() {
	rebates, pays := new(big.Rat), new(big.Rat)
	for i := range r.Lines {
		l := &r.Lines[i]
		rebate, pay := l.earned()
		l.Rebate, l.Pay = drams(rebate), drams(pay)
		rebates.Add(rebates, rebate)
		pays.Add(pays, pay)
	}
	r.Rebate, r.FixedPay = halfUp(rebates), halfUp(pays.Mul(pays, big.NewRat(1, int64(len(r.Lines)))))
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
