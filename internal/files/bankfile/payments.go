package bankfile

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// An Outcome is a payment, in the state to which a notification moves it.
type Outcome struct {
	Place Place
	settlement.Payment
	Note string
}

var paymentReference = regexp.MustCompile(`^P\d{8}-\d{6,}$`)

// payment returns the reference of the exchange's payment that a transfer names, or "".
func (t *transfer) payment() settlement.Reference {
	for _, id := range t.ids() {
		if paymentReference.MatchString(id.upper()) {
			return settlement.Reference(id.upper())
		}
	}
	return ""
}

// Payments reads what a camt.054 says of the payments that are owed. A booked debit confirms one. A credit under its
// reference is the money coming back, and fails it, even if the same file has its debit.
func Payments(name string, data []byte, bank session.BankDetails, owed []settlement.Payment) ([]Outcome, []Omission, error) {
	transfers, err := readTransfers(name, data, bank)
	if err != nil {
		return nil, nil, err
	}
	outstanding, returned := map[settlement.Reference]settlement.Payment{}, map[settlement.Reference]Place{}
	for _, p := range owed {
		outstanding[p.Reference] = p
	}
	for _, t := range transfers {
		if t.omitted == nil && t.credit && t.payment() != "" {
			returned[t.payment()] = t.place
		}
	}
	var outcomes []Outcome
	var omitted []Omission
	decided := map[settlement.Reference]*transfer{}
	for _, t := range transfers {
		reference := t.payment()
		p, isOwed := outstanding[reference]
		first := decided[reference]
		omit := func(attention bool, format string, args ...any) {
			o := t.omit(attention, format, args...)
			o.Reference = cmp.Or(string(reference), o.Reference)
			omitted = append(omitted, o)
		}
		switch {
		case t.omitted != nil:
			omit(t.omitted.Attention, "%s", t.omitted.Why)
		case reference == "" && t.credit && !t.reversal && t.Return == nil:
			omit(false, "it is a credit, and names no payment")
		case reference == "":
			omit(true, "%s: it names no payment", t.sum())
		case !t.credit && t.reversal:
			omit(true, "%s: it takes back a return, so ask the bank whether the payment arrived", t.sum())
		case !t.credit && returned[reference] != "":
			omit(false, "the money came back in %s", returned[reference])
		case !isOwed && t.credit:
			omit(true, "%s came back, and the payment is not outstanding: unless it was issued again, the member is still owed it", t.sum())
		case !isOwed:
			omit(false, "the payment is not outstanding")
		case p.Currency != t.currency || p.Amount != t.amount:
			omit(true, "the bank has %s, and the payment is of %s", t.sum(), sum(p.Amount, p.Currency))
		case first != nil:
			omit(first.reference != t.reference, "%s has this payment too", first.place)
		case p.State == settlement.Failed && t.credit:
			omit(false, "the payment is marked as failed already")
		case p.State == settlement.Failed:
			omit(true, "%s left the account, and the payment is marked as failed: see that it came back before issuing it again", t.sum())
		default:
			decided[reference], outcomes = &t, append(outcomes, t.outcome(p))
		}
	}
	return outcomes, omitted, nil
}

func (t *transfer) outcome(p settlement.Payment) Outcome {
	p.State = settlement.Confirmed
	note := "booked as " + cmp.Or(t.reference, string(t.place))
	if t.credit {
		p.State, note = settlement.Failed, "returned, and "+note
		if t.Return != nil {
			note = strings.TrimSuffix(note+": "+strings.TrimSpace(string(t.Return.Code+" "+t.Return.Text)), ": ")
		}
	}
	return Outcome{t.place, p, note}
}
