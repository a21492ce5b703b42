package report

import (
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

var (
	paymentsLayout = layout{
		name: "payments", title: "Payments",
		columns: "time reference member name currency amount purpose state replaces bic account note",
		printed: "time reference member currency amount purpose state replaces account note",
	}
	earlierLayout = layout{
		name: "earlier-payments", title: "Payments of earlier days",
		columns: "date reference member currency amount purpose state replaces note",
	}
)

// A payment is as it stood when the day was frozen.
type payment struct {
	settlement.Payment
	note     string
	replaced bool
	// Of one that this day issued, as they were then:
	when  cell
	payee session.Member
}

// A paymentBook follows the payments that were outstanding when the day began, and those that it issued.
type paymentBook struct {
	earlier, issued []*payment
	byReference     map[settlement.Reference]*payment
}

func (b *paymentBook) open(outstanding []settlement.Payment) {
	b.byReference = map[settlement.Reference]*payment{}
	for _, owed := range outstanding {
		p := &payment{Payment: owed}
		b.earlier, b.byReference[p.Reference] = append(b.earlier, p), p
	}
}

func (d *day) payment(e *session.Payment) {
	b, member := &d.paid, session.MemberID(e.Member)
	if p := b.byReference[e.Reference]; p != nil {
		p.State, p.note = e.State, e.Note
		return
	}
	p := &payment{Payment: e.Payment, note: e.Note, when: d.when, payee: d.ledgers[member].Member}
	b.issued, b.byReference[p.Reference] = append(b.issued, p), p
	switch {
	case p.Replaces != "": // The money left the account with the payment that failed.
		b.byReference[p.Replaces].replaced = true
	case p.Purpose == settlement.Withdrawal:
		d.move(member, p.Currency, withdrawal, -p.Amount, string(p.Reference))
	default:
		d.move(member, p.Currency, payout, -p.Amount, string(p.Reference))
	}
}

func (p *payment) state() cell {
	if p.replaced {
		return word("replaced")
	}
	return word(p.State.String())
}

func (d *day) sumUpPayments() {
	for _, p := range d.paid.earlier {
		d.earlier.add(date(p.Date), text(p.Reference), text(p.Member), text(p.Currency), amount(p.Amount, p.Currency),
			word(p.Purpose.String()), p.state(), text(p.Replaces), text(p.note))
	}
	for _, p := range d.paid.issued {
		d.payments.add(p.when, text(p.Reference), text(p.Member), text(p.payee.Name), text(p.Currency),
			amount(p.Amount, p.Currency), word(p.Purpose.String()), p.state(), text(p.Replaces),
			text(p.payee.Bank.BIC), text(p.payee.Bank.Account(p.Currency)), text(p.note))
		d.writePaymentOrder(p)
	}
}
