package venue

import (
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// reverseDeposit holds a reference to what it was credited as, however long ago, and frees it.
func (v *Venue) reverseDeposit(by journal.Author, asked *session.ReverseDeposit) (Result, error) {
	c := *asked
	deposit := session.Deposit{Member: c.Member, Currency: c.Currency, Amount: c.Amount, Reference: c.Reference}
	if c.Reference != "" {
		switch k, err := v.creditedAs(&deposit); {
		case err != nil:
			return Result{}, err
		case k == nil:
			return v.refusal(session.ReasonUnknownDeposit, "no deposit has the reference %q, or it has been taken back", c.Reference), nil
		case !k.Matches(&deposit) || c.Date != 0 && c.Date != k.Date:
			return v.refusal(session.ReasonUnknownDeposit, "%s", k), nil
		default:
			c.Reference, c.Date = k.As, k.Date
		}
	} else if c.Date != 0 && c.Date != v.exchange.Date() {
		if settled, err := v.settledOn(c.Date); err != nil || !settled {
			return v.refusal(session.ReasonUnknownDeposit, "%s was no trading day", c.Date), err
		}
	}
	result := v.command(by, &c)
	for _, event := range result.Events {
		if e, ok := event.(*session.DepositReversed); ok && e.Reference != "" {
			deposit.Reference = e.Reference // The rules may have found it from the amount.
			k, err := v.creditedAs(&deposit)
			if k == nil {
				return result, err
			}
			v.free(k)
		}
	}
	return result, nil
}

func (v *Venue) settledOn(date session.Date) (bool, error) {
	if err := v.archive.Commit(); err != nil { // The day may have been settled in this batch.
		return false, err
	}
	days, err := v.Days()
	// After a crash the archive may have days that are yet to come.
	return slices.ContainsFunc(days, func(d Day) bool { return d.Date == date && d.Number < v.journal.day }), err
}
