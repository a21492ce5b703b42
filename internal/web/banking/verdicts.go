package banking

import (
	"fmt"
	"slices"
	"strings"

	"github.com/luma-fx/luma/internal/files/bankfile"
	"github.com/luma-fx/luma/internal/records/credits"
	"github.com/luma-fx/luma/session"
)

// A Credited is a deposit that an import credits, or that was credited before.
type Credited struct {
	Place     bankfile.Place   `json:"place"`
	Reference string           `json:"reference"`
	Member    session.MemberID `json:"member"`
	Currency  session.Currency `json:"currency"`
	Amount    session.Figure   `json:"amount"`
	New       bool             `json:"new"`
	// As is its reference in the journal, where that is another.
	As string `json:"credited_as,omitempty"`
}

// An Omission is an item that is left out, with what a person can do about it.
type Omission struct {
	bankfile.Omission
	// Doubtful is set for a credit that is held back until a person accepts it as new money.
	Doubtful *bankfile.Deposit
	Undo     *Undo
}

// An Undo is a deposit that seems due to be taken back. Its JSON has the keys of the line reverse-deposit.
type Undo struct {
	Member    session.MemberID `json:"member"`
	Currency  session.Currency `json:"currency"`
	Amount    session.Figure   `json:"amount"`
	Reason    string           `json:"reason"`
	Reference string           `json:"reference,omitempty"`
	Date      string           `json:"date,omitempty"` // of a deposit without a reference
}

func undo(k *credits.Credit, reason string) *Undo {
	u := &Undo{Member: k.Member, Currency: k.Currency, Amount: session.Figure(k.Amount.Format(k.Currency)), Reason: reason, Reference: k.As}
	if k.As == "" {
		u.Date = k.Date.String()
	}
	return u
}

// Verdicts lists what is credited, now or before, and what is left out.
func (d *Deposits) Verdicts() (items []Credited, omitted []Omission) {
	undone := map[*bankfile.Omission]*credits.Undone{}
	for n, o := range d.reversals {
		undone[o] = &d.ruling.Undone[n]
	}
	for i := range d.Omitted {
		o := Omission{Omission: d.Omitted[i]}
		if u := undone[&d.Omitted[i]]; u != nil {
			o.offerReversal(u)
		}
		omitted = append(omitted, o)
	}
	for n, v := range d.ruling.Verdicts {
		deposit := &d.Deposits[n]
		if o := d.omissionOf(deposit, &v); o != nil {
			omitted = append(omitted, *o)
		}
		if v.Finding != credits.New && (v.Finding != credits.Repeat || v.Row != 0) {
			continue
		}
		item := Credited{deposit.Place, deposit.Reference, deposit.Member, deposit.Currency, deposit.Deposit("").Amount, v.Finding == credits.New, ""}
		if credits.Fold(v.As) != credits.Fold(deposit.Reference) {
			item.As = v.As
		}
		items = append(items, item)
	}
	return items, omitted
}

// omissionOf returns what a person should know of a deposit that is not credited now, or nil.
func (d *Deposits) omissionOf(deposit *bankfile.Deposit, v *credits.Verdict) *Omission {
	o := &Omission{Omission: bankfile.Omission{Place: deposit.Place, Reference: deposit.Reference, Attention: true}}
	earlier := "an earlier one"
	if v.Row != 0 {
		earlier = string(d.Deposits[v.Row-1].Place)
	} else if v.Earlier != nil {
		earlier += ": " + v.Earlier.String()
	}
	switch {
	case v.Finding == credits.New:
		return nil
	case v.Twice != nil:
		o.Why, o.Undo = fmt.Sprintf("this credit was counted twice: %s, and %s", v.Earlier, v.Twice), undo(v.Twice, "credited twice")
	case v.Unsure:
		o.Why, o.Doubtful = "the bank may use its reference again, and by that alone it is taken for "+earlier, deposit
	case v.Finding == credits.Conflict:
		o.Why, o.Doubtful = "its reference is that of "+earlier, deposit
	case v.Finding != credits.Repeat:
		o.Why, o.Doubtful = fmt.Sprintf("%s for %s is held back, as it may be %s", deposit.Sum(), deposit.Member, earlier), deposit
	case v.Row != 0:
		o.Attention, o.Why = false, "it repeats "+earlier
	default:
		return nil
	}
	return o
}

// offerReversal says what the exchange knows of the credit that a reversal takes back. Only a person takes it back.
func (o *Omission) offerReversal(u *credits.Undone) {
	live := slices.DeleteFunc(slices.Clone(u.Credits), func(k *credits.Credit) bool { return k.Freed })
	// The file has the credit too, or this is a plain debit: either matters only if it names an earlier deposit.
	if !o.Attention && (!u.ByBank || len(live) == 0) {
		return
	}
	o.Attention = true
	switch {
	case len(u.Credits) == 0:
		o.Why += ", and no deposit of that amount is known: see whether one was made"
	case len(live) == 0:
		o.Attention, o.Why = !u.Named, fmt.Sprintf("%s: %s", o.Why, u.Credits[0])
	case len(u.Credits) == 1 && !u.Batch:
		if !u.Named {
			o.Why += ", without saying which"
		}
		o.Why, o.Undo = fmt.Sprintf("%s: %s", o.Why, live[0]), undo(live[0], "reversed by the bank")
	default:
		var suspects []string
		for _, k := range u.Credits {
			suspects = append(suspects, k.String())
		}
		advice := "find out which, and take it back"
		if u.Batch {
			advice = "it names a batch, so take back each part"
		}
		o.Why += fmt.Sprintf(": %s with 'luma reverse-deposit' unless that is done: %s", advice, strings.Join(suspects, "; "))
	}
}
