package bankfile

import (
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/files/sheet"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

type depositSheet struct {
	Incoming
	marks
	members *directory
	today   session.Date
	// These give a row by its reference.
	listed map[listing]int
	undone map[string]int
}

// A listing is a reference in an account.
type listing struct {
	currency  session.Currency
	reference string
}

func depositsInSheet(name string, data []byte, m *session.Market, today session.Date) (*Incoming, error) {
	table, err := sheet.Read(name, data, memberColumn, currencyColumn, amountColumn, referenceColumn, statusColumn, directionColumn, valueDateColumn)
	if err != nil {
		return nil, err
	}
	s := depositSheet{
		Incoming: Incoming{Notes: table.Notes()}, marks: marksOf(table, statusColumn, directionColumn),
		members: newDirectory(m), today: today, listed: map[listing]int{}, undone: map[string]int{},
	}
	for _, row := range table.Rows {
		if why := notDeposit(row); why == wasReversed || why == isDebit {
			s.undone[credits.Fold(row.Text(referenceColumn))] = row.Number
		}
	}
	for _, row := range table.Rows {
		s.read(row)
	}
	table.CheckTotals(amountColumn, currencyColumn, shareOf)
	return &s.Incoming, table.Err()
}

func isNegative(row sheet.Row) bool { return strings.HasPrefix(string(row.Figure(amountColumn)), "-") }

// notDeposit returns why a row's status, direction or sign makes it no deposit, or "".
func notDeposit(row sheet.Row) string {
	status, direction := sheet.Parse(row, statusColumn, notBooked), sheet.Parse(row, directionColumn, notCredit)
	switch {
	case status != "":
		return status
	case direction != "" || !isNegative(row):
		return direction
	case row.Empty(directionColumn):
		return isDebit
	}
	return wasReversed // as a negative credit is
}

// shareOf counts a row as it is written, net, net of what is booked, among the credits, and among the debits.
func shareOf(row sheet.Row) sheet.Share {
	why, net := notDeposit(row), int64(1)
	if !isNegative(row) && sheet.Parse(row, directionColumn, notCredit) != "" {
		net = -1
	}
	switch why {
	case "":
		return sheet.Share{1, 1, 1, 1, 0}
	case isDebit:
		return sheet.Share{1, net, net, 0, -net}
	}
	return sheet.Share{1, net, 0, 0, 0}
}

func (s *depositSheet) read(row sheet.Row) {
	place, payer := Place(fmt.Sprint("row ", row.Number)), row.Text(memberColumn)
	a := credits.Advice{Reference: sheet.Parse(row, referenceColumn, parseReference)}
	omit := func(attention bool, format string, args ...any) *Omission {
		s.Omitted = append(s.Omitted, Omission{Place: place, Reference: a.Reference, Why: fmt.Sprintf(format, args...), Attention: attention})
		return &s.Omitted[len(s.Omitted)-1]
	}
	why := notDeposit(row)
	if why == isPending {
		omit(false, isPending)
		return
	}
	a.Currency = sheet.Parse(row, currencyColumn, parseCurrency)
	a.Amount, a.Value = amountIn(row, amountColumn, a.Currency), row.Date(valueDateColumn)
	var unknown string
	a.Member, unknown = s.members.owner(s.members.named(payer), a.Currency)
	key := listing{a.Currency, credits.Fold(a.Reference)}
	switch {
	case why != "":
		a.Amount, a.Placed = max(a.Amount, -a.Amount), !isNegative(row) // A status is that of the credit itself.
		omit(why == wasReversed, "%s", why).Reversal = &Reversal{a, why == isDebit}
		return
	case s.undone[key.reference] != 0:
		omit(true, "row %d takes money back under its reference", s.undone[key.reference])
		return
	case a.Amount == 0:
		row.Failf(amountColumn, "a deposit is above zero")
	case given(field(a.Reference)) == "":
		omit(true, "%s from %q: it has no reference of its own, so it could be credited twice", a.Sum(), payer)
	case paymentInText.MatchString(a.Reference):
		omit(true, mayBeReturned, a.Sum(), paymentInText.FindString(a.Reference))
	case s.listed[key] != 0:
		row.Failf(referenceColumn, "%q is in row %d too", a.Reference, s.listed[key])
	case s.lacks(row, statusColumn):
		omit(true, "%s from %q: other rows have a status, and this one does not say that it is booked", a.Sum(), payer)
	case s.lacks(row, directionColumn):
		omit(true, "%s from %q: other rows have a direction, and this one does not say that it is a credit", a.Sum(), payer)
	case unknown != "":
		omit(true, "%s from %q: %s", a.Sum(), payer, unknown)
	default:
		s.add(place, &a, s.today)
	}
	s.listed[key] = row.Number
}
