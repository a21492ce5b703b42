package daybook

import (
	"cmp"
	"slices"
	"time"

	"github.com/luma-fx/luma/internal/money"
	"github.com/luma-fx/luma/internal/records/journal"
	"github.com/luma-fx/luma/session"
	"github.com/luma-fx/luma/settlement"
)

// A Movement is money that entered or left a member's account, or a memo of money that concerns it outside the account.
type Movement struct {
	Number   int              `json:"number" doc:"its place in this list, from 1"`
	Time     time.Time        `json:"time"`
	Member   session.MemberID `json:"member"`
	Kind     Kind             `json:"kind"`
	Currency session.Currency `json:"currency"`
	Amount   session.Figure   `json:"amount,omitempty" doc:"what the account gained, as in the camt.053"`
	Memo     session.Figure   `json:"memo,omitempty" doc:"a sum that is not booked on the account, such as a fee"`

	Reference  string `json:"reference,omitempty"`
	State      string `json:"state,omitempty" doc:"of a payment, as the day has left it"`
	Note       string `json:"note,omitempty"`
	By         string `json:"by,omitempty"`
	ApprovedBy string `json:"approved_by,omitempty"`

	Booked  session.Total `json:"-"` // Amount
	pays    bool          // Reference names a payment
	outdone bool          // a bust has led to another figure
}

// A Kind says what a movement is.
type Kind string

// The kinds that are booked have the codes of the camt.053.
const (
	Deposit         Kind = "deposit"
	DepositReversed Kind = "deposit-reversed" // a memo if the deposit's day has been settled
	Transfer        Kind = "transfer"
	Withdrawal      Kind = "withdrawal"
	NetObligation   Kind = "net-obligation"
	Settlement      Kind = "settlement"
	PaymentReturned Kind = "payment-returned"
	ClaimRepaid     Kind = "claim-repaid"

	Fee              Kind = "fee"
	PaymentConfirmed Kind = "payment-confirmed"
	PaymentFailed    Kind = "payment-failed"
	PaymentReissued  Kind = "payment-reissued"
	PaymentVoided    Kind = "payment-voided"
	Claim            Kind = "claim"
	ClaimWrittenOff  Kind = "claim-written-off"
)

// Kinds lists them all.
var Kinds = []Kind{
	Deposit, DepositReversed, Transfer, Withdrawal, NetObligation, Settlement, PaymentReturned, ClaimRepaid,
	Fee, PaymentConfirmed, PaymentFailed, PaymentReissued, PaymentVoided, Claim, ClaimWrittenOff,
}

// An Obligation is what a member's trades came to in one currency.
type Obligation = session.Obligation

type ledger struct {
	rows        []Movement
	states      map[settlement.Reference]string
	results     map[result]int // where each is among the rows
	obligations map[result]Obligation
}

// A result is a figure of a closed day, which a bust may announce again.
type result struct {
	member   session.MemberID
	kind     Kind
	currency session.Currency
}

func newLedger(opening *session.Exchange) ledger {
	l := ledger{states: map[settlement.Reference]string{}, results: map[result]int{}, obligations: map[result]Obligation{}}
	for _, p := range opening.Payments() {
		l.states[p.Reference] = p.State.String()
	}
	return l
}

func (l *ledger) add(r *journal.Record, member session.MemberID, kind Kind, c session.Currency, reference, note string) *Movement {
	l.rows = append(l.rows, Movement{
		Time: timeOf(r.At), Member: journal.Clone(member), Kind: kind, Currency: journal.Clone(c),
		Reference: journal.Clone(reference), Note: journal.Clone(note),
		By: journal.Clone(r.By.Name), ApprovedBy: journal.Clone(r.By.Approver),
	})
	return &l.rows[len(l.rows)-1]
}

func (m *Movement) book(t session.Total) {
	m.Booked, m.Amount = t, session.Figure(t.Format(m.Currency))
}

func (m *Movement) memo(t session.Total) { m.Memo = session.Figure(t.Format(m.Currency)) }

