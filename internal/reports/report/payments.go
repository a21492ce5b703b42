package report

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/luma-fx/luma/internal/records/journal"

	"github.com/luma-fx/luma/internal/core/edition"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

var (
	paymentsLayout = layout{
		name: "payments", title: "Payments",
		columns: "time reference member name currency amount purpose state replaces bic account note exported",
		added:   map[string]edition.Edition{"exported": edition.Second},
		printed: "time reference member currency amount purpose state replaces account note",
	}
	earlierLayout = layout{
		name: "earlier-payments", title: "Payments of earlier days",
		columns: "date reference member currency amount purpose state replaces note exported",
		added:   map[string]edition.Edition{"exported": edition.Second},
	}
)

// A payment is as it stood when the day was frozen.
type payment struct {
	settlement.Payment
	note     string
	ended    string // "replaced" or "voided", if it was
	exported bool
	// Of one that this day issued, as they were then:
	when  cell
	payee session.Member
}

// A paymentBook follows the payments that were outstanding when the day began, and those that it issued.
type paymentBook struct {
	earlier, issued []*payment
	byReference     map[settlement.Reference]*payment
}

func (b *paymentBook) open(x *session.Exchange) {
	b.byReference = map[settlement.Reference]*payment{}
	for _, owed := range x.Payments() {
		o := x.PaymentOrder(owed.Reference)
		b.addEarlier(&payment{Payment: owed, note: o.Note, exported: o.Exports > 0})
	}
}

func (b *paymentBook) addEarlier(p *payment) {
	b.earlier, b.byReference[p.Reference] = append(b.earlier, p), p
}

func (d *day) payment(e *session.Payment) {
	b, member := &d.paid, session.MemberID(e.Member)
	if e.State != settlement.Issued && b.byReference[e.Reference] == nil { // It was voided on an earlier day.
		b.addEarlier(&payment{Payment: e.Payment})
	}
	if p := b.byReference[e.Reference]; p != nil {
		p.State, p.note, p.ended = e.State, e.Note, ""
		return
	}
	p := &payment{Payment: e.Payment, note: e.Note, when: d.when, payee: d.ledgers[member].Member}
	b.issued, b.byReference[p.Reference] = append(b.issued, p), p
	switch {
	case p.Replaces != "": // The money left the account with the payment that failed.
		b.byReference[p.Replaces].ended = "replaced"
	case p.Purpose == settlement.Withdrawal:
		d.move(member, p.Currency, withdrawal, -p.Amount, string(p.Reference))
	default:
		d.move(member, p.Currency, payout, -p.Amount, string(p.Reference))
	}
}

func (d *day) voidPayment(e *session.PaymentVoided) {
	p := d.paid.byReference[e.Payment.Reference]
	p.ended = "voided"
	d.correct(correction{
		"payment-voided", session.MemberID(p.Member), "payment " + string(p.Reference), p.Currency, p.Amount, e.Reason,
	})
}

func (d *day) returnPayment(e *session.PaymentReturned) {
	p := &e.Payment
	d.move(session.MemberID(p.Member), p.Currency, returned, p.Amount, string(p.Reference))
}

func (p *payment) state() cell { return word(cmp.Or(p.ended, p.State.String())) }

func (d *day) sumUpPayments() {
	for _, p := range d.paid.earlier {
		d.earlier.add(date(p.Date), text(p.Reference), text(p.Member), text(p.Currency), amount(p.Amount, p.Currency),
			word(p.Purpose.String()), p.state(), text(p.Replaces), text(p.note), yesNo(p.exported))
	}
	for _, p := range d.paid.issued {
		d.payments.add(p.when, text(p.Reference), text(p.Member), text(p.payee.Name), text(p.Currency),
			amount(p.Amount, p.Currency), word(p.Purpose.String()), p.state(), text(p.Replaces),
			text(p.payee.Bank.BIC), text(p.payee.Bank.Account(p.Currency)), text(p.note), yesNo(p.exported))
		// An order that failed, or was replaced or voided, must never be sent.
		if p.ended == "" && p.State != settlement.Failed || !edition.TrackedPayments.In(d.edition) {
			d.writePaymentOrder(p)
		}
	}
}

// PaymentOrders returns the order of each payment that a settled day issued.
func PaymentOrders(in *journal.Reader, e edition.Edition) (map[settlement.Reference]PaymentOrder, error) {
	opening, err := in.Header.Exchange()
	if err != nil {
		return nil, err
	}
	market, orders := opening.Market(), map[settlement.Reference]PaymentOrder{}
	for {
		r, err := in.Next()
		if errors.Is(err, io.EOF) {
			return orders, nil
		} else if err != nil {
			return nil, err
		}
		for _, event := range r.Events {
			if changed, ok := event.(*session.MarketChanged); ok {
				market = session.Clone(changed).Market
			} else if p, ok := event.(*session.Payment); ok && p.State == settlement.Issued {
				p = session.Clone(p)
				payee := slices.IndexFunc(market.Members, func(m session.Member) bool { return m.ID == session.MemberID(p.Member) })
				orders[p.Reference] = PaymentOrder{
					Payment: p.Payment, IssuedAt: r.At, Payee: market.Members[payee], Market: &market, Edition: e,
				}
			}
		}
	}
}
