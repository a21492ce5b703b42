package credits

import (
	"cmp"
	"slices"

	"github.com/luma-fx/luma/session"
)

// A link is what two advices have in common, from the least to the most.
type link int

const (
	unlinked link = iota
	hinted        // a reference of the payer's
	partOf        // one is a part of a batch, and the other has the reference of the whole
	loose         // an id that is not unique, and a reference of no known kind
	firm          // an id that identifies together with the money
	sure          // an id that is unique in the account
)

func linkOf(a, b *Advice) (best link) {
	for _, x := range a.ids() {
		for _, y := range b.ids() {
			if x.Value == "" || Fold(x.Value) != Fold(y.Value) {
				continue
			}
			// Nobody lists a credit by its number in a message if it has a better reference.
			if l := linkBetween(x, y); l != loose || !a.outranks(x) && !b.outranks(y) {
				best = max(best, l)
			}
		}
	}
	return best
}

func (a *Advice) outranks(id ID) bool { return id.Kind == Number && id.Value != a.Reference }

func linkBetween(x, y ID) link {
	if x.Kind > y.Kind {
		x, y = y, x
	}
	switch {
	case y.Kind.unique():
		return sure
	case y.Kind == Batch && x.Kind.unique():
		return partOf
	case x.Kind == Listed && y.Kind == Position, x.Kind == y.Kind && x.Kind.identifies() && x.Scope == y.Scope:
		return firm
	case x.Kind == Listed && y.Kind.identifies():
		return loose
	case y.Kind >= EndToEnd && (x.Kind == Listed || x.Kind == TxID || x.Kind >= EndToEnd):
		return hinted
	}
	return unlinked
}

// differIn reports whether, of one of the kinds, each has an id and they have none in common.
func differIn(a, b *Advice, kinds ...Kind) bool {
	return slices.ContainsFunc(kinds, func(kind Kind) (differ bool) {
		for _, x := range a.ids() {
			for _, y := range b.ids() {
				if x.Kind != kind || y.Kind != kind || x.Scope != y.Scope {
					continue
				}
				if x.Value != "" && Fold(x.Value) == Fold(y.Value) {
					return false
				}
				differ = true
			}
		}
		return differ
	})
}

// near reports whether the money of both may have come within some days of each other.
func (a *Advice) near(k *Credit, today session.Date, days int) bool {
	first, last := a.days(today)
	from, to := k.days(min(k.Since(), today))
	return AddDays(first, -days) <= to && AddDays(from, -days) <= last
}

// ofAnotherDay reports whether the dates show that a is not k.
func (a *Advice) ofAnotherDay(k *Credit) bool {
	if a.Dated() && k.Dated() {
		return !a.near(k, Unknown, 0)
	}
	return a.Booked != 0 && min(a.Booked, cmp.Or(a.Told, a.Booked)) > k.Since()
}

// contradicts reports whether a says something that is not true of k.
func (a *Advice) contradicts(k *Credit) bool {
	return a.ofAnotherDay(k) || differIn(a, &k.Advice, UETR, Transaction, EndToEnd)
}

func (a *Advice) inAnotherAccount(k *Credit) bool {
	return a.Account != "" && k.Account != "" && a.Account != k.Account
}

// sameMoney is lenient where either names no member.
func (a *Advice) sameMoney(k *Credit) bool {
	return a.Currency == k.Currency && a.Amount == k.Amount && (a.Member == k.Member || a.Member == "" || k.Member == "")
}

// resembles reports whether a could be k, although no id says so.
func (a *Advice) resembles(k *Credit, today session.Date) bool {
	b := &k.Advice
	if !a.sameMoney(k) {
		return false
	}
	l := linkOf(a, b)
	hints := l == hinted || l == firm
	// A reversal has a day and references of its own.
	if k.Date == 0 {
		return hints && !a.after(k) || !k.Placed && k.Dated() && a.cameBy(k, today) && !differIn(a, b, UETR, EndToEnd)
	}
	if differIn(a, b, UETR, TxID, Clearing, EndToEnd, Number) {
		return false
	}
	// Some banks give an entry one reference and date during the day, and others in the statement.
	if a.Form != b.Form && hints && (!a.Dated() || a.near(k, today, lateness)) {
		return true
	}
	return a.near(k, today, 0) && !differIn(a, b, Listed, Entry, Transaction, Confirmation)
}

// cameBy reports whether a's money may have come before a reversal took money back.
func (a *Advice) cameBy(reversal *Credit, today session.Date) bool {
	first, _ := a.days(today)
	_, last := reversal.days(today)
	return first <= last
}

// CouldBe reports whether nothing that the bank has said of the two shows that a statement's entry is not a credit.
func (a *Advice) CouldBe(k *Credit) bool {
	return !a.contradicts(k) && (a.Form != k.Form || !differIn(a, &k.Advice, Entry, Confirmation))
}

func (a *Advice) after(k *Credit) bool {
	first, _ := a.days(Unknown)
	_, last := k.days(Unknown)
	return first > last && (a.Dated() || a.Told != 0)
}

// A relation is how an advice stands to one earlier credit. The greatest decides.
type relation int

const (
	unrelated relation = iota
	inDoubt
	inConflict
	probablySame
	likelySame
	same
)

// relate compares an advice with a credit that one of its ids has found.
func (a *Advice) relate(k *Credit) relation {
	l := linkOf(a, &k.Advice)
	if len(k.IDs) == 0 && a.sameMoney(k) && Fold(k.Reference) == Fold(a.alias()) {
		l = sure // as edition 1 had to credit it
	}
	switch r := a.relateBy(l, k); {
	case !k.Freed:
		return r
	case a.sameMoney(k) && (r != unrelated || k.Date == 0 && l == firm && !a.after(k)):
		return inDoubt
	}
	return unrelated
}

func (a *Advice) relateBy(l link, k *Credit) relation {
	switch {
	case a.Currency != k.Currency:
		// A row that differs in nothing else has had its currency corrected.
		if l == sure && len(a.IDs) == 0 && a.Member == k.Member && a.Amount == k.Amount {
			return inConflict
		}
	case l == partOf:
		return inDoubt
	case l == sure && a.sameMoney(k):
		if a.contradicts(k) || a.inAnotherAccount(k) {
			return inDoubt
		}
		return same
	case l == sure && a.inAnotherAccount(k):
	case l == sure && a.ofAnotherDay(k):
		return inDoubt
	case l == sure:
		return inConflict
	case !a.sameMoney(k) || a.contradicts(k):
	case l == firm:
		return likelySame
	case l == loose:
		return probablySame
	}
	return unrelated
}
