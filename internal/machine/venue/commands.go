package venue

import (
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
)

// carryOut runs a command that no trader gave, with what the venue adds to it.
func (v *Venue) carryOut(by journal.Author, c session.Command) (Result, error) {
	switch command := c.(type) {
	case *session.BookClient:
		return v.bookClient(by, command)
	case *session.ImportClients:
		return v.importClients(by, command)
	case *session.Deposit:
		return v.deposit(by, command)
	case *session.Import:
		return v.importDeposits(by, command)
	case *session.ReverseDeposit:
		return v.reverseDeposit(by, command)
	case *session.Settle:
		v.checks.due = true
		closed := v.closedDay()
		result := v.command(by, command)
		if _, settled := v.record.Settled(); settled {
			v.freeze(Day{Day: closed})
		}
		return result, nil
	case *session.Redate:
		return v.redate(by, command)
	case *session.Upgrade:
		return v.upgrade(by, command)
	case *session.SetClock:
		return v.setClock(by, command), nil
	case *session.CloseAlert:
		return v.closeAlert(by, command), nil
	case *session.HoldSchedule:
		v.clocks.leapt = v.clocks.leapt && !command.Lift
	case *session.Open:
		v.checks.due = true
		if err := v.upgradeBefore(command); err != nil {
			return Result{}, err
		}
	case *session.Advance, *session.Reopen, *session.Bust:
		v.checks.due = true
	}
	return v.command(by, c), nil
}

func (v *Venue) command(by journal.Author, c session.Command) Result { return v.resultOf(v.run(by, c)) }

// resultOf passes a command's events on to the traders, and makes a result of them.
func (v *Venue) resultOf(events []session.Event) Result {
	v.announce(events)
	result, many, redated := Result{At: v.now}, 0, false
	for _, event := range events {
		switch e := event.(type) {
		case *session.TraderAdded:
			v.enrol(newTrader(e.Member, e.Trader))
		case *session.Redated:
			redated = true
		case *session.PhaseChanged:
			if e.Phase == session.PreTrading && !redated {
				v.cutOffAll()
			}
		case *session.MarketChanged:
			v.enrolAll(&e.Market)
		case *session.Cancelled, *session.AccountSet, *session.AccountEntry, *session.AccountOrder, *session.AccountLevels:
			many++
			if many > maxResultMany {
				result.Omitted++
				continue
			}
		}
		result.Events = append(result.Events, event)
	}
	return result
}