func (l *ledger) note(r *journal.Record, event session.Event) {
	switch e := event.(type) {
	case *session.Deposited:
		l.add(r, e.Member, Deposit, e.Currency, e.Reference, "").book(money.TotalOf(e.Amount))
	case *session.Transferred:
		l.add(r, e.Member, Transfer, money.AMD, e.Market, "").book(money.TotalOf(e.Amount))
	case *session.DepositReversed:
		if m := l.add(r, e.Member, DepositReversed, e.Currency, e.Reference, e.Reason); e.Settled == 0 {
			m.book(money.TotalOf(-e.Amount))
		} else {
			m.memo(money.TotalOf(e.Amount))
		}
	case *session.ClaimChanged:
		k := &e.Claim
		if m := l.add(r, k.Member, Kind(e.Step.String()), k.Currency, string(k.ID), e.Reason); e.Step == session.ClaimRepaid {
			m.book(money.TotalOf(-e.Amount))
		} else {
			m.memo(money.TotalOf(e.Amount))
		}
	case *session.Obligation:
		e = session.Clone(e)
		of := result{e.Member, NetObligation, e.Currency}
		l.obligations[of] = *e
		l.announce(r, of, e.Net()).book(e.Net())
	case *session.Fee:
		l.announce(r, result{journal.Clone(e.Member), Fee, money.AMD}, e.Amount).memo(e.Amount)
	case *session.Payment:
		l.payment(r, e)
	case *session.PaymentVoided:
		l.states[journal.Clone(e.Payment.Reference)] = "voided"
		l.step(r, &e.Payment, PaymentVoided, e.Reason).memo(money.TotalOf(e.Payment.Amount))
	case *session.PaymentReturned:
		l.step(r, &e.Payment, PaymentReturned, "").book(money.TotalOf(e.Payment.Amount))
	}
}

func (l *ledger) announce(r *journal.Record, of result, sum session.Total) *Movement {
	if earlier, ok := l.results[of]; ok {
		l.rows[earlier].outdone = true
	}
	l.results[of] = len(l.rows)
	m := l.add(r, of.member, of.kind, of.currency, "", "")
	m.outdone = sum.IsZero()
	return m
}

func (l *ledger) step(r *journal.Record, p *settlement.Payment, kind Kind, note string) *Movement {
	m := l.add(r, session.MemberID(p.Member), kind, p.Currency, string(p.Reference), note)
	m.pays = true
	return m
}

func (l *ledger) payment(r *journal.Record, e *session.Payment) {
	_, known := l.states[e.Reference]
	l.states[journal.Clone(e.Reference)] = e.State.String()
	switch {
	case e.State != settlement.Issued:
		l.step(r, &e.Payment, Kind("payment-"+e.State.String()), e.Note).memo(money.TotalOf(e.Amount))
	case known: // Its money has left already.
	case e.Replaces != "": // The money left with the payment that failed.
		l.states[journal.Clone(e.Replaces)] = "replaced"
		l.step(r, &e.Payment, PaymentReissued, e.Note).memo(money.TotalOf(e.Amount))
	default:
		l.step(r, &e.Payment, Kind(e.Purpose.String()), e.Note).book(money.TotalOf(-e.Amount))
	}
}

// Movements returns a member's, or else everybody's, oldest first.
func (d *Day) Movements(member session.MemberID) (own []Movement) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	for _, m := range d.ledger.rows {
		if m.outdone || member != "" && m.Member != member {
			continue
		}
		if m.Number = len(own) + 1; m.pays {
			m.State = d.ledger.states[settlement.Reference(m.Reference)]
		}
		own = append(own, m)
	}
	return own
}

// Obligations returns a member's, once the day has closed.
func (d *Day) Obligations(member session.MemberID) (own []Obligation) {
	d.mu.RLock()
	defer d.mu.RUnlock()
	for of, o := range d.ledger.obligations {
		if of.member == member && (!o.Receives.IsZero() || !o.Pays.IsZero()) {
			own = append(own, o)
		}
	}
	slices.SortFunc(own, func(a, b Obligation) int { return cmp.Compare(a.Currency, b.Currency) })
	return own
}
