package bankfile

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A Deposit is money that a file says a member has paid in. It has a reference. Whether it is new is for the exchange
// to say.
type Deposit struct {
	Place Place
	credits.Advice
}

// A Reversal is money that a file says the bank has taken back.
type Reversal struct {
	credits.Advice
	// Debit says that it is only a sheet's debit, which takes nothing back unless it has a credit's reference.
	Debit bool
}

// Incoming is what a file has for an import of deposits.
type Incoming struct {
	Deposits []Deposit
	Omitted  []Omission
	Notes    []string // on the parts of a sheet that were not read
}

// File returns what the exchange needs to know of it. A sheet's debits are worth asking about, but are not reversals
// to remember.
func (in *Incoming) File(withDebits bool) (f *credits.File, reversals []*Omission) {
	f = new(credits.File)
	for _, d := range in.Deposits {
		f.Credits = append(f.Credits, d.Advice)
	}
	for _, debits := range []bool{false, true} {
		for i := range in.Omitted {
			o := &in.Omitted[i]
			if r := o.Reversal; r != nil && r.Debit == debits && (!debits || withDebits && len(reversals) < credits.MaxReversals) {
				f.Reversals, reversals = append(f.Reversals, r.Advice), append(reversals, o)
			}
		}
	}
	return f, reversals
}

const longestReference = 140

// These say why an item is no deposit.
const (
	isPending = "it is pending"
	isDebit   = "it is a debit"

	mayBeReturned = "%s: it speaks of the payment %s, and may be that coming back: if so, fail the payment, and if not, use 'luma deposit'"
)

// Deposits reads a sheet, or a bank's camt or MT messages, for a trading day.
func Deposits(name string, data []byte, m *session.Market, debts Debts, today session.Date) (in *Incoming, err error) {
	if syntax, text := sniff(data); syntax == inSheet {
		in, err = depositsInSheet(name, data, m, today)
	} else {
		in, err = depositsInMessages(name, syntax, text, m, debts, today)
	}
	if err != nil {
		return nil, err
	}
	if f, _ := in.File(false); len(f.Reversals) > credits.MaxReversals {
		return nil, fmt.Errorf("%s: %w", name, errTooManyReversals)
	}
	return in, nil
}

// add takes a member's credit, unless its day is yet to come.
func (in *Incoming) add(place Place, a *credits.Advice, today session.Date) {
	if due(a) <= today {
		in.Deposits = append(in.Deposits, Deposit{place, *a})
		return
	}
	why := fmt.Sprintf("%s for %s is held back until its value date, %s: import the file again then", a.Sum(), a.Member, due(a))
	in.Omitted = append(in.Omitted, Omission{Place: place, Reference: a.Reference, Why: why, Attention: true})
}

func depositsInMessages(name string, syntax syntax, text string, m *session.Market, debts Debts, today session.Date) (*Incoming, error) {
	messages, err := readMessages(name, syntax, text)
	if err != nil {
		return nil, err
	}
	transfers := debts.named(transfersOf(messages, m.Bank))
	if err := pairReversals(transfers); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	in, members := new(Incoming), newDirectory(m)
	for _, t := range transfers {
		if omission := t.deposit(members); omission != nil {
			in.Omitted = append(in.Omitted, *omission)
		} else {
			in.add(t.place, &t.Advice, today)
		}
	}
	return in, nil
}

// deposit finds the member whose deposit a transfer is, or else returns why it is none.
func (t *transfer) deposit(members *directory) *Omission {
	var why string
	t.Member, why = members.owner(members.identified(t.payer.account, t.payer.bic), t.Currency)
	switch {
	case t.takesBack:
		o := cmp.Or(t.omitted, new(t.omit(true, "it takes back a credit of %s", t.Sum())))
		o.Reversal = &Reversal{Advice: t.Advice}
		return o
	case t.omitted != nil:
		return t.omitted
	case !t.credit:
		return new(t.omit(false, isDebit))
	case t.payment() != "":
		return new(t.omit(false, "it is a payment that came back"))
	case t.reversal || t.returned:
		return new(t.omit(true, "it is a payment that came back, of %s, and names none of the exchange's", t.Sum()))
	case t.mentions != "":
		return new(t.omit(true, mayBeReturned, t.Sum(), t.mentions))
	case t.Amount == 0:
		return new(t.omit(false, "its amount is zero"))
	case t.payer == party{}:
		o := t.omit(true, "%s: it does not say who paid, so it matches no member", t.Sum())
		if t.Reference != "" {
			o.Unclaimed = &t.Advice
		}
		return &o
	case why == "" && t.Reference == "":
		why = "it has no bank reference of 1 to 140 bytes, so it could be credited twice"
	}
	if why != "" {
		payer := strings.Fields(t.payer.name + " " + t.payer.bic + " " + t.payer.account)
		return new(t.omit(true, "%s from %.200q: %s", t.Sum(), strings.Join(payer, " "), why))
	}
	return nil
}
