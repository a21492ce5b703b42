package bankfile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// An Outcome is a payment, in the state to which a bank's message moves it.
type Outcome struct {
	Place Place
	settlement.Payment
	Note string
	// Voided says that the bank has made a payment which was voided, so that it becomes a claim.
	Voided bool
}

// Payments reads what a bank's messages say of the payments that are owed. A booked debit confirms one. A credit under
// its reference is the money coming back, and fails it, even if the same file has its debit. So does a rejection.
func Payments(name string, data []byte, bank session.BankDetails, debts Debts, today session.Date) ([]Outcome, []Omission, error) {
	syntax, text := sniff(data)
	switch {
	case syntax == inSheet:
		return nil, nil, fmt.Errorf("%s: this is not a camt, pacs.002 or MT message", name)
	case syntax == inXML && strings.Contains(text, "FIToFIPmtStsRpt"):
		return rejections(name, text, bank, debts)
	}
	messages, err := readMessages(name, syntax, text)
	if err != nil {
		return nil, nil, err
	}
	outcomes, omitted := paymentsIn(debts.named(transfersOf(messages, bank)), debts, today)
	return outcomes, omitted, nil
}

func paymentsIn(transfers []transfer, debts Debts, today session.Date) (outcomes []Outcome, omitted []Omission) {
	outstanding, returned := debts.byReference(), map[settlement.Reference]Place{}
	for _, t := range transfers {
		if t.omitted == nil && t.credit && t.payment() != "" {
			returned[t.payment()] = t.place
		}
	}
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
		case reference == "" && t.mentions != "":
			omit(true, "%s: only its text speaks of %s: if it is that payment, confirm or fail it with 'luma payments'", t.Sum(), t.mentions)
		case reference == "" && t.credit && !t.reversal && !t.returned:
			omit(false, "it is a credit, and names no payment")
		case reference == "":
			omit(true, "%s: it names no payment", t.Sum())
		case len(t.payments()) > 1:
			omit(true, "%s: it names both %s and %s", t.Sum(), reference, t.payments()[1])
		case !t.credit && t.reversal:
			omit(true, "%s: it takes back a return, so ask the bank whether the payment arrived", t.Sum())
		case !t.credit && returned[reference] != "":
			omit(false, "the money came back in %s", returned[reference])
		case !isOwed && t.credit:
			omit(true, "%s came back, and the payment is not outstanding: unless it was issued again, the member is still owed it", t.Sum())
		case !isOwed && debts.replacementOf(reference) != "":
			omit(true, "%s left the account, and the payment was issued again as %s: unless it came back, void that one",
				t.Sum(), debts.replacementOf(reference))
		case !isOwed:
			omit(false, "the payment is not outstanding")
		case p.Currency != t.Currency || p.Amount != t.Amount:
			omit(true, "the bank has %s, and the payment is of %s", t.Sum(), sum(p.Amount, p.Currency))
		case first != nil:
			omit(first.Reference != t.Reference, "%s has this payment too", first.place)
		case p.voided && t.credit:
			omit(false, "the payment was voided")
		case p.voided && p.State == settlement.Failed:
			omit(true, "%s left the account, and the payment failed and was voided: unless it came back, run 'luma payments confirm %s'", t.Sum(), reference)
		case p.State == settlement.Failed && t.credit:
			omit(false, "the payment is marked as failed already")
		case p.State == settlement.Failed:
			omit(true, "%s left the account, and the payment is marked as failed: see that it came back before issuing it again", t.Sum())
		case t.credit && due(&t.Advice) > today:
			omit(true, "%s comes back on %s: import the file again then", t.Sum(), due(&t.Advice))
		case cmp.Or(t.Booked, t.Value) > today:
			omit(true, "%s leaves on %s: import the file again then", t.Sum(), cmp.Or(t.Booked, t.Value))
		default:
			decided[reference], outcomes = &t, append(outcomes, t.outcome(p))
		}
	}
	return outcomes, omitted
}

func (t *transfer) outcome(p debt) Outcome {
	p.State = settlement.Confirmed
	note := "booked as " + cmp.Or(t.Reference, string(t.place))
	if t.credit {
		p.State, note = settlement.Failed, "returned, and "+note
		note = strings.TrimSuffix(note+": "+t.reason, ": ")
	}
	return Outcome{t.place, p.Payment, note, p.voided}
}
