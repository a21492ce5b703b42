// Package invoice sums up a month for each member: its fees, less what it has earned as a market maker.
package invoice

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/internal/marketmaking"
	"github.com/luma-fx/luma/session"
)

// A Month is the number yyyymm.
type Month int32

// ParseMonth reads a month such as 2026-12 or 12.2026.
func ParseMonth(text string) (Month, error) {
	for _, layout := range []string{"2006-1", "1.2006", "1/2006"} {
		if t, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return Month(t.Year()*100 + int(t.Month())), nil
		}
	}
	return 0, fmt.Errorf("%.80q is not a month such as 2026-12", text)
}

func (m Month) String() string { return fmt.Sprintf("%04d-%02d", m/100, m%100) }

// A Day is what a closed day adds to the invoices.
type Day struct {
	Date     session.Date
	Fees     []session.Fee
	Busted   []session.Fee // those of cancelled trades, which Fees does not include
	Presence []marketmaking.Presence
}

// DayOf returns the results of an exchange whose day is closed.
func DayOf(x *session.Exchange, now session.Time) Day {
	d := Day{Date: x.Date(), Fees: x.Fees(), Busted: x.BustedFees()}
	for _, maker := range x.Makers(now) {
		for _, window := range maker.Windows {
			d.Presence = append(d.Presence, window.Presence)
		}
	}
	return d
}

// An Invoice is one member's month. Its sums are in luma.
type Invoice struct {
	Member                 session.Member
	Month                  Month
	Days                   []DayFee
	Rewards                []marketmaking.Reward
	Fees, Rebate, FixedPay session.Total // the rebate is what the cap leaves
	Cap                    marketmaking.Cap
	// Edition is that of the month's market making: the second if any of its days was under the cap.
	Edition edition.Edition
}

// A DayFee is a member's fees on one day.
type DayFee struct {
	Date   session.Date
	Amount session.Total // what it owes
	Busted session.Total // what it would owe besides, had no trade been cancelled
}

// Due returns what the member owes. It is negative when the exchange pays.
func (i *Invoice) Due() session.Total { return i.Fees.Minus(i.Rebate).Minus(i.FixedPay) }

// For returns each member's invoice for a month, by member. The days are oldest first, and may be of any month.
func For(month Month, members []session.Member, days []Day) (invoices []Invoice) {
	days = slices.DeleteFunc(slices.Clone(days), func(d Day) bool { return Month(d.Date/100) != month })
	var presence []marketmaking.Presence
	for _, d := range days {
		presence = append(presence, d.Presence...)
	}
	rewards, e := marketmaking.Rewards(presence), edition.First
	if slices.ContainsFunc(presence, func(p marketmaking.Presence) bool { return p.Capped }) {
		e = edition.Second
	}
	for _, m := range members {
		i := Invoice{Member: m, Month: month, Edition: e}
		i.addFees(days)
		i.addRewards(rewards)
		if !m.Retired || i.Days != nil || i.Rewards != nil {
			invoices = append(invoices, i)
		}
	}
	slices.SortFunc(invoices, func(a, b Invoice) int { return cmp.Compare(a.Member.ID, b.Member.ID) })
	return invoices
}

func (i *Invoice) addFees(days []Day) {
	for _, d := range days {
		if fee := (DayFee{d.Date, i.own(d.Fees), i.own(d.Busted)}); fee != (DayFee{Date: d.Date}) {
			i.Days, i.Fees = append(i.Days, fee), i.Fees.Plus(fee.Amount)
		}
	}
}

func (i *Invoice) own(fees []session.Fee) (sum session.Total) {
	for _, fee := range fees {
		if fee.Member == i.Member.ID {
			sum = sum.Plus(fee.Amount)
		}
	}
	return sum
}

func (i *Invoice) addRewards(rewards []marketmaking.Reward) {
	for _, r := range rewards {
		if r.Member == i.Member.ID {
			i.Rewards, i.Rebate, i.FixedPay = append(i.Rewards, r), i.Rebate.Plus(r.Rebate), i.FixedPay.Plus(r.FixedPay)
		}
	}
	i.Cap = marketmaking.CapOf(i.Rewards)
	i.Rebate = i.Rebate.Minus(i.Cap.Excess())
}
